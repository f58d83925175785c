// The findings that the lockfiles had in an earlier commit, against which today's are new, old or fixed.

import { type Advisory, EVERY_PACKAGE, groupByPackage } from '../../npm/advisory.js';
import type { Point } from '../../range/order.js';
import { contains } from '../../range/set.js';
import { readPoint } from '../../range/version.js';
import type { Exposure } from '../exposure.js';
import type { Finding } from '../fields.js';

/** What one lockfile had of one advisory on one package. */
interface Earlier {
  /** How many findings, which is one for each covered version. */
  count: number;
  /** Whether any of them counted as production. */
  isProd: boolean;
  isStillFound: boolean;
}

export class Baseline {
  readonly #byName: ReadonlyMap<string, readonly Advisory[]>;
  /** By today's name of the file, and then by the package and the advisory. */
  readonly #files = new Map<string, Map<string, Earlier>>();
  #inDeleted = 0;

  constructor(advisories: readonly Advisory[]) {
    this.#byName = groupByPackage(advisories);
  }

  #listIds({ name, version }: Exposure): Set<string> {
    const point = readPoint(version) as Point;
    const advisories = [name, EVERY_PACKAGE].flatMap((each) => this.#byName.get(each) ?? []);
    return new Set(advisories.filter(({ versions }) => contains(versions, point)).map(({ id }) => id));
  }

  /** An unknown scope counts as production, unless it may be unknown only because the earlier files had gaps. */
  add(file: string, exposures: readonly Exposure[], hasGaps: boolean): void {
    const findings = new Map<string, Earlier>();
    for (const exposure of exposures) {
      for (const id of this.#listIds(exposure)) {
        const key = `${exposure.name} ${id}`;
        const earlier = findings.get(key) ?? { count: 0, isProd: false, isStillFound: false };
        earlier.count++;
        earlier.isProd ||= exposure.scope === 'prod' || (exposure.scope === undefined && !hasGaps);
        findings.set(key, earlier);
      }
    }
    this.#files.set(file, findings);
  }

  /** For a lockfile that is no longer there. */
  addDeleted(exposures: readonly Exposure[]): void {
    for (const exposure of exposures) this.#inDeleted += this.#listIds(exposure).size;
  }

  /** Whether one of today's findings is old. Ask about every one, listed or not, so that none passes for fixed. */
  has({ file, id, name, scope }: Finding): boolean {
    const earlier = this.#files.get(file)?.get(`${name} ${id}`);
    if (earlier === undefined) return false;
    earlier.isStillFound = true;
    return earlier.isProd || scope === 'dev';
  }

  /** The earlier findings that have gone. A file that could not be read today has fixed nothing. */
  countFixed(isRead: (file: string) => boolean): number {
    return [...this.#files]
      .flatMap(([file, findings]) => (isRead(file) ? [...findings.values()] : []))
      .reduce((sum, { count, isStillFound }) => sum + (isStillFound ? 0 : count), this.#inDeleted);
  }
}
