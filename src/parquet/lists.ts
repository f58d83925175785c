// Versions with lists of dependencies, as deps.dev has them, become a version's row and then a row for each edge.

import { gatherRows } from '../kernel/gather.js';
import { unpack } from '../kernel/ids.js';
import { Kind, type Rows, RowType, type Texts, Trait } from '../kernel/rows.js';
import { DEPENDENCY_LISTS, listDeclared, PROD_PRECEDENCE } from '../npm/manifest.js';
import { quoted, Unreadable } from '../source/errors.js';
import type { ColumnReader } from './column.js';
import { asDamage } from './damage.js';
import type { Leaf } from './schema.js';
import { countTexts, joinTexts, textAt } from './texts.js';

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

function checkEmpty(reader: ColumnReader<unknown>, rows: number): void {
  const ids = unpack(reader.take(rows).ids);
  if (reader.leaf.depth > 0 ? ids.length > 0 : ids.some((id) => id >= 0)) throw notAList(reader.leaf);
}

/** Adds the column's texts to `pages`, and numbers them after those that are there. */
function readItems(
  reader: ColumnReader<Texts>,
  rows: number,
  pages: Texts[],
): [ids: Int32Array, starts: Uint32Array] {
  const { values, ids: pieces, starts } = reader.take(rows);
  const ids = unpack(pieces);
  const first = countTexts(pages);
  if (first > 0) for (let item = 0; item < ids.length; item++) if (ids[item] >= 0) ids[item] += first;
  for (const page of values) pages.push(page);
  return [ids, starts];
}

function readEdges(columns: readonly EdgeList<ColumnReader<Texts>>[], rows: number): Edges {
  const lists: List[] = [];
  const namePages: Texts[] = [];
  // The first text is the empty range, which a null stands for.
  const specPages: Texts[] = [{ bytes: new Uint8Array(), spans: new Uint32Array(2) }];
  for (const column of columns) {
    if (column.specs === undefined) {
      checkEmpty(column.names, rows);
      continue;
    }
    const [names, starts] = readItems(column.names, rows, namePages);
    const [specs, specStarts] = readItems(column.specs, rows, specPages);
    if (Buffer.compare(new Uint8Array(starts.buffer), new Uint8Array(specStarts.buffer)) !== 0)
      throw asDamage(
        `column ${quoted(column.names.leaf.path[0])}`,
        new Error('its names and ranges do not pair up'),
      );
    lists.push({ kind: column.kind, starts, names, specs });
  }
  return { lists, names: joinTexts(namePages), specs: joinTexts(specPages) };
}

/** Marks those of one version's edges that a manifest with these lists would have as overridden. */
function settleKinds(kinds: Uint8Array, ids: Int32Array, texts: Texts): void {
  const names = Array.from(ids, (id) => textAt(texts, id));
  const lists = DEPENDENCY_LISTS.map(([key, kind]) => {
    return [
      key,
      Object.fromEntries(names.flatMap((name, edge) => (kinds[edge] === kind ? [[name, '']] : []))),
    ];
  });
  const declared = listDeclared(Object.fromEntries(lists), PROD_PRECEDENCE);
  const overridden = new Set(declared.filter(({ kind }) => kind === Kind.overridden).map(({ name }) => name));
  for (const [edge, name] of names.entries())
    if (kinds[edge] === Kind.prod && overridden.has(name)) kinds[edge] = Kind.overridden;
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
      settleKinds(kinds.subarray(firstEdge, row), names.subarray(firstEdge, row), edges.names);
  }
  const owned = gatherRows(versions, owners);
  const dependency = { texts: edges.names, ids: names };
  const spec = { texts: edges.specs, ids: specs };
  return { ...owned, fields: { ...owned.fields, dependency, spec }, types, kinds, traits };
}

function* cutBatches(versions: Rows, edges: Edges): Generator<Rows> {
  for (let start = 0, end = 0; start < versions.count; start = end) {
    let count = 0;
    for (; end < versions.count && count < BATCH_ROWS; end++) {
      count++;
      for (const { starts } of edges.lists) count += starts[end + 1] - starts[end];
    }
    yield interleave(versions, edges, start, end, count);
  }
}

/** Reads the lists of as many rows as there are versions. */
export function withEdges(versions: Rows, lists: readonly EdgeList<ColumnReader<Texts>>[]): Iterable<Rows> {
  return cutBatches(versions, readEdges(lists, versions.count));
}
