// Versions with lists of dependencies, as deps.dev has them, become a version's row and then a row for each edge.

import { gatherRows } from '../../kernel/gather.js';
import { Kind, type Rows, RowType, type Texts, Trait } from '../../kernel/rows.js';
import { quoted, Unreadable } from '../../source/errors.js';
import { type RowRange, readColumn } from './column.js';
import { asDamage } from './damage.js';
import type { ColumnChunk } from './pages.js';
import type { Leaf } from './schema.js';
import { countTexts, joinTexts, textAt } from './texts.js';
import { readTexts } from './values.js';

/**
 * The dependencies of one kind. Without `specs`, the column is not a list of names and ranges. It may still be
 * empty throughout, as when its writer had no item from which to infer a type.
 */
export interface EdgeList<Of> {
  readonly kind: number;
  readonly names: Of;
  readonly specs?: Of;
}

/** The edges of row i are those from `starts[i]` up to `starts[i + 1]`. */
interface List {
  readonly kind: number;
  readonly starts: Uint32Array;
  readonly names: Int32Array;
  readonly specs: Int32Array;
}

/** All kinds share their texts, since their edges share a field. */
interface Edges {
  readonly lists: readonly List[];
  readonly names: Texts;
  readonly specs: Texts;
}

/** About how many rows to give at once. With each batch, the texts are copied to the kernel again. */
const BATCH_ROWS = 2 ** 20;

export function notAList({ path }: Leaf): Unreadable {
  return new Unreadable(
    `column ${quoted(path[0])} is not a list of {Name, Requirement}, nor a map from name to range`,
  );
}

async function checkEmpty(chunk: ColumnChunk, range: RowRange): Promise<void> {
  const { ids } = await readColumn(chunk, range, () => undefined);
  if (chunk.leaf.depth > 0 ? ids.length > 0 : ids.some((id) => id >= 0)) throw notAList(chunk.leaf);
}

/** Adds the column's texts to `pages`, and numbers them after those that are there. */
async function readItems(
  chunk: ColumnChunk,
  range: RowRange,
  pages: Texts[],
): Promise<[ids: Int32Array, starts: Uint32Array]> {
  const { values, ids, starts } = await readColumn(chunk, range, readTexts);
  const first = countTexts(pages);
  if (first > 0) for (let item = 0; item < ids.length; item++) if (ids[item] >= 0) ids[item] += first;
  for (const page of values) pages.push(page);
  return [ids, starts];
}

async function readEdges(chunks: readonly EdgeList<ColumnChunk>[], range: RowRange): Promise<Edges> {
  const lists: List[] = [];
  const namePages: Texts[] = [];
  // The first text is the empty range, which a null stands for.
  const specPages: Texts[] = [{ bytes: new Uint8Array(), spans: new Uint32Array(2) }];
  for (const chunk of chunks) {
    if (chunk.specs === undefined) {
      await checkEmpty(chunk.names, range);
      continue;
    }
    const [names, starts] = await readItems(chunk.names, range, namePages);
    const [specs, specStarts] = await readItems(chunk.specs, range, specPages);
    if (Buffer.compare(new Uint8Array(starts.buffer), new Uint8Array(specStarts.buffer)) !== 0)
      throw asDamage(
        `column ${quoted(chunk.names.leaf.path[0])}`,
        new Error('its names and ranges do not pair up'),
      );
    lists.push({ kind: chunk.kind, starts, names, specs });
  }
  return { lists, names: joinTexts(namePages), specs: joinTexts(specPages) };
}

/** Marks those of one version's edges in `dependencies` whose names are among its optional ones. */
function markOverridden(kinds: Uint8Array, ids: Int32Array, names: Texts): void {
  const optional = new Set<string>();
  for (const [edge, kind] of kinds.entries())
    if (kind === Kind.optional) optional.add(textAt(names, ids[edge]));
  for (const [edge, kind] of kinds.entries())
    if (kind === Kind.prod && optional.has(textAt(names, ids[edge]))) kinds[edge] = Kind.overridden;
}

/** The versions from `start` up to `end`, which with their edges make `count` rows. */
function interleave(versions: Rows, edges: Edges, start: number, end: number, count: number): Rows {
  const owners = new Int32Array(count);
  const names = new Int32Array(count).fill(-1);
  const specs = new Int32Array(count).fill(-1);
  const types = new Uint8Array(count).fill(RowType.edge);
  const kinds = new Uint8Array(count);
  const traits = new Uint8Array(count);
  for (let version = start, row = 0; version < end; version++) {
    owners[row] = version;
    types[row] = RowType.version;
    traits[row] = Trait.hasEdges;
    const firstEdge = ++row;
    let kindsSeen = 0;
    for (const list of edges.lists) {
      for (let item = list.starts[version]; item < list.starts[version + 1]; item++, row++) {
        owners[row] = version;
        names[row] = list.names[item];
        specs[row] = Math.max(list.specs[item], 0);
        kinds[row] = list.kind;
        kindsSeen |= 1 << list.kind;
      }
    }
    if (kindsSeen & (1 << Kind.prod) && kindsSeen & (1 << Kind.optional))
      markOverridden(kinds.subarray(firstEdge, row), names.subarray(firstEdge, row), edges.names);
  }
  const owned = gatherRows(versions, owners);
  const dependency = { texts: edges.names, ids: names };
  const spec = { texts: edges.specs, ids: specs };
  return { ...owned, fields: { ...owned.fields, dependency, spec }, types, kinds, traits };
}

function* batchesOf(versions: Rows, edges: Edges): Generator<Rows> {
  for (let start = 0, end = 0; start < versions.count; start = end) {
    let count = 0;
    for (; end < versions.count && count < BATCH_ROWS; end++) {
      count++;
      for (const { starts } of edges.lists) count += starts[end + 1] - starts[end];
    }
    yield interleave(versions, edges, start, end, count);
  }
}

export async function withEdges(
  versions: Rows,
  lists: readonly EdgeList<ColumnChunk>[],
  range: RowRange,
): Promise<Iterable<Rows>> {
  return batchesOf(versions, await readEdges(lists, range));
}
