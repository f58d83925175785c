import { Dictionary } from '../../kernel/dictionary.js';
import { type Field, NO_TIME, type Rows, RowType, type Texts, Trait } from '../../kernel/rows.js';
import { readText } from '../../kernel/text.js';
import { readSpec } from '../../npm/spec.js';
import type { Contents } from '../columns.js';
import { KIND_BITS } from '../layout.js';
import { type Allocate, allocator, withRoom } from './arrays.js';
import { Action, Log, MAX_ITEMS } from './log.js';
import { type Lists, type MergeOptions, Merger } from './merge.js';
import { Pairs, sortPairs } from './pairs.js';
import { sortByBytes, sortByPrecedence } from './texts.js';

/** What a text has been used as. All texts share one dictionary until they are sorted. */
const Role = { name: 1, version: 2, spec: 4 } as const;
const COLON = 0x3a;
/** Progress is told after this many packages. */
const PROGRESS_STEP = 1024;

export interface BuildOptions extends MergeOptions {
  /** Put the columns in shared memory, for other threads to read. */
  readonly shared?: boolean;
  /** Called as each phase begins, and now and then with how much of it is done, from 0 to 1. */
  readonly onProgress?: ((phase: string, done: number) => void) | undefined;
}

/** A field of the rows in hand: the builder's number of a row's text is `numbers[ids[row] + 1]`. */
interface Cells {
  readonly ids: Int32Array;
  readonly numbers: Int32Array;
}

/**
 * Takes rows in any order and with any repeats, and then becomes a registry. Versions add up. A later
 * row has the last word on what it states: deprecation, a time, a tag, or all of a version's edges.
 */
export class RegistryBuilder {
  /** How many rows and files the caller could not read. The registry keeps the number. */
  unread = 0;
  readonly #texts = new Dictionary();
  readonly #empty = this.#texts.intern('');
  #log = new Log();
  #pairs = new Pairs();
  #edges = 0;
  // For each text: its roles, its last segment as a package's name, and its last listing as a version.
  #roles = new Uint8Array(0);
  #lastSegments = new Uint32Array(0);
  #lastListings = new Uint32Array(0);
  /** The package of the last record. */
  #package = -1;
  #badTime: string | undefined;

  #makeRoom(): void {
    const { size } = this.#texts;
    this.#roles = withRoom(this.#roles, size);
    this.#lastSegments = withRoom(this.#lastSegments, size);
    this.#lastListings = withRoom(this.#lastListings, size);
  }

  #cellsOf(rows: Rows, fields: readonly Field[]): Cells[] {
    const interned = new Map<Texts, Int32Array>();
    let absent: Cells | undefined;
    const cells = fields.map((field) => {
      const column = rows.fields[field];
      if (column === undefined) {
        absent ??= { ids: new Int32Array(rows.count), numbers: new Int32Array(2).fill(this.#empty) };
        return absent;
      }
      let numbers = interned.get(column.texts);
      if (numbers === undefined) {
        numbers = new Int32Array(column.texts.spans.length / 2 + 1);
        numbers[0] = this.#empty;
        numbers.set(this.#texts.internAll(column.texts), 1);
        interned.set(column.texts, numbers);
      }
      return { ids: column.ids, numbers };
    });
    this.#makeRoom();
    return cells;
  }

  #begin(action: number, traits: number, name: number, version: number, timed: boolean): number {
    const link = name === this.#package ? -1 : this.#lastSegments[name];
    const record = this.#log.begin(action, traits, version, link, timed);
    if (link >= 0) this.#lastSegments[name] = record;
    this.#package = name;
    this.#roles[name] |= Role.name;
    if (action !== Action.clearTags) this.#roles[version] |= Role.version;
    return record;
  }

  #pairOf(dependency: number, spec: number, odd: number): number {
    this.#roles[dependency] |= Role.name;
    this.#roles[spec] |= Role.spec;
    return this.#pairs.intern(dependency, 2 * spec + odd);
  }

  #setTime(record: number, time: number): void {
    if (time > NO_TIME) this.#log.setTime(record, time);
    else if (Number.isNaN(time))
      this.#badTime ??= `${this.#texts.textOf(this.#package)}@${this.#texts.textOf(this.#log.versionOf(record))}`;
  }

  /** A document's rows must all come in one call. With `listsDependents`, an edge also lists the version that has it. */
  add(rows: Rows, listsDependents = false): void {
    const cells = this.#cellsOf(rows, ['name', 'version', 'dependency', 'spec', 'tag']);
    const [names, versions, dependencies, specs, tags] = cells;
    const { count, times } = rows;
    const zeros = new Uint8Array(count);
    const { types = zeros, kinds = zeros, traits = zeros } = rows;
    const log = this.#log;
    // For each dependency, its last spec and their pair. Most edges repeat one of the version before.
    const recent = new Int32Array(2 * dependencies.numbers.length).fill(-1);
    // The record that further edges of the same version can join, or 0.
    let open = 0;
    let openVersion = 0;
    let items = 0;
    let documentStart = log.end;
    for (let row = 0; row < count; row++) {
      const type = types[row];
      const name = names.numbers[names.ids[row] + 1];
      const version = versions.numbers[versions.ids[row] + 1];
      const joins =
        type === RowType.edge &&
        open !== 0 &&
        name === this.#package &&
        version === openVersion &&
        items < MAX_ITEMS;
      if (!joins) {
        if (items > 0) log.setCount(open, items);
        this.#edges += items;
        open = items = 0;
        openVersion = version;
      }
      if (type === RowType.edge) {
        if (open === 0) {
          const lists = listsDependents && name !== this.#empty && version !== this.#empty;
          open = this.#begin(lists ? Action.list : Action.name, 0, name, version, false);
        }
        const dependency = dependencies.ids[row] + 1;
        const spec = 2 * (specs.ids[row] + 1) + (traits[row] & Trait.oddSpec ? 1 : 0);
        if (recent[2 * dependency] !== spec) {
          recent[2 * dependency] = spec;
          recent[2 * dependency + 1] = this.#pairOf(
            dependencies.numbers[dependency],
            specs.numbers[spec >>> 1],
            spec & 1,
          );
        }
        log.push((recent[2 * dependency + 1] << KIND_BITS) | kinds[row]);
        items++;
      } else if (type === RowType.version) {
        open = this.#begin(Action.list, traits[row], name, version, times !== undefined);
        this.#lastListings[version] = open;
        if (times !== undefined) this.#setTime(open, times[row]);
      } else if (type === RowType.time) {
        const listing = this.#lastListings[version];
        const record =
          listing >= documentStart ? listing : this.#begin(Action.remove, 0, name, version, true);
        if (times !== undefined) this.#setTime(record, times[row]);
      } else if (type === RowType.tag) {
        const tag = tags.numbers[tags.ids[row] + 1];
        this.#roles[tag] |= Role.spec;
        log.setCount(this.#begin(Action.tag, 0, name, version, false), 1);
        log.push(tag);
      } else {
        documentStart = log.end;
        if (traits[row] & Trait.hasTags) this.#begin(Action.clearTags, 0, name, 0, false);
      }
    }
    if (items > 0) log.setCount(open, items);
    this.#edges += items;
  }

  #withRole(role: number): number[] {
    const ids: number[] = [];
    for (let id = 0; id < this.#roles.length; id++) if (this.#roles[id] & role) ids.push(id);
    return ids;
  }

  /** For each spec that is an `npm:` alias, the text of the package that it names. */
  #findAliases(specs: readonly number[]): Map<number, number> {
    const { bytes, spans } = this.#texts.texts();
    const aliases = new Map<number, number>();
    for (const spec of specs) {
      if (bytes[spans[2 * spec] + 'npm'.length] !== COLON) continue;
      const { alias } = readSpec(readText(bytes, spans[2 * spec], spans[2 * spec + 1]));
      if (alias !== undefined) aliases.set(spec, this.#texts.intern(alias));
    }
    this.#makeRoom();
    for (const name of aliases.values()) this.#roles[name] |= Role.name;
    return aliases;
  }

  #sortLists(allocate: Allocate): Lists {
    const specIds = this.#withRole(Role.spec);
    const aliasTexts = this.#findAliases(specIds);
    const texts = this.#texts.texts();
    const names = sortByBytes(texts, this.#withRole(Role.name), allocate);
    const specs = sortByBytes(texts, specIds, allocate);
    const versions = sortByPrecedence(texts, this.#withRole(Role.version), allocate);

    const { keys } = this.#pairs;
    this.#pairs = new Pairs();
    for (let at = 0; at < keys.length; at += 2) {
      keys[at] = names.placeOf[keys[at]];
      keys[at + 1] = 2 * specs.placeOf[keys[at + 1] >>> 1] + (keys[at + 1] & 1);
    }
    const aliases = new Uint32Array(2 * specIds.length);
    for (const [spec, name] of aliasTexts) aliases[2 * specs.placeOf[spec]] = names.placeOf[name] + 1;
    return { names, specs, versions, pairs: sortPairs(keys, aliases, names.ids.length, allocate) };
  }

  /** The builder cannot be used afterwards. */
  finish(options: BuildOptions = {}): Contents {
    const { shared = false, onProgress } = options;
    const allocate = allocator(shared);
    onProgress?.('sorting names and ranges', 0);
    const lists = this.#sortLists(allocate);
    const merger = new Merger(lists, this.#log, this.#edges, allocate, options);
    const { ids } = lists.names;
    for (let id = 0; id < ids.length; id++) {
      if (id % PROGRESS_STEP === 0) onProgress?.('sorting versions', id / ids.length);
      merger.add(id, this.#log, this.#log.recordsFrom(this.#lastSegments[ids[id]]));
    }
    // The log is the largest thing here, and can go before the last columns are made.
    this.#log = new Log();
    onProgress?.('filing dependents', 0);
    return { ...merger.finish(this.unread), badTime: this.#badTime };
  }
}
