// Replays the log, a package at a time. Each share of the packages becomes a piece of the columns, on any thread.

import { NO_TIME, Trait } from '../../kernel/rows.js';
import { readText } from '../../kernel/text.js';
import { isPackageName } from '../../npm/spec.js';
import { type Arrays, KIND_BITS, KIND_MASK, PackageFlag, RowFlag, VersionFlag } from '../layout.js';
import { allocator, withRoom } from './arrays.js';
import { Action, actionOf, countOf, itemsOffset, Log, type LogData, traitsOf } from './log.js';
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

/** All that merging needs, as plain data. */
export interface MergeInput {
  readonly lists: Lists;
  readonly log: LogData;
  /** For each package, its last segment in the log. */
  readonly lastSegments: Uint32Array;
  /** No registry that comes of it has more. */
  readonly most: { readonly rows: number; readonly edges: number };
  readonly shares: readonly Share[];
  readonly unread: number;
  readonly badTime: string | undefined;
}

/** The packages from `first` up to `end`, and how much of the log is theirs. */
export interface Share {
  readonly first: number;
  readonly end: number;
  readonly words: number;
}

type OfPackages = 'packageFlags' | 'firstRow' | 'firstTag' | 'firstNeed';
type OfRows = 'rowRanks' | 'rowFlags' | 'rowTimes' | 'oddRows' | 'tagNames' | 'tagRows';

/** A share's stretch of these columns. Its rows, tags and runs count from 0, and a `first…` column lacks its leading 0. */
export type MergedShare = Pick<Arrays, OfPackages | OfRows | 'needRows' | 'needShapes' | 'needPairs'>;

const DEPRECATION = RowFlag.described | RowFlag.deprecated;

export class Merger {
  readonly #plan: MergeInput;
  readonly #lists: Lists;
  readonly #log: Log;

  // The share in hand.
  readonly #runs: Runs;
  #rowCount = 0;
  #rowRanks = new Uint32Array(0);
  #rowFlags = new Uint8Array(0);
  #rowTimes = new Float64Array(0);
  #oddRows: number[] = [];
  #tagNames: number[] = [];
  #tagRows: number[] = [];

  // The package in hand. Each of its distinct versions has a slot, numbered in the order of arrival.
  #slots = 0;
  #packageFlags = 0;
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

  constructor(plan: MergeInput) {
    this.#plan = plan;
    this.#lists = plan.lists;
    this.#log = new Log(allocator(false), plan.log);
    this.#runs = new Runs(plan.lists.pairs.pairNames);
    this.#slotOfRank = new Uint32Array(plan.lists.versions.count);
  }

  #beginShare(words: number): void {
    // A record has at least two words, and makes at most one row.
    const rows = words >>> 1;
    this.#runs.clear(words);
    this.#rowCount = 0;
    this.#rowRanks = withRoom(this.#rowRanks, rows);
    this.#rowFlags = withRoom(this.#rowFlags, rows);
    if (this.#log.hasTimes) this.#rowTimes = withRoom(this.#rowTimes, rows);
    [this.#oddRows, this.#tagNames, this.#tagRows] = [[], [], []];
  }

  /** The piece is good until the next. */
  merge({ first, end, words }: Share): MergedShare {
    const [log, runs] = [this.#log, this.#runs];
    const packageFlags = new Uint8Array(end - first);
    const [firstRow, firstTag, firstNeed] = [0, 1, 2].map(() => new Uint32Array(end - first));
    this.#beginShare(words);
    for (let id = first; id < end; id++) {
      this.#addPackage(id, log, log.recordsFrom(this.#plan.lastSegments[id]));
      packageFlags[id - first] = this.#packageFlags;
      firstRow[id - first] = this.#rowCount;
      firstTag[id - first] = this.#tagNames.length;
      firstNeed[id - first] = runs.count;
    }
    return {
      packageFlags,
      firstRow,
      firstTag,
      firstNeed,
      rowRanks: this.#rowRanks.subarray(0, this.#rowCount),
      rowFlags: this.#rowFlags.subarray(0, this.#rowCount),
      rowTimes: this.#rowTimes.subarray(0, this.#rowCount),
      oddRows: Uint32Array.from(this.#oddRows),
      tagNames: Uint32Array.from(this.#tagNames),
      tagRows: Uint32Array.from(this.#tagRows),
      needRows: runs.rows.subarray(0, runs.count),
      needShapes: runs.shapes.subarray(0, runs.count),
      needPairs: runs.pairs.subarray(0, runs.count),
    };
  }

  #addPackage(id: number, log: Log, records: readonly number[]): void {
    this.#slots = this.#packageFlags = 0;
    this.#makeRoom(records.length);
    // Listings come first, since it is their order that decides among equals.
    for (const record of records) {
      if (actionOf(log.at(record)) === Action.list) this.#findSlot(log.versionOf(record));
    }
    for (let index = 0; index < records.length; index++) this.#replay(log, records[index], index);
    this.#sortSlots();
    this.#writeRows(id);
    this.#writeEdges(log, records);
    this.#writeTags();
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

  #replay(log: Log, record: number, index: number): void {
    const head = log.at(record);
    const action = actionOf(head);
    if (action === Action.removeAll) {
      this.#removeAll();
      return;
    }
    if (action === Action.clearTags) {
      this.#tags.clear();
      this.#packageFlags |= PackageFlag.hasTags;
      return;
    }
    const slot = this.#findSlot(log.versionOf(record));
    if (action === Action.tag) {
      this.#tags.set(this.#lists.specs.placeOf[log.at(record + itemsOffset(head))], slot);
      return;
    }
    const traits = traitsOf(head);
    const removes = action === Action.remove;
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
      if (this.#log.hasTimes) this.#rowTimes[row] = rank < keys.length ? this.#times[slot] : NO_TIME;
      if (!(flags & RowFlag.listed)) continue;
      this.#packageFlags |= PackageFlag.listed;
      if (versionFlags[rank] & VersionFlag.odd || isOddName) this.#oddRows.push(row);
    }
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
}
