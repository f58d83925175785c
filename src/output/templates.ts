// How rows are printed in each output format.

import { OTHER_MEMBERS } from '../kernel/own-cells.js';
import type { Printable, Segment, Template } from '../kernel/printer.js';
import { readText } from '../kernel/text.js';
import { RowWriter } from './writer.js';

export type Fields = readonly (readonly [heading: string, field: Printable])[];

/** `objects` is for the library: `ndjson` with keys in camel case, and a comma in place of each line break. */
export type TableFormat = 'lines' | 'tsv' | 'csv' | 'ndjson' | 'objects';

export const toCamelCase = (name: string): string =>
  name.replace(/[-_](\w)/g, (_, letter: string) => letter.toUpperCase());

const ROW_ENDS = { ndjson: '}\n', objects: '},' };

export interface Table<Name> extends Template<Name> {
  /** Empty for `ndjson`, and for `lines`, which is otherwise TSV. */
  readonly header: string;
}

/** In JSON a missing field is null, and one of `numbers` has no quotes. */
export function layOutTable<Name>(
  fields: readonly (readonly [heading: string, field: Name])[],
  format: TableFormat,
  numbers: readonly Name[] = [],
): Table<Name> {
  const isJson = format === 'ndjson' || format === 'objects';
  const delimiter = format === 'csv' ? ',' : '\t';
  const segments = fields.map(([heading, field], index): Segment<Name> => {
    const isLast = index === fields.length - 1;
    if (!isJson) {
      const after = isLast ? '\n' : delimiter;
      return { field, before: '', after, absent: after };
    }
    const key = `${index === 0 ? '{' : ','}"${format === 'objects' ? toCamelCase(heading) : heading}":`;
    const [quote, end] = [numbers.includes(field) ? '' : '"', isLast ? ROW_ENDS[format] : ''];
    return { field, before: key + quote, after: quote + end, absent: `${key}null${end}` };
  });
  const hasHeader = format === 'tsv' || format === 'csv';
  return {
    segments,
    escaping: isJson ? 'json' : format === 'csv' ? 'csv' : 'tsv',
    header: hasHeader ? `${fields.map(([heading]) => heading).join(delimiter)}\n` : '',
  };
}

/** The same for rows of a batch. The input's own columns keep their headings, and the kernel gives them their quotes. */
export function layOutRows(fields: Fields, format: TableFormat): Table<Printable> {
  const table = layOutTable(fields, format);
  if (fields.every(([, field]) => typeof field === 'string')) return table;
  if (table.escaping !== 'json') {
    const writer = new RowWriter(table);
    for (const [column, [heading]] of fields.entries()) writer.write(column, heading);
    return { ...table, header: table.header && readText(writer.take()) };
  }
  const segments = table.segments.map((segment, index) => {
    const [heading, field] = fields[index];
    if (typeof field === 'string') return segment;
    const after = segment.after.slice(1);
    if (field === OTHER_MEMBERS) return { field, before: '', after, absent: after };
    const before = `,${JSON.stringify(heading)}:`;
    return { field, before, after, absent: `${before}null${after}` };
  });
  return { ...table, segments };
}

/** `{"name":…,"version":…}`, with no name where the row has none. */
export function versionJsonTemplate(format: keyof typeof ROW_ENDS, withFile: boolean): Template {
  const open = withFile ? '' : '{';
  const segments: Segment[] = [
    { field: 'file', before: '{"file":"', after: '",', absent: '{' },
    { field: 'name', before: `${open}"name":"`, after: '",', absent: open },
    { field: 'version', before: '"version":"', after: `"${ROW_ENDS[format]}`, absent: '' },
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
