// Replays the log of one package at a time, and appends its rows, tags and runs to the columns.

import { NO_TIME, Trait } from '../../kernel/rows.js';
import { readText } from '../../kernel/text.js';
import { isPackageName } from '../../npm/spec.js';
import type { RegistryData } from '../columns.js';
import { type Arrays, KIND_BITS, KIND_MASK, PackageFlag, RowFlag, VersionFlag } from '../layout.js';
import { type Allocate, withRoom } from './arrays.js';
import { Action, actionOf, countOf, itemsOffset, type Log, traitsOf } from './log.js';
import type { SortedPairs } from './pairs.js';
import { Runs } from './runs.js';
import type { SortedTexts, SortedVersions } from './texts.js';

/** Everything that is sorted before the rows are. */
export interface Lists {
  readonly names: SortedTexts;
  readonly specs: SortedTexts;
  readonly versions: SortedVersions;
  readonly pairs: SortedPairs;
}

export interface MergeOptions {
  /** Keep the order in which each package's versions arrived. */
  readonly arrivals?: boolean;
  /** Let a later document remove a listed version, and replace all tags. Otherwise both only add up. */
  readonly revises?: boolean;
}

const DEPRECATION = RowFlag.described | RowFlag.deprecated;

export class Merger {
  readonly #lists: Lists;
  readonly #allocate: Allocate;
  readonly #revises: boolean;
  readonly #runs: Runs;
  readonly #packageFlags: Uint8Array;
  readonly #firstRow: Uint32Array;
  readonly #firstTag: Uint32Array;
  readonly #firstNeed: Uint32Array;
  readonly #versionUses: Uint32Array;
  readonly #rowRanks: Uint32Array;
  readonly #rowFlags: Uint8Array;
  readonly #rowTimes: Float64Array;
  readonly #arrivals: Uint32Array | undefined;
  readonly #oddRows: number[] = [];
  readonly #tagNames: number[] = [];
  readonly #tagRows: number[] = [];
  readonly #totals = { packages: 0, versions: 0, removed: 0, deprecated: 0, dated: 0, manifests: 0 };
  #earliest = Infinity;
  #latest = -Infinity;
  #rowCount = 0;

  // The package in hand. Each of its distinct versions has a slot, numbered in the order of arrival.
  #slots = 0;
  /** For a rank, its slot plus 1, or 0. */
  readonly #slotOfRank: Uint32Array;
  #ranks = new Uint32Array(0);
  #flags = new Uint8Array(0);
  #times = new Float64Array(0);
  #rows = new Uint32Array(0);
  #order = new Float64Array(0);
  /** The records whose edges count for a slot are a chain: the last one's index plus 1, and so on back to 0. */
  #lastSource = new Uint32Array(0);
  #earlierSource = new Uint32Array(0);
  /** From a tag's name to its slot. */
  readonly #tags = new Map<number, number>();

  constructor(lists: Lists, log: Log, edges: number, allocate: Allocate, options: MergeOptions) {
    this.#revises = options.revises ?? false;
    const packages = lists.names.count;
    const ranks = lists.versions.count;
    this.#lists = lists;
    this.#allocate = allocate;
    this.#runs = new Runs(edges, lists.pairs.pairNames, allocate);
    this.#packageFlags = allocate(Uint8Array, packages);
    this.#firstRow = allocate(Uint32Array, packages + 1);
    this.#firstTag = allocate(Uint32Array, packages + 1);
    this.#firstNeed = allocate(Uint32Array, packages + 1);
    this.#versionUses = allocate(Uint32Array, ranks);
    this.#rowRanks = allocate(Uint32Array, log.records);
    this.#rowFlags = allocate(Uint8Array, log.records);
    this.#rowTimes = allocate(Float64Array, log.hasTimes ? log.records : 0);
    this.#arrivals = options.arrivals ? allocate(Uint32Array, log.records) : undefined;
    this.#slotOfRank = new Uint32Array(ranks);
  }

  /** Takes each package once, in order. */
  add(id: number, log: Log, records: readonly number[]): void {
    this.#makeRoom(records.length);
    // Listings come first, since it is their order that decides among equals.
    for (const record of records) {
      if (actionOf(log.at(record)) === Action.list) this.#findSlot(log.versionOf(record));
    }
    for (let index = 0; index < records.length; index++) this.#replay(id, log, records[index], index);
    this.#sortSlots();
    this.#writeRows(id);
    this.#writeEdges(log, records);
    this.#writeTags();
    this.#firstRow[id + 1] = this.#rowCount;
    this.#firstTag[id + 1] = this.#tagNames.length;
    this.#firstNeed[id + 1] = this.#runs.count;
    this.#slots = 0;
  }

  #makeRoom(records: number): void {
    if (records <= this.#ranks.length) return;
    this.#ranks = withRoom(this.#ranks, records);
    this.#flags = withRoom(this.#flags, records);
    this.#times = withRoom(this.#times, records);
    this.#rows = withRoom(this.#rows, records);
    this.#order = withRoom(this.#order, records);
    this.#lastSource = withRoom(this.#lastSource, records);
    this.#earlierSource = withRoom(this.#earlierSource, records);
  }

  #findSlot(version: number): number {
    const rank = this.#lists.versions.placeOf[version];
    if (this.#slotOfRank[rank] === 0) {
      const slot = this.#slots++;
      this.#slotOfRank[rank] = slot + 1;
      this.#ranks[slot] = rank;
      this.#flags[slot] = 0;
      this.#times[slot] = NO_TIME;
      this.#lastSource[slot] = 0;
    }
    return this.#slotOfRank[rank] - 1;
  }

  /** Their times stay. */
  #removeAll(): void {
    for (let slot = 0; slot < this.#slots; slot++) {
      if (this.#flags[slot] & RowFlag.listed) this.#flags[slot] = RowFlag.removed;
      this.#lastSource[slot] = 0;
    }
    this.#tags.clear();
  }

  #replay(id: number, log: Log, record: number, index: number): void {
    const head = log.at(record);
    const action = actionOf(head);
    if (action === Action.removeAll) {
      if (this.#revises) this.#removeAll();
      return;
    }
    if (action === Action.clearTags) {
      if (this.#revises) this.#tags.clear();
      this.#packageFlags[id] |= PackageFlag.hasTags;
      return;
    }
    const slot = this.#findSlot(log.versionOf(record));
    if (action === Action.tag) {
      this.#tags.set(this.#lists.specs.placeOf[log.at(record + itemsOffset(head))], slot);
      return;
    }
    const traits = traitsOf(head);
    const removes = action === Action.remove && (this.#revises || !(this.#flags[slot] & RowFlag.listed));
    if (removes) {
      this.#flags[slot] = RowFlag.removed;
    } else if (action === Action.list) {
      const replaced = RowFlag.removed | (traits & Trait.described ? DEPRECATION : 0);
      this.#flags[slot] = (this.#flags[slot] & ~replaced) | traits | RowFlag.listed;
    }
    if (removes || traits & Trait.hasEdges) this.#lastSource[slot] = 0;
    if (countOf(head) > 0) {
      this.#earlierSource[index] = this.#lastSource[slot];
      this.#lastSource[slot] = index + 1;
    }
    const time = log.timeOf(record);
    if (time !== NO_TIME) this.#times[slot] = time;
  }

  /** Leaves the slots in `#order`, by precedence and then by arrival. */
  #sortSlots(): void {
    const slots = this.#slots;
    const order = this.#order;
    const { levels } = this.#lists.versions;
    let isSorted = true;
    for (let slot = 0; slot < slots; slot++) {
      order[slot] = levels[this.#ranks[slot]] * slots + slot;
      if (slot > 0 && order[slot] < order[slot - 1]) isSorted = false;
    }
    if (!isSorted) order.subarray(0, slots).sort();
    for (let place = 0; place < slots; place++) order[place] -= Math.floor(order[place] / slots) * slots;
  }

  #writeRows(id: number): void {
    const { levels, keys, flags: versionFlags } = this.#lists.versions;
    const totals = this.#totals;
    const listedBefore = totals.versions;
    const { bytes, starts } = this.#lists.names;
    const isOddName = this.#slots > 0 && !isPackageName(readText(bytes, starts[id], starts[id + 1]));
    for (let place = 0; place < this.#slots; place++) {
      const slot = this.#order[place] | 0;
      const rank = this.#ranks[slot];
      const row = this.#rowCount++;
      let flags = this.#flags[slot];
      if (versionFlags[rank] & VersionFlag.prerelease) flags |= RowFlag.prerelease;
      if (place > 0 && levels[rank] === levels[this.#rowRanks[row - 1]]) flags |= RowFlag.tied;
      this.#slotOfRank[rank] = 0;
      this.#rows[slot] = row;
      this.#rowRanks[row] = rank;
      this.#rowFlags[row] = flags;
      if (this.#arrivals) this.#arrivals[row] = slot;
      if (this.#rowTimes.length > 0) this.#writeTime(row, rank < keys.length ? this.#times[slot] : NO_TIME);
      if (flags & RowFlag.removed) totals.removed++;
      if (!(flags & RowFlag.listed)) continue;
      totals.versions++;
      if (flags & RowFlag.deprecated) totals.deprecated++;
      if (flags & RowFlag.hasEdges) totals.manifests++;
      this.#versionUses[rank]++;
      if (versionFlags[rank] & VersionFlag.odd || isOddName) this.#oddRows.push(row);
    }
    if (totals.versions === listedBefore) return;
    totals.packages++;
    this.#packageFlags[id] |= PackageFlag.listed;
  }

  #writeTime(row: number, time: number): void {
    this.#rowTimes[row] = time;
    if (time === NO_TIME) return;
    this.#totals.dated++;
    if (time < this.#earliest) this.#earliest = time;
    if (time > this.#latest) this.#latest = time;
  }

  #writeEdges(log: Log, records: readonly number[]): void {
    const runs = this.#runs;
    const { placeOf } = this.#lists.pairs;
    runs.beginPackage();
    for (let place = 0; place < this.#slots; place++) {
      const slot = this.#order[place] | 0;
      let source = this.#flags[slot] & RowFlag.removed ? 0 : this.#lastSource[slot];
      for (; source !== 0; source = this.#earlierSource[source - 1]) {
        const head = log.at(records[source - 1]);
        const first = records[source - 1] + itemsOffset(head);
        for (let item = first, end = first + countOf(head); item < end; item++) {
          const edge = log.at(item);
          runs.add((placeOf[edge >>> KIND_BITS] << KIND_BITS) | (edge & KIND_MASK));
        }
      }
      runs.endRow(this.#rows[slot]);
    }
  }

  #writeTags(): void {
    if (this.#tags.size === 0) return;
    for (const [name, slot] of [...this.#tags].sort(([a], [b]) => a - b)) {
      this.#tagNames.push(name);
      this.#tagRows.push(this.#rows[slot]);
    }
    this.#tags.clear();
  }

  #toArray(values: readonly number[]): Uint32Array {
    const array = this.#allocate(Uint32Array, values.length);
    array.set(values);
    return array;
  }

  finish(unread: number): RegistryData {
    const { names, specs, versions, pairs } = this.#lists;
    const rows = this.#rowCount;
    const arrays: Arrays = {
      nameStarts: names.starts,
      nameBytes: names.bytes,
      packageFlags: this.#packageFlags,
      firstRow: this.#firstRow,
      firstTag: this.#firstTag,
      firstPair: pairs.firstPair,
      firstNeed: this.#firstNeed,
      versionStarts: versions.starts,
      versionBytes: versions.bytes,
      versionKeys: versions.keys,
      versionFlags: versions.flags,
      versionUses: this.#versionUses,
      rowRanks: this.#rowRanks.subarray(0, rows),
      rowFlags: this.#rowFlags.subarray(0, rows),
      rowTimes: this.#rowTimes.subarray(0, rows),
      oddRows: this.#toArray(this.#oddRows),
      specStarts: specs.starts,
      specBytes: specs.bytes,
      tagNames: this.#toArray(this.#tagNames),
      tagRows: this.#toArray(this.#tagRows),
      pairNames: pairs.pairNames,
      pairSpecs: pairs.pairSpecs,
      ...this.#runs.finish(),
    };
    const [earliest, latest] = this.#totals.dated > 0 ? [this.#earliest, this.#latest] : [0, 0];
    const totals = { ...this.#totals, earliest, latest, unread, edges: this.#runs.totals };
    return { arrays, totals, arrivals: this.#arrivals?.subarray(0, rows) };
  }
}
