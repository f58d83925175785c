// Which versions would end a finding.

import type { DescribedAdvisory } from '../advisories/about.js';
import { EVERY_PACKAGE, groupByPackage } from '../npm/advisory.js';
import { getOrAdd, groupBy } from '../npm/groups.js';
import { comparePoints, type Point } from '../range/order.js';
import { contains, toSpans, unite, type VersionSet } from '../range/set.js';
import { findOnlyVersion } from '../range/set-text.js';
import { readPoint } from '../range/version.js';

/** All the rows of one advisory on one package. */
export interface Entry {
  readonly id: string;
  readonly versions: VersionSet;
  readonly rows: readonly DescribedAdvisory[];
}

export interface Known {
  readonly text: string;
  readonly point: Point;
}

const BOUND = /(<=?|[>=^~]*)\s*v?(\d+)(?:\.(\d+))?(?:\.(\d+))?(-[\w.-]+)?(?![\w.*])/g;

/** The versions in a range that follow an operator that `isWanted`. `<2` and `<2.0.0-0` both name 2.0.0. */
function findBounds(range: string, isWanted: (operator: string) => boolean): string[] {
  return [...range.replace(/\+[\w.-]+/g, '').matchAll(BOUND)]
    .filter(([, operator]) => isWanted(operator))
    .map(
      ([, , major, minor = 0, patch = 0, rest = '']) =>
        `${major}.${minor}.${patch}${rest === '-0' ? '' : rest}`,
    );
}

function toKnown(texts: Iterable<string>): Known[] {
  return [...new Set(texts)].flatMap((text) => {
    const point = readPoint(text);
    return point ? [{ text, point }] : [];
  });
}

const isExact = ({ versions }: Entry): boolean => toSpans(versions).every(findOnlyVersion);

/** The advisories on one package. */
export class PackageRecord {
  readonly entries: readonly Entry[];
  /** The versions that they name as fixed, or as the bound of a `<`, ascending. */
  readonly named: readonly Known[];

  constructor(advisories: readonly DescribedAdvisory[]) {
    const byId = groupBy(advisories, ({ id }) => id);
    this.entries = [...byId].map(([id, rows]) => ({
      id,
      rows,
      versions: unite(rows.map((row) => row.versions)),
    }));
    this.named = toKnown(
      advisories.flatMap(({ range = '', about }) => [
        ...findBounds(range, (operator) => operator === '<'),
        ...(about?.fixed ?? []).flatMap((text) => findBounds(text, (operator) => operator[0] !== '<')),
      ]),
    ).sort((a, b) => comparePoints(a.point, b.point));
  }

  /** Whether the version is malware, or an advisory lists it among exact versions, as lists of malware do. */
  isMalicious(point: Point): boolean {
    return this.entries.some(
      (entry) =>
        contains(entry.versions, point) &&
        (isExact(entry) || entry.rows.some(({ about }) => about?.isMalware)),
    );
  }

  /** The best first: the lowest above the locked one, or for a bad release with none above, the highest below. */
  findFixes(entry: Entry, locked: Point, published: readonly Known[]): Known[] {
    const barred = this.entries.filter((each) => each === entry || !contains(each.versions, locked));
    const usable = published.filter(({ point }) => point.prerelease === '' || locked.prerelease !== '');
    const clean = [...this.named, ...usable]
      .filter(({ point }) => !barred.some(({ versions }) => contains(versions, point)))
      .sort((a, b) => comparePoints(a.point, b.point));
    const above = clean.filter(({ point }) => comparePoints(point, locked) > 0);
    return above.length > 0 || !isExact(entry) ? above : clean.reverse();
  }
}

/** The advisories on every package. */
export class Records {
  readonly #byName: ReadonlyMap<string, readonly DescribedAdvisory[]>;
  readonly #records = new Map<string, PackageRecord>();

  constructor(advisories: readonly DescribedAdvisory[]) {
    this.#byName = groupByPackage(advisories);
  }

  of(name: string): PackageRecord {
    const list = () => [...new Set([name, EVERY_PACKAGE])].flatMap((each) => this.#byName.get(each) ?? []);
    return getOrAdd(this.#records, name, () => new PackageRecord(list()));
  }

  covers(name: string, point: Point): boolean {
    const isNamed = this.#byName.has(name) || this.#byName.has(EVERY_PACKAGE);
    return isNamed && this.of(name).entries.some(({ versions }) => contains(versions, point));
  }
}
