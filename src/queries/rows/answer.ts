// What a question gives: its rows as text, in pieces.

import type { Printable } from '../../kernel/printer.js';
import type { Fields, Table, TableFormat } from '../../output/templates.js';
import { layOutTable } from '../../output/templates.js';
import type { Run } from '../run.js';

export interface Piece {
  /** Bytes last only until the next piece is asked for. */
  readonly bytes: Uint8Array | string;
  /** How many rows it stands for. A header stands for none. */
  readonly count: number;
}

export type AnswerPieces = AsyncGenerator<Piece>;

/** Gives a table's header, and returns the template for its rows, or nothing if they are only counted. */
export function* beginTable(run: Run, ownFields: Fields): Generator<Piece, Table<Printable> | undefined> {
  if (run.options.count) return undefined;
  const fields: Fields = run.withFile ? [['file', 'file'], ...ownFields] : ownFields;
  const table = layOutTable(fields, (run.options.output ?? 'tsv') as TableFormat);
  yield { bytes: table.header, count: 0 };
  return table;
}
