// The releases that a project could install: those in the registry data, or else those that the advisories name as fixed.

import type { Editor, MinimumAge } from '../../managers/commands.js';
import { hasVersion, parseSelector } from '../../managers/overrides.js';
import { readSpec, type Spec } from '../../npm/spec.js';
import { comparePoints } from '../../range/order.js';
import { contains, fromSpan, intersect, overlaps } from '../../range/set.js';
import type { Known, Records } from '../fixes.js';
import type { Need, Published } from '../published.js';

export type Ages = Pick<Editor, 'minimumAge' | 'possibleAge'>;

const AT_ANY_TIME = Infinity;

export class Supply {
  readonly records: Records;
  readonly #published: Published | undefined;
  readonly #age: MinimumAge | undefined;
  readonly #before: number;
  /** The manager may, or may not, pass over what was published after this. */
  readonly #perhapsBefore: number;
  readonly #specs = new Map<string, Spec>();
  readonly #lists = new Map<string, readonly Known[]>();
  readonly #picks = new Map<string, readonly Known[]>();

  constructor(
    records: Records,
    published: Published | undefined,
    { minimumAge: age, possibleAge = 0 }: Ages,
  ) {
    this.records = records;
    this.#published = published;
    this.#age = age;
    this.#before = age && published?.hasTimes ? Date.now() - age.milliseconds : AT_ANY_TIME;
    this.#perhapsBefore = possibleAge > 0 && published?.hasTimes ? Date.now() - possibleAge : AT_ANY_TIME;
  }

  readSpec(text: string): Spec {
    const spec = this.#specs.get(text) ?? readSpec(text);
    this.#specs.set(text, spec);
    return spec;
  }

  admits(text: string | undefined, { point }: Known): boolean {
    const spec = text === undefined ? undefined : this.readSpec(text);
    return spec?.kind === 'range' && contains(spec.versions, point);
  }

  /** Undefined if the data lacks the package. */
  #dataOn(name: string): Published | undefined {
    return this.#published?.list(name).length ? this.#published : undefined;
  }

  /** The ranges of the package's versions that need not be old. */
  #findExemptions(name: string): (string | undefined)[] {
    const fits = (glob: string): boolean =>
      glob.includes('*')
        ? name.startsWith(glob.split('*')[0]) && name.endsWith(glob.split('*').at(-1) ?? '')
        : glob === name;
    return (this.#age?.exempt ?? [])
      .map(parseSelector)
      .flatMap((each) => (fits(each.name) ? [each.range] : []));
  }

  /** The versions that are old enough, ascending. */
  list(name: string): readonly Known[] {
    let list = this.#lists.get(name);
    if (list === undefined) {
      const exempt = this.#findExemptions(name);
      list =
        this.#dataOn(name)
          ?.list(name)
          .filter(
            ({ text, time }) => time <= this.#before || exempt.some((range) => hasVersion(range, text)),
          ) ?? this.records.of(name).named;
      this.#lists.set(name, list);
    }
    return list;
  }

  /**
   * What a package manager may take for the spec: the highest match, or the `latest` tag if it prefers that. It is
   * empty if nothing matches, or if that cannot be told.
   */
  pick(name: string, text: string, locked: readonly Known[] = []): readonly Known[] {
    const key = `${name} ${text}`;
    const picks = this.#picks.get(key) ?? this.#pick(name, text);
    this.#picks.set(key, picks);
    if (picks.length === 0 || this.#dataOn(name)) return picks;
    // The advisories name only some versions, and the lockfile may know of a later one.
    const later = locked.filter(
      (each) => this.admits(text, each) && comparePoints(each.point, picks[0].point) > 0,
    );
    return later.length > 0 ? later : picks;
  }

  #pick(name: string, text: string): readonly Known[] {
    const spec = this.readSpec(text);
    const list = this.list(name);
    const highest = list.findLast((known) => this.admits(text, known));
    const data = this.#dataOn(name);
    if (data) {
      const before = this.#findExemptions(name).includes(undefined) ? AT_ANY_TIME : this.#before;
      const preferred = [before, Math.min(before, this.#perhapsBefore)].map((moment) =>
        data.pick(name, text, moment),
      );
      return list.filter((known) => known === highest || preferred.includes(known.text));
    }
    if (!highest || spec.kind !== 'range') return [];
    // The real pick is this version or a later one, so no advisory may cover any of those.
    const later = intersect([spec.versions, fromSpan(highest.point, undefined)]);
    return this.records.of(name).entries.some(({ versions }) => overlaps(versions, later)) ? [] : [highest];
  }

  /** Undefined if the data does not have the release's dependencies. */
  needsOf(name: string, version: string): readonly Need[] | undefined {
    return this.#published?.needsOf(name, version);
  }

  /** For a lockfile that records no ranges. */
  findSpec(name: string, version: string, dependency: string): string | undefined {
    return this.#published?.findSpec([name, version], dependency);
  }
}
