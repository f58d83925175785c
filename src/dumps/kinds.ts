// The words that tables have for kinds of dependency, and for yes and no.

import { type Field, Kind } from '../kernel/rows.js';

const WORDS: readonly (readonly [RegExp, number])[] = [
  [/^(?:|prod|production|runtime|normal|regular|default|required|direct)$/, Kind.prod],
  [/^(?:dev|development|test)$/, Kind.dev],
  [/^peer$/, Kind.peer],
  [/^(?:opt|optional)$/, Kind.optional],
  [/^(?:peeroptional|optionalpeer)$/, Kind.optionalPeer],
];

/** One of `Kind`, or undefined. `devDependencies` is `dev`, and an empty cell is an ordinary dependency. */
export function parseKindCell(cell: string): number | undefined {
  const word = cell.toLowerCase().replace(/[\s_-]|dependenc(?:y|ies)$|^null$/g, '');
  return WORDS.find(([pattern]) => pattern.test(word))?.[1];
}

/** A column headed `type` may hold ecosystems or kinds of dependency. Gives the one whose cells must say which, or -1. */
export function kindColumnByContent(columns: readonly (Field | undefined)[]): number {
  return columns.includes('spec') && !columns.includes('kind') ? columns.indexOf('platform') : -1;
}

export function holdsKinds(cells: readonly string[]): boolean {
  const filled = cells.filter(Boolean);
  return filled.length > 0 && filled.every((cell) => parseKindCell(cell) !== undefined);
}

/** A deprecation may be a message, so anything counts as yes that is not a way to say no. */
export function isYes(cell: string): boolean {
  return !/^(?:|false|f|no|n|0|null|none|na|nan|\\N)$/i.test(cell.trim());
}
