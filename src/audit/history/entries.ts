// Most commits change a few entries of a large lockfile. If none of those can be about a package that is sought, the
// lockfile has the same covered versions as before, and need not be parsed.
//
// That rests on one fact: an entry spells the name of what it installs, in its key, its `name`, its alias or its address.
// So the text is cut into entries by their indentation, and those that differ are searched for the names. Whatever could
// spell a name in another way, or change how the other entries are read, calls for a parse.

import { EVERY_PACKAGE } from '../../npm/advisory.js';
import { groupBy } from '../../npm/groups.js';
import { isRecord } from '../../source/json.js';

interface Layout {
  /** Matches the line break before each entry of this text. */
  findBoundary(text: string): RegExp;
  /** Whether a piece of the text is one whole entry, with no heading of a section in it. */
  isEntry(piece: string, pieces: readonly string[]): boolean;
}

/** In JSON, indentation proves nothing. And of two entries with one key, the later hides the earlier. */
function isJsonEntry(piece: string, pieces: readonly string[]): boolean {
  try {
    const values = Object.values(JSON.parse(`{${piece}"\\n":0}`));
    const key = piece.slice(0, piece.indexOf(':') + 1);
    const isOnly = pieces.filter((each) => each.startsWith(key)).length === 1;
    return values.length === 2 && (isRecord(values[0]) || Array.isArray(values[0])) && isOnly;
  } catch {
    return false;
  }
}

/** Entries lie two levels deep. npm indents its lockfile as the project's package.json is indented. */
const JSON_LAYOUT: Layout = {
  findBoundary: (text) =>
    new RegExp(String.raw`\n(?=${(/\n([ \t]{1,8})/.exec(text)?.[1] ?? '  ').repeat(2)}")`),
  isEntry: isJsonEntry,
};

/** The pattern matches a key with nothing after it, and then only lines that are empty or deeper. */
const inYaml = (boundary: RegExp, entry: RegExp): Layout => ({
  findBoundary: () => boundary,
  isEntry: (piece) => entry.test(piece),
});

const LAYOUTS = new Map([
  ['package-lock.json', JSON_LAYOUT],
  ['npm-shrinkwrap.json', JSON_LAYOUT],
  ['bun.lock', JSON_LAYOUT],
  ['yarn.lock', inYaml(/\n(?=\S)/, /^.*@.*:(?:\r?\n(?: {2}.*)?)*\r?$/)],
  ['pnpm-lock.yaml', inYaml(/\n(?= {2}\S)/, /^.*:(?: \{\})?(?:\r?\n(?: {4}.*)?)*\r?$/)],
]);

/** A smaller file is parsed about as fast, and parsing also shows whether it lacks an entry. */
const MIN_BYTES = 2 ** 15;
/** A larger file is not kept in memory for a comparison. */
const MAX_BYTES = 2 ** 24;
/** If more entries than this differ, one of them is likely to call for a parse anyway. */
const MAX_CHANGES = 200;

/** What is not plain ASCII, an escape of JSON or of an address, an anchor or alias of YAML, or a bundle of unseen packages. */
const OPAQUE = /[^\t\n\r -~]|[\\%]|[\s[{,][*&][^\s"'*&]|bundled?(?:Dependencies|")|inBundle/;
const WORD = /[\w.-]+/g;

/** A lockfile's text, cut into pieces. The first has the top of the file, and each other one starts with an entry. */
export interface Entries {
  readonly layout: Layout;
  readonly pieces: readonly string[];
}

/** Undefined if a file of this name and size is always parsed. */
export function cutEntries(name: string, content: Buffer): Entries | undefined {
  const layout = LAYOUTS.get(name);
  if (layout === undefined || content.length < MIN_BYTES || content.length > MAX_BYTES) return undefined;
  const text = content.toString('latin1');
  return { layout, pieces: text.split(layout.findBoundary(text)) };
}

/** The pieces that only the first list has, and those that only the second has. Undefined if there are many. */
function compare(before: readonly string[], after: readonly string[]): [string[], string[]] | undefined {
  const [removed, added]: string[][] = [[], []];
  let next = 0;
  for (const piece of after) {
    const place = before.indexOf(piece, next);
    if (removed.length + added.length + Math.max(place - next, 0) > MAX_CHANGES) return undefined;
    if (place < 0) added.push(piece);
    else for (; next <= place; next++) if (next < place) removed.push(before[next]);
  }
  return [removed.concat(before.slice(next)), added];
}

/** Tells whether a text may spell one of the names, in any letter case: it has every word of that name. */
function compileNames(names: readonly string[]): (text: string) => boolean {
  const wordsOf = (text: string): string[] => text.toLowerCase().match(WORD) ?? [];
  const byFirstWord = groupBy(names.map(wordsOf), (words) => words.at(0));
  if (names.includes(EVERY_PACKAGE) || byFirstWord.has(undefined)) return () => true;
  return (text) => {
    const words = new Set(wordsOf(text));
    return [...words].some((first) =>
      byFirstWord.get(first)?.some((name) => name.every((word) => words.has(word))),
    );
  };
}

/**
 * Gives a function that tells whether two revisions of a lockfile surely lock the same versions of these packages. A name
 * may also be a scope.
 */
export function makeLocksTheSame(names: readonly string[]): (before: Entries, after: Entries) => boolean {
  const maySpellName = compileNames(names);
  const isHarmless = (piece: string, { layout, pieces }: Entries): boolean =>
    !OPAQUE.test(piece) && !maySpellName(piece) && layout.isEntry(piece, pieces);
  return (before, after) => {
    // A file that was cut off does not end as it did.
    if ([0, -1].some((end) => before.pieces.at(end) !== after.pieces.at(end))) return false;
    const changes = compare(before.pieces, after.pieces);
    if (changes === undefined) return false;
    const [removed, added] = changes;
    return (
      removed.every((piece) => isHarmless(piece, before)) && added.every((piece) => isHarmless(piece, after))
    );
  };
}
