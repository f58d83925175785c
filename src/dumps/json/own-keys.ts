// The keys of a JSON dump that `--with` asks for. Only its first rows can be known beforehand.

import type { Batch } from '../../kernel/batch.js';
import { membersOf } from '../../kernel/peek.js';
import { readText } from '../../kernel/text.js';
import type { TextContents } from '../format.js';
import { isAmong, NAME, VERSION } from '../headings.js';
import { chooseOwnColumns } from '../own-columns.js';
import type { Request } from '../request.js';

export interface JsonRow {
  readonly record: Uint8Array;
  /** The keys that lead from the record to the row's own object. */
  readonly path: readonly string[];
  readonly name: string | undefined;
  readonly version: string | undefined;
}

export function copyRow(batch: Batch, row: number): JsonRow {
  const [name, version] = [batch.textOf(row, 'name'), batch.textOf(row, 'version')];
  const path = batch.isInPackument(row) ? ['versions', version ?? ''] : [];
  return { record: batch.recordBytes(row).slice(), path, name, version };
}

function listMembers({ record, path }: JsonRow): [key: string, json: string][] {
  let members = membersOf(record, 0, record.length);
  for (const step of path) {
    const inner = members.find(({ key }) => key === step);
    members = inner ? membersOf(record, inner.valueStart, inner.end) : [];
  }
  return members.map(({ key, valueStart, end }) => [key, readText(record, valueStart, end)]);
}

export function chooseOwnKeys(
  rows: readonly JsonRow[],
  request: Request,
): Pick<TextContents, 'ownColumns' | 'givenKeys'> {
  const { nameColumn, versionColumn } = request;
  const [keys, given] = [new Set<string>(), new Set(['versions'])];
  for (const row of rows) {
    for (const [key, json] of listMembers(row)) {
      const isName = json === JSON.stringify(row.name) && (key === nameColumn || isAmong(NAME, key));
      const isVersion =
        json === JSON.stringify(row.version) && (key === versionColumn || isAmong(VERSION, key));
      keys.add(key);
      if (isName || isVersion) given.add(key);
    }
  }
  const headings = [...keys];
  const ownColumns = chooseOwnColumns(headings, (index) => given.has(headings[index]), request, true);
  return { ownColumns, givenKeys: [...given] };
}
