import { NO_TIME, type Rows, RowType, Trait } from '../../kernel/rows.js';
import { readText } from '../../kernel/text.js';
import { readSpec } from '../../npm/spec.js';
import type { RegistryData } from '../columns.js';
import { KIND_BITS } from '../layout.js';
import { type Allocate, allocator, withRoom } from './arrays.js';
import { mergeAll } from './assemble.js';
import { Action, Log, MAX_ITEMS } from './log.js';
import type { Lists, MergeInput, Share } from './merge.js';
import { Pairs, sortPairs } from './pairs.js';
import { sortByBytes, sortByPrecedence } from './texts.js';
import { type Cells, EMPTY, Vocabulary } from './vocabulary.js';

const COLON = 0x3a;
/** A share has about this much of the log, so that its piece fits the buffers between threads. */
const SHARE_WORDS = 2 ** 18;

/** The columns of the rows in hand that edges need. */
interface EdgeCells {
  readonly dependencies: Cells;
  readonly specs: Cells;
  readonly kinds: Uint8Array;
  readonly traits: Uint8Array;
  /** For each dependency, its last spec and their pair. Most edges repeat one of the version before. */
  readonly recent: Int32Array;
}

/** Where the edges end that follow `row` and belong to its version, or as many as one record holds. */
function findEdgesEnd(
  types: Uint8Array,
  names: Int32Array,
  versions: Int32Array,
  row: number,
  count: number,
): number {
  const last = Math.min(count, row + MAX_ITEMS);
  const name = names[row];
  const version = versions[row];
  let end = row + 1;
  while (end < last && types[end] === RowType.edge && names[end] === name && versions[end] === version) end++;
  return end;
}

/** `sizes` has each package's words in the log. */
function cutShares(sizes: Uint32Array): Share[] {
  const shares: Share[] = [];
  for (let id = 0, first = 0, words = 0; id < sizes.length; id++) {
    words += sizes[id];
    if (words < SHARE_WORDS && id + 1 < sizes.length) continue;
    shares.push({ first, end: id + 1, words });
    [first, words] = [id + 1, 0];
  }
  return shares;
}

/**
 * Takes rows in any order and with any repeats, and then becomes a registry. Versions add up. A later
 * row has the last word on what it states: a removal, deprecation, a time, the tags, or all of a version's edges.
 */
export class RegistryBuilder {
  /** How many rows and files the caller could not read. The registry keeps the number. */
  unread = 0;
  readonly #names = new Vocabulary();
  /** These include the names of tags. */
  readonly #specs = new Vocabulary(this.#names);
  /** In a kernel of their own, which their sorting makes large. */
  readonly #versions = new Vocabulary();
  readonly #allocate: Allocate;
  #log: Log;
  #pairs = new Pairs();
  #edges = 0;
  /** For each name, its package's last segment. */
  #lastSegments = new Uint32Array(0);
  /** For each name, the words of its package's segments, but for the one that is open. */
  #sizes = new Uint32Array(0);
  /** For each version, the last record that lists it. */
  #lastListings = new Uint32Array(0);
  /** The package of the last record. */
  #package = -1;
  #badTime: string | undefined;

  /** With `shared`, its plan lies in shared memory, so that other threads can merge it too. */
  constructor(shared = false) {
    this.#allocate = allocator(shared);
    this.#log = new Log(this.#allocate);
  }

  #closeSegment(): void {
    if (this.#package >= 0) this.#sizes[this.#package] += this.#log.end - this.#lastSegments[this.#package];
  }

  #begin(action: number, traits: number, name: number, version: number, timed: boolean): number {
    const link = name === this.#package ? -1 : this.#lastSegments[name];
    if (link >= 0) this.#closeSegment();
    const record = this.#log.begin(action, traits, version, link, timed);
    if (link >= 0) this.#lastSegments[name] = record;
    this.#package = name;
    this.#names.used[name] = 1;
    if (action < Action.clearTags) this.#versions.used[version] = 1;
    return record;
  }

  #internPair(dependency: number, spec: number, odd: number): number {
    this.#names.used[dependency] = 1;
    this.#specs.used[spec] = 1;
    return this.#pairs.intern(dependency, 2 * spec + odd);
  }

  #setTime(record: number, time: number): void {
    if (time > NO_TIME) this.#log.setTime(record, time);
    else if (Number.isNaN(time))
      this.#badTime ??= `${this.#names.texts.textOf(this.#package)}@${this.#versions.texts.textOf(this.#log.versionOf(record))}`;
  }

  #addEdges(record: number, cells: EdgeCells, first: number, end: number): void {
    const { dependencies, specs, kinds, traits, recent } = cells;
    const dependencyIds = dependencies.ids;
    const specIds = specs.ids;
    const log = this.#log;
    for (let row = first; row < end; row++) {
      const dependency = dependencyIds[row] + 1;
      const spec = 2 * (specIds[row] + 1) + (traits[row] & Trait.oddSpec ? 1 : 0);
      if (recent[2 * dependency] !== spec) {
        recent[2 * dependency] = spec;
        recent[2 * dependency + 1] = this.#internPair(
          dependencies.numbers[dependency],
          specs.numbers[spec >>> 1],
          spec & 1,
        );
      }
      log.push((recent[2 * dependency + 1] << KIND_BITS) | kinds[row]);
    }
    log.setCount(record, end - first);
    this.#edges += end - first;
  }

  /** A document's rows must all come in one call. With `listsDependents`, an edge also lists the version that has it. */
  add(rows: Rows, listsDependents = false): void {
    const [names, dependencies] = this.#names.internFields(rows, ['name', 'dependency']);
    const [versions] = this.#versions.internFields(rows, ['version']);
    const [specs, tags] = this.#specs.internFields(rows, ['spec', 'tag']);
    this.#lastSegments = withRoom(this.#lastSegments, this.#names.texts.size);
    this.#sizes = withRoom(this.#sizes, this.#names.texts.size);
    this.#lastListings = withRoom(this.#lastListings, this.#versions.texts.size);
    const { count, times } = rows;
    const zeros = new Uint8Array(count);
    const { types = zeros, kinds = zeros, traits = zeros } = rows;
    const log = this.#log;
    const recent = new Int32Array(2 * dependencies.numbers.length).fill(-1);
    const edgeCells = { dependencies, specs, kinds, traits, recent };
    let documentStart = log.end;
    for (let row = 0; row < count; row++) {
      const type = types[row];
      const name = names.numbers[names.ids[row] + 1];
      const version = versions.numbers[versions.ids[row] + 1];
      if (type === RowType.edge || type === RowType.version) {
        const isVersion = type === RowType.version;
        const lists = isVersion || (listsDependents && name !== EMPTY && version !== EMPTY);
        const timed = isVersion && times !== undefined;
        const record = this.#begin(
          lists ? Action.list : Action.name,
          isVersion ? traits[row] : 0,
          name,
          version,
          timed,
        );
        if (isVersion) this.#lastListings[version] = record;
        if (timed) this.#setTime(record, times[row]);
        const end = findEdgesEnd(types, names.ids, versions.ids, row, count);
        this.#addEdges(record, edgeCells, isVersion ? row + 1 : row, end);
        row = end - 1;
      } else if (type === RowType.time) {
        const listing = this.#lastListings[version];
        const record =
          listing >= documentStart ? listing : this.#begin(Action.remove, 0, name, version, true);
        if (times !== undefined) this.#setTime(record, times[row]);
      } else if (type === RowType.tag) {
        const tag = tags.numbers[tags.ids[row] + 1];
        this.#specs.used[tag] = 1;
        log.setCount(this.#begin(Action.tag, 0, name, version, false), 1);
        log.push(tag);
      } else {
        documentStart = log.end;
        // A package that was never heard of has nothing to remove, and gets no place.
        if (traits[row] & Trait.gone && this.#lastSegments[name] !== 0)
          this.#begin(Action.removeAll, 0, name, 0, false);
        if (traits[row] & Trait.hasTags) this.#begin(Action.clearTags, 0, name, 0, false);
      }
    }
  }

  /** For each spec that is an `npm:` alias, the package that it names. */
  #findAliases(): Map<number, number> {
    const { texts, used } = this.#specs;
    const { bytes, spans } = texts.peek();
    const aliases: [spec: number, name: string][] = [];
    for (let spec = 0; spec < spans.length / 2; spec++) {
      if (!used[spec] || bytes[spans[2 * spec] + 'npm'.length] !== COLON) continue;
      const { alias } = readSpec(readText(bytes, spans[2 * spec], spans[2 * spec + 1]));
      if (alias !== undefined) aliases.push([spec, alias]);
    }
    return new Map(aliases.map(([spec, name]) => [spec, this.#names.use(name)]));
  }

  #sortLists(allocate: Allocate): Lists {
    this.#lastListings = new Uint32Array(0);
    const aliasTexts = this.#findAliases();
    const names = this.#names.finish(sortByBytes, allocate);
    const specs = this.#specs.finish(sortByBytes, allocate);
    const { keys } = this.#pairs;
    this.#pairs = new Pairs();
    for (let at = 0; at < keys.length; at += 2) {
      keys[at] = names.placeOf[keys[at]];
      keys[at + 1] = 2 * specs.placeOf[keys[at + 1] >>> 1] + (keys[at + 1] & 1);
    }
    const aliases = new Uint32Array(2 * specs.count);
    for (const [spec, name] of aliasTexts) aliases[2 * specs.placeOf[spec]] = names.placeOf[name] + 1;
    const pairs = sortPairs(keys, aliases, names.count, allocate);
    return { names, specs, pairs, versions: this.#versions.finish(sortByPrecedence, allocate) };
  }

  /** Sorts the texts, and gives what is left to do. The builder cannot be used afterwards. */
  plan(): MergeInput {
    this.#closeSegment();
    const lists = this.#sortLists(this.#allocate);
    const { count, placeOf } = lists.names;
    const lastSegments = this.#allocate(Uint32Array, count);
    const sizes = new Uint32Array(count);
    this.#lastSegments.forEach((segment, name) => {
      if (segment === 0) return;
      lastSegments[placeOf[name]] = segment;
      sizes[placeOf[name]] = this.#sizes[name];
    });
    const { data: log, records } = this.#log;
    this.#log = new Log(allocator(false));
    const most = { rows: records, edges: this.#edges };
    const notes = { unread: this.unread, badTime: this.#badTime };
    return { lists, log, lastSegments, most, shares: cutShares(sizes), ...notes };
  }

  /** Does all the rest, on this thread. */
  finish(): RegistryData {
    return mergeAll(this.plan(), this.#allocate).finish();
  }
}
