// A file's rows are read in parts. A part is plain data, so any thread can read it.

import type { Field } from '../kernel/rows.js';
import type { InputStretch } from '../source/input.js';
import { type Footer, parseChunk } from './footer.js';
import type { EdgeList } from './lists.js';
import type { PassedColumns } from './own-values.js';
import type { ColumnChunk } from './pages.js';
import type { Leaf } from './schema.js';

/** What to read of a file. */
export interface ChosenColumns {
  /** The file's columns. One of lists stands here once, whatever its items hold. */
  readonly leaves: readonly Leaf[];
  /** For each of them, the field that it fills. */
  readonly columns: (Field | undefined)[];
  /** For a table whose rows are versions with lists of dependencies. */
  readonly lists?: readonly EdgeList<Leaf>[];
  readonly own?: PassedColumns['columns'];
}

/** The rows from `start` up to `end` of a row group. */
export interface ParquetPart {
  /** The parts of one row group have the same number, and no others do. */
  readonly group: number;
  readonly start: number;
  readonly end: number;
  readonly fields: readonly { readonly field: Field; readonly column: ColumnChunk }[];
  readonly lists: readonly EdgeList<ColumnChunk>[] | undefined;
  readonly own: PassedColumns | undefined;
  /** About how many values it has in all. */
  readonly values: number;
}

/** A larger row group is read in several parts, which bounds a part's output. */
const MAX_PART_ROWS = 2 ** 20;
const MAX_PART_ITEMS = 2 ** 20;

let groupsSeen = 0;

export function* cutParts(
  file: InputStretch,
  { groups, metadata }: Footer,
  choice: ChosenColumns,
): Generator<ParquetPart> {
  for (const group of groups.filter(({ num_rows }) => num_rows > 0)) {
    const find = (leaf: Leaf): ColumnChunk => parseChunk(file, group, leaf);
    const fields = choice.columns.flatMap((field, index) =>
      field ? { field, column: find(choice.leaves[index]) } : [],
    );
    const lists = choice.lists?.map(({ kind, names, specs }) => ({
      kind,
      names: find(names),
      specs: specs && find(specs),
    }));
    const { own: columns = [] } = choice;
    const alone = { ...metadata, key_value_metadata: [], row_groups: [group], num_rows: group.num_rows };
    const own = columns.length > 0 ? { file, metadata: alone, columns } : undefined;
    const shared = { group: groupsSeen++, fields, lists, own };
    const groupRows = Number(group.num_rows);
    const items = lists?.reduce((sum, { names }) => sum + names.entries, 0) ?? 0;
    const count = Math.ceil(Math.max(groupRows / MAX_PART_ROWS, items / MAX_PART_ITEMS));
    // An edge is a row with the fields of its version, and two more.
    const values = (groupRows * (fields.length + columns.length) + items * (fields.length + 2)) / count;
    for (let start = 0, step = Math.ceil(groupRows / count); start < groupRows; start += step)
      yield { ...shared, values, start, end: Math.min(start + step, groupRows) };
  }
}
