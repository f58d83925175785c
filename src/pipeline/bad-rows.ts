// Rows that take no part in an answer. They are counted, and the first few are named.

import type { Batch } from '../kernel/batch.js';
import { RowType } from '../kernel/rows.js';
import { isPackageName } from '../npm/spec.js';
import { clipped, counted, placeOf, printable, quoted } from '../source/errors.js';
import type { Unread } from '../source/unread.js';

export const MAX_EXAMPLES = 5;

/** How the closing warning counts each kind. `strict` is a version that only loose mode accepts. */
const KINDS = {
  version: ['row with an invalid version', 'rows with invalid versions'],
  strict: undefined,
  nameless: ['row with no package name', 'rows with no package name'],
  edges: ['unreadable list of dependencies', 'unreadable lists of dependencies'],
  nesting: ['list of packages inside a row', 'lists of packages inside rows'],
  time: ['row with an unreadable time', 'rows with unreadable times'],
  kind: ['edge of an unknown kind', 'edges of unknown kinds'],
} as const;

export type BadKind = keyof typeof KINDS;
export type BadCounts = Record<BadKind, number>;

export interface BadRow {
  readonly kind: BadKind;
  /** Counted from 0 at the start of the chunk. */
  readonly line: number;
  readonly name: string;
  readonly version: string;
  /** The time, kind or key that could not be read. */
  readonly detail: string;
}

export function noBadRows(): BadCounts {
  return { version: 0, strict: 0, nameless: 0, edges: 0, nesting: 0, time: 0, kind: 0 };
}

export function totalOf(counts: BadCounts): number {
  return Object.values(counts).reduce((sum, count) => sum + count);
}

const FAULT_TYPES: Readonly<Record<number, BadKind>> = {
  [RowType.badEdges]: 'edges',
  [RowType.badNesting]: 'nesting',
  [RowType.badTime]: 'time',
  [RowType.badKind]: 'kind',
};

/** Why a row that is known to be bad is so. */
export function classifyBadRow(batch: Batch, row: number, loose: boolean): BadKind {
  const fault = FAULT_TYPES[batch.typeOf(row)];
  if (fault) return fault;
  return batch.hasVersion(row, loose) ? 'nameless' : batch.hasVersion(row, true) ? 'strict' : 'version';
}

export function makeBadRow(batch: Batch, row: number, kind: BadKind, line: number): BadRow {
  const detail = kind === 'time' || kind === 'kind' ? kind : kind === 'nesting' ? 'fault' : undefined;
  return {
    kind,
    line,
    name: clipped(batch.textOf(row, 'name') ?? ''),
    version: clipped(batch.textOf(row, kind === 'edges' ? 'fault' : 'version') ?? ''),
    detail: clipped((detail && batch.textOf(row, detail)) ?? ''),
  };
}

export function describeBadRow({ kind, name, version, detail }: BadRow): string {
  const of = name === '' ? '' : ` of ${quoted(name)}`;
  const at = version === '' ? '' : ` at ${quoted(version)}`;
  switch (kind) {
    case 'edges':
      return at === ''
        ? `the record${of} lists no dependency`
        : `the dependencies${of}${at} are not an object`;
    case 'nesting':
      return `the row${of} holds more packages under ${printable(detail.replace(/[\s:]+$/, ''))}, which are not read; give the lockfile, or one row for each package`;
    case 'time':
      return `the time ${quoted(detail)}${of}${at} is not ISO 8601, such as 2025-09-08T13:12:39Z`;
    case 'kind':
      return `the kind ${quoted(detail)} of a dependency${of}${at} is none of prod, dev, peer and optional`;
    case 'nameless':
      return name === ''
        ? `version ${quoted(version)} has no package name`
        : `${quoted(name)} is not a package name`;
    default:
      if (version === '') return `the row${of} has no version`;
      return `version ${quoted(version)}${of} is not valid${kind === 'strict' ? '; --loose would accept it' : ''}`;
  }
}

/** The only package about which the row could hide a finding, or the empty text if it could be about any. */
export function packageOf({ kind, name }: BadRow): string {
  return (kind === 'version' || kind === 'strict') && isPackageName(name) ? name : '';
}

/** The count for a whole run. */
export class BadRows {
  readonly #counts = noBadRows();
  readonly #examples: string[] = [];
  /** The first example for each `packageOf`. In a check, the examples include one for every package. */
  readonly #firsts = new Map<string, () => Unread>();

  get count(): number {
    return totalOf(this.#counts);
  }

  /** Whether any row was bad for its time. */
  get hasTimes(): boolean {
    return this.#counts.time > 0;
  }

  add(
    counts: BadCounts,
    examples: readonly BadRow[],
    file: string,
    lineOf: (row: BadRow) => number | undefined,
  ): void {
    for (const kind of Object.keys(counts) as BadKind[]) this.#counts[kind] += counts[kind];
    for (const row of examples.slice(0, MAX_EXAMPLES - this.#examples.length)) {
      this.#examples.push(`${printable(placeOf(file, lineOf(row)))}: ${describeBadRow(row)}`);
    }
    for (const row of examples) {
      const describe = (): Unread => ({ source: file, line: lineOf(row), reason: describeBadRow(row) });
      if (!this.#firsts.has(packageOf(row))) this.#firsts.set(packageOf(row), describe);
    }
  }

  /** The same where every bad row is at hand. */
  addEach(rows: readonly BadRow[], file: string, lineOf: (row: BadRow) => number | undefined): void {
    const counts = noBadRows();
    for (const { kind } of rows) counts[kind]++;
    this.add(counts, rows, file, lineOf);
  }

  /** One bad row for each package that is sought, and one of those that could be about any. */
  listHiding(isSought: (name: string) => boolean): Unread[] {
    return [...this.#firsts].flatMap(([name, describe]) => (name === '' || isSought(name) ? describe() : []));
  }

  /** The closing warning, if there is cause for one. */
  get warning(): string | undefined {
    if (this.count === 0) return undefined;
    const { strict } = this.#counts;
    const parts = Object.entries(KINDS).flatMap(([kind, words]) => {
      const count = this.#counts[kind as BadKind] + (kind === 'version' ? strict : 0);
      return words && count > 0 ? counted(count, words[0], words[1]) : [];
    });
    const hint = strict > 0 ? `; --loose would accept ${strict}` : '';
    const more = this.count > this.#examples.length ? [`and ${this.count - this.#examples.length} more`] : [];
    return [`skipped ${parts.join(' and ')}${hint}`, ...this.#examples, ...more].join('\n  ');
  }
}
