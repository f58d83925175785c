// A file's rows are read in parts. A part is plain data, so any thread can read it.

import type { Field, Rows, TextColumn } from '../../kernel/rows.js';
import { NO_TIME, RowType } from '../../kernel/rows.js';
import type { Stretch } from '../../source/input.js';
import type { Choice } from './choice.js';
import { type RowRange, readColumn } from './column.js';
import { chunkOf, type Footer } from './footer.js';
import { type EdgeList, withEdges } from './lists.js';
import type { ColumnChunk } from './pages.js';
import { type Leaf, type TimeUnit, timeUnitOf } from './schema.js';
import { joinTexts, withEmptyForNull } from './texts.js';
import { readTexts, readTimes } from './values.js';

export interface ParquetPart extends RowRange {
  readonly fields: readonly { readonly field: Field; readonly column: ColumnChunk }[];
  readonly lists: readonly EdgeList<ColumnChunk>[] | undefined;
  /** About how many values it has in all. */
  readonly values: number;
}

/**
 * A larger row group is read in several parts, which bounds a part's memory and its output. In a column of
 * lists, a part can find its first row only by decompressing the pages before it, so those parts are larger.
 */
const MAX_PART_ROWS = 2 ** 20;
const MAX_PART_ITEMS = 2 ** 22;

export function* partsOf(file: Stretch, { groups }: Footer, choice: Choice): Generator<ParquetPart> {
  for (const group of groups.filter(({ num_rows }) => num_rows > 0)) {
    const find = (leaf: Leaf): ColumnChunk => chunkOf(file, group, leaf);
    const fields = choice.columns.flatMap((field, index) =>
      field ? { field, column: find(choice.leaves[index]) } : [],
    );
    const lists = choice.lists?.map(({ kind, names, specs }) => ({
      kind,
      names: find(names),
      specs: specs && find(specs),
    }));
    const groupRows = Number(group.num_rows);
    const items = lists?.reduce((sum, { names }) => sum + names.entries, 0) ?? 0;
    const count = Math.ceil(Math.max(groupRows / MAX_PART_ROWS, items / MAX_PART_ITEMS));
    // An edge is a row with the fields of its version, and two more.
    const values = (groupRows * fields.length + items * (fields.length + 2)) / count;
    for (let start = 0, step = Math.ceil(groupRows / count); start < groupRows; start += step)
      yield { fields, lists, values, start, end: Math.min(start + step, groupRows), groupRows };
  }
}

async function readTimeColumn(chunk: ColumnChunk, range: RowRange, unit: TimeUnit): Promise<Float64Array> {
  const { values, ids } = await readColumn(chunk, range, (encoded, decoders) =>
    readTimes(encoded, unit, decoders),
  );
  const all = new Float64Array(values.reduce((sum, page) => sum + page.length, 0));
  let count = 0;
  for (const page of values) {
    all.set(page, count);
    count += page.length;
  }
  const times = new Float64Array(ids.length);
  for (let row = 0; row < ids.length; row++) times[row] = ids[row] < 0 ? NO_TIME : all[ids[row]];
  return times;
}

export async function readPart(part: ParquetPart): Promise<Iterable<Rows>> {
  const fields: Partial<Record<Field, TextColumn>> = {};
  let times: Float64Array | undefined;
  for (const { field, column } of part.fields) {
    const unit = field === 'time' ? timeUnitOf(column.leaf) : undefined;
    if (unit) times = await readTimeColumn(column, part, unit);
    else {
      const { values, ids } = await readColumn(column, part, readTexts);
      fields[field] = { texts: joinTexts(values), ids };
    }
  }
  if (fields.spec) fields.spec = withEmptyForNull(fields.spec);
  const count = part.end - part.start;
  const rows = { count, fields, times, types: fields.spec && new Uint8Array(count).fill(RowType.edge) };
  return part.lists ? withEdges(rows, part.lists, part) : [rows];
}
