// How a table is read, in words for `inspect`.

import type { Field } from '../../kernel/rows.js';
import { quoted } from '../../source/errors.js';
import type { TextContents } from '../format.js';
import type { ColumnFields } from './columns.js';
import { NONE, type SampleRow } from './sample.js';

const LABELS: Partial<Record<Field, string>> = {
  spec: 'range',
  platform: 'ecosystem',
  dependencyScope: 'scope',
};
const EDGE_LABELS: Partial<Record<Field, string>> = {
  ...LABELS,
  name: 'dependent',
  version: 'dependent_version',
  dependency: 'name',
};

/** Such as `name = "Package" (column 2), version = "Number" (column 5)`. */
export function describeColumns(columns: ColumnFields, headings: readonly string[] | undefined): string {
  const labels = columns.includes('spec') ? EDGE_LABELS : LABELS;
  const describeColumn = (index: number): string =>
    headings ? `${quoted(headings[index])} (column ${index + 1})` : `column ${index + 1}`;
  return columns
    .flatMap((field, index) => (field ? `${labels[field] ?? field} = ${describeColumn(index)}` : []))
    .join(', ');
}

export function describeTable(
  delimiter: string,
  columns: ColumnFields,
  headings: readonly string[] | undefined,
  titles: readonly SampleRow[],
): Pick<TextContents, 'format' | 'details'> {
  if (delimiter === NONE && headings === undefined) return { format: 'lines' };
  const details: [string, string][] = [
    ['columns', `${describeColumns(columns, headings)}${headings ? '' : '; no header'}`],
  ];
  if (!`\t,${NONE}`.includes(delimiter)) details.unshift(['delimiter', quoted(delimiter)]);
  if (titles.length > 0) {
    const lines = titles.length === 1 ? '1 line' : `${titles.length} lines`;
    details.push([
      'passed over',
      `${lines} above the header, from ${quoted(titles[0].cells.join(delimiter))}`,
    ]);
  }
  return { format: delimiter === '\t' ? 'tsv' : 'csv', details };
}
