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

export function* formatFindings(
  findings: readonly Finding[],
  format: TableFormat,
): Generator<string | Uint8Array> {
  if (format === 'ndjson') {
    for (const finding of findings) yield `${JSON.stringify(toRecord(finding))}\n`;
    return;
  }
  const table = layOutTable(
    HEADINGS.map((heading) => [heading, heading]),
    format,
  );
  const writer = new RowWriter(table);
  yield table.header;
  yield* writer.writeEach(findings, (finding) => {
    const record = toRecord(finding);
    for (const [column, heading] of HEADINGS.entries()) {
      const value = record[heading] ?? '';
      writer.write(
        column,
        Array.isArray(value) ? value.join(heading === 'path' ? ' > ' : ', ') : String(value),
      );
    }
  });
}
