// Which findings a table of accepted ones takes away.

import { resolve } from 'node:path';
import { SEVERITIES } from '../advisories/about.js';
import { addToGroup } from '../npm/groups.js';
import type { Point } from '../range/order.js';
import { contains } from '../range/set.js';
import { readPoint } from '../range/version.js';
import { placeOf, printable } from '../source/errors.js';
import type { Acceptance } from './accept-table.js';
import type { Finding } from './fields.js';

/** A finding whose scope or severity is unknown may be of the worst. */
function isWithin({ versions, scope, severity }: Acceptance, finding: Finding): boolean {
  return (
    (versions === undefined || contains(versions, readPoint(finding.version) as Point)) &&
    (scope !== 'dev' || finding.scope === 'dev') &&
    SEVERITIES.indexOf(finding.severity ?? 'critical') <= SEVERITIES.indexOf(severity ?? 'critical')
  );
}

/** A row that names no package or no file has an empty text there. */
const keyOf = (id: string, name: string, path: string): string => `${id.toLowerCase()}\n${name}\n${path}`;

export class Accepted {
  readonly #rows: readonly (readonly [table: string, row: Acceptance])[];
  readonly #byKey = new Map<string, Acceptance[]>();
  readonly #used = new Set<Acceptance>();
  readonly #now = Date.now();

  constructor(rows: readonly (readonly [table: string, row: Acceptance])[]) {
    this.#rows = rows;
    for (const [, row] of rows)
      addToGroup(
        this.#byKey,
        keyOf(row.id, row.name ?? '', row.file === undefined ? '' : resolve(row.file)),
        row,
      );
  }

  #hasExpired({ until }: Acceptance): boolean {
    return until !== undefined && until[1] <= this.#now;
  }

  judge(finding: Finding): 'accepted' | 'expired' | undefined {
    if (this.#byKey.size === 0) return undefined;
    const paths = ['', resolve(finding.file)];
    const rows = [finding.id, ...finding.aliases]
      .flatMap((id) => ['', finding.name].flatMap((name) => paths.map((path) => keyOf(id, name, path))))
      .flatMap((key) => this.#byKey.get(key) ?? [])
      .filter((row) => isWithin(row, finding));
    for (const row of rows) this.#used.add(row);
    if (rows.length === 0) return undefined;
    return rows.every((row) => this.#hasExpired(row)) ? 'expired' : 'accepted';
  }

  /** Names the rows that have expired, and those that no finding has needed. */
  get notes(): string[] {
    return this.#rows.flatMap(([table, row]) => {
      const state = !this.#used.has(row)
        ? 'matches no finding'
        : this.#hasExpired(row) && `expired on ${row.until?.[0]}`;
      return state ? [printable(`${placeOf(table, row.line)}: the acceptance of ${row.id} ${state}`)] : [];
    });
  }
}
