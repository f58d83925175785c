// How messages name the options that choose a column.

const FLAGS = {
  nameColumn: '--advisory-name-column',
  rangeColumn: '--advisory-range-column',
  idColumn: '--advisory-id-column',
} as const;

export type ColumnOption = keyof typeof FLAGS;

export const COLUMN_OPTIONS = Object.keys(FLAGS) as ColumnOption[];

export const nameOption = (option: ColumnOption): string => FLAGS[option];
