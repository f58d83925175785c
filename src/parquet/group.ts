// Turns the columns of a row group into rows, a step at a time.

import { PackedColumn, unpack } from '../kernel/ids.js';
import { type Field, NO_TIME, type Rows, RowType, type Texts } from '../kernel/rows.js';
import { type CodedColumn, ColumnReader, numbersFrom, TEXTS, type ValueKind } from './column.js';
import { type EdgeList, withEdges } from './lists.js';
import { readOwnValues } from './own-values.js';
import type { ParquetPart } from './part.js';
import { type TimeUnit, timeUnitOf } from './schema.js';
import { joinTexts, withEmptyForNull } from './texts.js';
import { readTimes } from './values.js';

/** About how many values are decoded at once. With each step, the dictionaries are copied to the kernel again. */
const STEP_VALUES = 2 ** 20;

/** For a column that should be empty, whatever its type. */
const NO_TEXTS: ValueKind<Texts> = {
  read: () => ({ bytes: new Uint8Array(), spans: new Uint32Array() }),
  slice: (texts) => texts,
};

/** The readers of a row group's columns, which all stand at `row`. */
interface Group {
  readonly number: number;
  readonly texts: Map<Field, ColumnReader<Texts>>;
  readonly lists: EdgeList<ColumnReader<Texts>>[];
  times?: ColumnReader<Float64Array>;
  row: number;
}

/**
 * Where this thread stopped. Its next part is often of the same row group, and starts in the pages that are open.
 * Nothing says when a file is done with, so they are held weakly.
 */
let paused: WeakRef<Group> | undefined;
let edgeTypes = new Uint8Array();

function timesIn(unit: TimeUnit): ValueKind<Float64Array> {
  return {
    read: (encoded, decoders) => readTimes(encoded, unit, decoders),
    slice: (times, start, end) => times.subarray(start, end),
  };
}

async function openGroup(part: ParquetPart): Promise<Group> {
  const group: Group = { number: part.group, texts: new Map(), lists: [], row: 0 };
  for (const { field, column } of part.fields) {
    const unit = field === 'time' ? timeUnitOf(column.leaf) : undefined;
    if (unit) group.times = await ColumnReader.open(column, timesIn(unit));
    else group.texts.set(field, await ColumnReader.open(column, TEXTS));
  }
  for (const { kind, names, specs } of part.lists ?? []) {
    group.lists.push({
      kind,
      names: await ColumnReader.open(names, specs ? TEXTS : NO_TEXTS),
      specs: specs && (await ColumnReader.open(specs, TEXTS)),
    });
  }
  return group;
}

function timesOf({ values, ids: pieces }: CodedColumn<Float64Array>): Float64Array {
  const all = new Float64Array(values.reduce((sum, page) => sum + page.length, 0));
  let count = 0;
  for (const page of values) {
    all.set(page, count);
    count += page.length;
  }
  const ids = unpack(pieces);
  const times = new Float64Array(ids.length);
  for (let row = 0; row < ids.length; row++) times[row] = ids[row] < 0 ? NO_TIME : all[ids[row]];
  return times;
}

function takeRows({ texts, times }: Group, count: number): Rows {
  const fields: Partial<Record<Field, PackedColumn>> = {};
  for (const [field, reader] of texts) {
    const { values, ids } = reader.take(count);
    const column = new PackedColumn(joinTexts(values), ids);
    fields[field] = field === 'spec' ? withEmptyForNull(column) : column;
  }
  if (fields.spec && edgeTypes.length < count) edgeTypes = new Uint8Array(count).fill(RowType.edge);
  const types = fields.spec && edgeTypes.subarray(0, count);
  return { count, fields, times: times && timesOf(times.take(count)), types };
}

function* rowsOf(
  group: Group,
  { start, end, values, lists }: ParquetPart,
  cells: Rows['cells'],
): Generator<Rows> {
  const listed = group.lists.flatMap(({ names, specs }) => [names, specs]);
  for (const reader of [...group.texts.values(), group.times, ...listed]) reader?.skip(start - group.row);
  const step = Math.ceil((end - start) / Math.max(Math.ceil(values / STEP_VALUES), 1));
  for (let row = start; row < end; row += step) {
    const rows = takeRows(group, Math.min(step, end - row));
    if (lists) yield* withEdges({ ...rows, records: numbersFrom(row - start, rows.count) }, group.lists);
    else yield { ...rows, cells };
  }
  group.row = end;
  paused = new WeakRef(group);
}

/** The rows are good until the next part is read. */
export async function readPart(part: ParquetPart): Promise<Iterable<Rows>> {
  const cells = part.own && (await readOwnValues(part.own, part.start, part.end));
  const last = paused?.deref();
  paused = undefined;
  const goesOn = last?.number === part.group && last.row <= part.start;
  return rowsOf(goesOn ? last : await openGroup(part), part, cells);
}
