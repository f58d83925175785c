// How rows are printed in each output format.

import type { Segment, Template } from '../kernel/printer.js';
import type { Field } from '../kernel/rows.js';

export type Fields = readonly (readonly [heading: string, field: Field])[];

export const EDGE_FIELDS: Fields = [
  ['dependent', 'name'],
  ['dependent_version', 'version'],
  ['name', 'dependency'],
  ['range', 'spec'],
];

export function tableTemplate(fields: Fields, format: 'tsv' | 'csv'): Template {
  const segments = fields.map(([, field], index): Segment => {
    const after = index === fields.length - 1 ? '\n' : format === 'csv' ? ',' : '\t';
    return { field, before: '', after, absent: after };
  });
  return { segments, escaping: format };
}

export function tableHeader(fields: Fields, format: 'tsv' | 'csv'): string {
  return `${fields.map(([heading]) => heading).join(format === 'csv' ? ',' : '\t')}\n`;
}

/** One object a row. A missing field is null. */
export function jsonTemplate(fields: Fields): Template {
  const segments = fields.map(([heading, field], index): Segment => {
    const key = `${index === 0 ? '{' : ','}"${heading}":`;
    const end = index === fields.length - 1 ? '}\n' : '';
    return { field, before: `${key}"`, after: `"${end}`, absent: `${key}null${end}` };
  });
  return { segments, escaping: 'json' };
}

/** `{"name":…,"version":…}`, with no name where the row has none. */
export function versionJsonTemplate(ending: string, withFile = false): Template {
  const open = withFile ? '' : '{';
  const segments: Segment[] = [
    { field: 'file', before: '{"file":"', after: '",', absent: '{' },
    { field: 'name', before: `${open}"name":"`, after: '",', absent: open },
    { field: 'version', before: '"version":"', after: `"}${ending}`, absent: '' },
  ];
  return { segments: segments.slice(withFile ? 0 : 1), escaping: 'json' };
}

/** `name@version`, or the version alone. If `verbatim`, a row that is a line of its own is printed as it was. */
export function versionLineTemplate(format: 'tsv' | 'csv', verbatim: boolean, withFile: boolean): Template {
  const segments: Segment[] = [
    { field: 'file', before: '', after: format === 'csv' ? ',' : '\t', absent: '' },
    { field: 'name', before: '', after: '@', absent: '' },
    { field: 'version', before: '', after: '\n', absent: '\n' },
  ];
  return {
    segments: segments.slice(withFile ? 0 : 1),
    escaping: format,
    verbatimAfter: verbatim ? Number(withFile) : undefined,
  };
}
