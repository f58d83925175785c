// Findings as rows.

import type { Finding } from '../../audit/fields.js';
import { layOutTable, type TableFormat } from '../templates.js';
import { RowWriter } from '../writer.js';

const HEADINGS = [
  'file',
  'id',
  'severity',
  'name',
  'version',
  'scope',
  'path',
  'fix',
  'action',
  'held_by',
  'upgrade',
] as const;

function toRecord(finding: Finding) {
  const fields = [...HEADINGS, 'title', 'aliases', 'line'] as const;
  return Object.fromEntries(fields.map((field) => [field, finding[field === 'held_by' ? 'heldBy' : field]]));
}

/** In `ndjson` a record is written whole. In the other formats, a list is joined into one cell. */
export function* formatRecords<Heading extends string>(
  records: readonly Readonly<Record<Heading, string | number | null | readonly string[]>>[],
  headings: readonly Heading[],
  format: TableFormat,
): Generator<string | Uint8Array> {
  if (format === 'ndjson') {
    for (const record of records) yield `${JSON.stringify(record)}\n`;
    return;
  }
  const table = layOutTable(
    headings.map((heading) => [heading, heading]),
    format,
  );
  const writer = new RowWriter(table);
  yield table.header;
  yield* writer.writeEach(records, (record) => {
    for (const [column, heading] of headings.entries()) {
      const value = record[heading] ?? '';
      writer.write(
        column,
        Array.isArray(value) ? value.join(heading === 'path' ? ' > ' : ', ') : String(value),
      );
    }
  });
}

export const formatFindings = (findings: readonly Finding[], format: TableFormat) =>
  formatRecords<string>(findings.map(toRecord), HEADINGS, format);
