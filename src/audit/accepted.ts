// Which findings a table of accepted ones takes away.

import { resolve } from 'node:path';
import { addToGroup } from '../npm/groups.js';
import type { Point } from '../range/order.js';
import { contains } from '../range/set.js';
import { readPoint } from '../range/version.js';
import { placeOf, printable } from '../source/errors.js';
import type { Acceptance } from './accept-table.js';
import type { Finding } from './fields.js';

function isAbout({ name, versions, file }: Acceptance, finding: Finding): boolean {
  return (
    (name === undefined || name === finding.name) &&
    (versions === undefined || contains(versions, readPoint(finding.version) as Point)) &&
    (file === undefined || resolve(file) === resolve(finding.file))
  );
}

export class Accepted {
  readonly #rows: readonly (readonly [table: string, row: Acceptance])[];
  readonly #byId = new Map<string, Acceptance[]>();
  readonly #used = new Set<Acceptance>();
  readonly #now = Date.now();

  constructor(rows: readonly (readonly [table: string, row: Acceptance])[]) {
    this.#rows = rows;
    for (const [, row] of rows) {
      const id = row.id.toLowerCase();
      addToGroup(this.#byId, id, row);
    }
  }

  #hasExpired({ until }: Acceptance): boolean {
    return until !== undefined && until[1] <= this.#now;
  }

  judge(finding: Finding): 'accepted' | 'expired' | undefined {
    if (this.#byId.size === 0) return undefined;
    const rows = [finding.id, ...finding.aliases]
      .flatMap((id) => this.#byId.get(id.toLowerCase()) ?? [])
      .filter((row) => isAbout(row, finding));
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
