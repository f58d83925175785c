import { NO_TIME } from '../kernel/rows.js';
import type { Spec } from '../npm/spec.js';
import { BoundedMemo } from '../registry/bounded-memo.js';
import type { Columns } from '../registry/columns.js';
import { visitLatestRows } from '../registry/latest.js';
import { RowFlag } from '../registry/layout.js';
import { Picker } from '../registry/picker.js';
import { Candidates } from './candidates.js';
import type { Question } from './question.js';
import { type RankedSpec, type RankInterval, rankSpec } from './ranked-spec.js';

/** A stretch of up to this many versions is always handed over one by one. */
const NARROW = 4;

interface Lists {
  readonly releases: Candidates;
  readonly prereleases: Candidates;
}

const makeLists = (): Lists => ({ releases: new Candidates(), prereleases: new Candidates() });

/** Is told what a spec takes. */
export interface PickVisitor {
  /** It takes this row from the row's own time up to `until`. */
  row(row: number, until: number): void;
  /**
   * Up to `until`, it takes from this stretch as the pick says. Thousands of specs may each admit thousands
   * of versions, so a visitor that keeps what it is told needs this. Returns until when it takes lower ones.
   */
  stretch?(candidates: Candidates, start: number, end: number, until: number): number;
}

/**
 * The versions of one package at a time, and which of them a spec takes at the moments of a question.
 *
 * A pick is the most preferred version that is published so far. So, in order of preference, each version
 * is taken from its own time until the earliest time among those before it:
 *
 *   ^1.0.0    1.2.0, in May       from May on
 *             1.1.1, in June      never, since 1.2.0 was there first
 *             1.1.0, in March     from March until May
 */
export class PickTimeline {
  readonly #columns: Columns;
  readonly #question: Question;
  readonly #rows: Uint32Array | undefined;
  readonly #picker: Picker;
  readonly #rankedSpecs = new BoundedMemo<number, RankedSpec>();
  readonly #rankedTexts = new BoundedMemo<string, RankedSpec>();
  /** These lists are used again for each package, and filled only when a spec needs them. */
  readonly #shared = makeLists();
  #filledFor = -1;
  readonly #kept = new Map<number, Lists>();
  #id = -1;
  #keeps = false;

  /** `rows` says how to name each row to a visitor, if not by its own number. */
  constructor(columns: Columns, question: Question, rows?: Uint32Array) {
    this.#columns = columns;
    this.#question = question;
    this.#rows = rows;
    this.#picker = new Picker(columns, question.pick === 'lowest' ? 'lowest' : 'npm', question.before);
  }

  /** With `keeps`, the package gets candidate lists of its own, for a walk that will come back to it. */
  open(id: number, keeps: boolean): this {
    this.#id = id;
    this.#keeps = keeps;
    return this;
  }

  rankSpec(spec: Spec): RankedSpec {
    if (spec.kind !== 'range') return rankSpec(this.#columns, spec);
    const { text } = spec;
    return (
      this.#rankedTexts.get(text) ?? this.#rankedTexts.keep(text, rankSpec(this.#columns, spec), text.length)
    );
  }

  /** The ranked spec of one of the registry's pairs, worked out once for each `code` in its `pairSpecs`. */
  rankPair(registry: Columns, pair: number, code: number): RankedSpec {
    const known = this.#rankedSpecs.get(code);
    if (known !== undefined) return known;
    const spec = registry.specOf(pair);
    return this.#rankedSpecs.keep(code, rankSpec(this.#columns, spec), 'text' in spec ? spec.text.length : 0);
  }

  take({ spec, intervals }: RankedSpec, visitor: PickVisitor): void {
    const { pick } = this.#question;
    if (spec.kind === 'tag') {
      this.#takeTag(spec, visitor);
    } else if (pick === 'highest' || pick === 'any') {
      this.#takeIntervals(intervals, pick === 'highest', visitor);
    } else {
      const row = this.#picker.pick(this.#id, spec);
      if (row >= 0) visitor.row(this.#named(row), Infinity);
    }
  }

  takeLatest(visitor: PickVisitor): void {
    visitLatestRows(this.#columns, this.#id, this.#question, (row, until) =>
      visitor.row(this.#named(row), until),
    );
  }

  #named(row: number): number {
    return this.#rows === undefined ? row : this.#rows[row];
  }

  /** Tags are rare, so this asks a picker again at each moment when the answer changed. */
  #takeTag(spec: Spec & { kind: 'tag' }, visitor: PickVisitor): void {
    const columns = this.#columns;
    const tagged = columns.taggedRow(this.#id, spec.text);
    if (tagged < 0) return;
    for (let picker = this.#picker, until = Infinity; ; picker = new Picker(columns, 'npm', until - 1)) {
      const row = picker.pick(this.#id, spec);
      if (row >= 0) visitor.row(this.#named(row), until);
      // A tag on a removed version gives nothing, but only from that version's time on.
      else if (!picker.isInTime(tagged)) return;
      until = columns.timeOf(row >= 0 ? row : tagged);
      if (until <= this.#question.since) return;
    }
  }

  #takeIntervals(intervals: readonly RankInterval[], isHighest: boolean, visitor: PickVisitor): void {
    const { releases, prereleases } = this.#findLists();
    const { since } = this.#question;
    let until = Infinity;
    for (let index = 0; index < intervals.length; index++) {
      const { low, high, isPrerelease } = intervals[index];
      const candidates = isPrerelease ? prereleases : releases;
      const { rows, ranks, times } = candidates;
      const end = candidates.find(high);
      if (end === 0 || ranks[end - 1] < low) continue;
      const isSettled = isHighest && times[end - 1] <= since;
      if (!isSettled && visitor.stretch && end > NARROW && ranks[end - 1 - NARROW] >= low) {
        until = visitor.stretch(candidates, candidates.find(low), end, until);
        if (isHighest && until <= since) return;
        continue;
      }
      for (let at = end - 1; at >= 0 && ranks[at] >= low; at--) {
        if (times[at] >= until) continue;
        visitor.row(rows[at], until);
        if (!isHighest) continue;
        until = times[at];
        if (until <= since) return;
      }
    }
  }

  #findLists(): Lists {
    const id = this.#id;
    if (this.#keeps) {
      if (!this.#kept.has(id)) this.#kept.set(id, this.#fill(makeLists()));
      return this.#kept.get(id) as Lists;
    }
    if (this.#filledFor !== id) this.#fill(this.#shared);
    this.#filledFor = id;
    return this.#shared;
  }

  #fill(lists: Lists): Lists {
    const { releases, prereleases } = lists;
    const columns = this.#columns;
    const { since, before } = this.#question;
    const [start, end] = [columns.firstRow(this.#id), columns.firstRow(this.#id + 1)];
    const ranks = columns.raw.rowRanks.read(start, end);
    const flags = columns.raw.rowFlags.read(start, end);
    const times = since !== Infinity && columns.hasTimes ? columns.raw.rowTimes.read(start, end) : undefined;
    const validCount = columns.raw.versionKeys.length;
    releases.clear(end - start);
    prereleases.clear(end - start);
    for (let at = 0, equals = 0; at < ranks.length; at++) {
      if (!(flags[at] & RowFlag.tied)) equals = 0;
      const time = times === undefined ? NO_TIME : times[at];
      if (!(flags[at] & RowFlag.listed) || time > before || ranks[at] >= validCount) continue;
      const candidates = flags[at] & RowFlag.prerelease ? prereleases : releases;
      candidates.add(this.#named(start + at), ranks[at], time, equals++ > 0);
    }
    releases.finish();
    prereleases.finish();
    return lists;
  }
}
