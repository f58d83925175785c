// How rows are printed in each output format.

import {
  ESCAPE_CSV,
  ESCAPE_JSON,
  ESCAPE_TSV,
  FIELD_NAME,
  FIELD_SPEC,
  FIELD_TARGET,
  FIELD_VERSION,
} from '../kernel/generated/layout.js';
import type { Piece, Template } from '../kernel/printer.js';

export type Fields = readonly (readonly [heading: string, field: number])[];

export const EDGE_FIELDS: Fields = [
  ['dependent', FIELD_NAME],
  ['dependent_version', FIELD_VERSION],
  ['name', FIELD_TARGET],
  ['range', FIELD_SPEC],
];

export function tableTemplate(fields: Fields, format: 'tsv' | 'csv'): Template {
  const pieces = fields.map(([, field], index): Piece => {
    const after = index === fields.length - 1 ? '\n' : format === 'csv' ? ',' : '\t';
    return { field, before: '', after, absent: after };
  });
  return { pieces, escaping: format === 'csv' ? ESCAPE_CSV : ESCAPE_TSV, verbatim: false };
}

export function tableHeader(fields: Fields, format: 'tsv' | 'csv'): string {
  return `${fields.map(([heading]) => heading).join(format === 'csv' ? ',' : '\t')}\n`;
}

/** One object a row. A missing field is null. */
export function jsonTemplate(fields: Fields): Template {
  const pieces = fields.map(([heading, field], index): Piece => {
    const key = `${index === 0 ? '{' : ','}"${heading}":`;
    const end = index === fields.length - 1 ? '}\n' : '';
    return { field, before: `${key}"`, after: `"${end}`, absent: `${key}null${end}` };
  });
  return { pieces, escaping: ESCAPE_JSON, verbatim: false };
}

/** `{"name":…,"version":…}`, with no name where the row has none. */
export function versionJsonTemplate(ending: string): Template {
  const pieces = [
    { field: FIELD_NAME, before: '{"name":"', after: '",', absent: '{' },
    { field: FIELD_VERSION, before: '"version":"', after: `"}${ending}`, absent: '' },
  ];
  return { pieces, escaping: ESCAPE_JSON, verbatim: false };
}

/** `name@version`, or the version alone. */
export function versionLineTemplate(verbatim: boolean, escaping = ESCAPE_TSV): Template {
  const pieces = [
    { field: FIELD_NAME, before: '', after: '@', absent: '' },
    { field: FIELD_VERSION, before: '', after: '\n', absent: '\n' },
  ];
  return { pieces, escaping, verbatim };
}
