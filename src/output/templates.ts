// How rows are printed in each output format.

import { OTHER_MEMBERS } from '../kernel/own-cells.js';
import type { Printable, Segment, Template } from '../kernel/printer.js';
import { readText } from '../kernel/text.js';
import { RowWriter } from './writer.js';

export type Fields = readonly (readonly [heading: string, field: Printable])[];

/** `objects` is for the library, and objects.ts describes it. */
export type TableFormat = 'lines' | 'tsv' | 'csv' | 'ndjson' | 'objects';

export const toCamelCase = (name: string): string =>
  name.replace(/[-_](\w)/g, (_, letter: string) => letter.toUpperCase());

export interface Table<Name> extends Template<Name> {
  /** Empty for `ndjson`, and for `lines`, which is otherwise TSV. */
  readonly header: string;
}

/**
 * In JSON a missing field is null, and one of `numbers` has no quotes. A field that is a number is a slot for one of the
 * input's own columns. Its heading is the user's text, and the kernel gives its values their quotes.
 */
export function layOutTable<Name>(
  fields: readonly (readonly [heading: string, field: Name])[],
  format: TableFormat,
  numbers: readonly Name[] = [],
): Table<Name> {
  const isJson = format === 'ndjson' || format === 'objects';
  const segments = fields.map(([heading, field], index): Segment<Name> => {
    const isLast = index === fields.length - 1;
    if (!isJson) {
      const after = isLast ? '\n' : format === 'csv' ? ',' : '\t';
      return { field, before: '', after, absent: after };
    }
    const end = format === 'objects' ? '\t' : isLast ? '}\n' : '';
    if (field === OTHER_MEMBERS) return { field, before: '', after: end, absent: end };
    const key = format === 'objects' ? '' : `${index === 0 ? '{' : ','}${JSON.stringify(heading)}:`;
    const quote = typeof field === 'number' || numbers.includes(field) ? '' : '"';
    return { field, before: key + quote, after: quote + end, absent: `${key}null${end}` };
  });
  const table = { segments, escaping: isJson ? 'json' : format === 'csv' ? 'csv' : 'tsv' } as const;
  if (format === 'ndjson' || format === 'lines') return { ...table, header: '' };
  if (format === 'objects') {
    const keys = fields.map(([heading, field]) =>
      typeof field === 'number' ? heading : toCamelCase(heading),
    );
    return { ...table, header: JSON.stringify(keys) };
  }
  if (fields.every(([, field]) => typeof field !== 'number'))
    return { ...table, header: segments.map(({ after }, index) => fields[index][0] + after).join('') };
  const writer = new RowWriter(table);
  for (const [column, [heading]] of fields.entries()) writer.write(column, heading);
  return { ...table, header: readText(writer.take()) };
}

/** Leaves out the name of a row that has none. */
export function versionJsonTemplate(format: 'ndjson' | 'objects', withFile: boolean): Table<Printable> {
  const fields = (['file', 'name', 'version'] as const)
    .slice(withFile ? 0 : 1)
    .map((field) => [field, field] as const);
  const table = layOutTable(fields, format);
  if (format === 'objects')
    return { ...table, segments: table.segments.map((each) => ({ ...each, absent: '\t' })) };
  const open = withFile ? '' : '{';
  const segments: Segment[] = [
    { field: 'file', before: '{"file":"', after: '",', absent: '{' },
    { field: 'name', before: `${open}"name":"`, after: '",', absent: open },
    { field: 'version', before: '"version":"', after: '"}\n', absent: '' },
  ];
  return { ...table, segments: segments.slice(withFile ? 0 : 1) };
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
