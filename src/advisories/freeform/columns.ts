// Which cells of a row hold its package and its bad versions. Values decide, and headings break ties.

import { splitWords } from '../../dumps/headings.js';
import { classifyEcosystem } from '../../npm/ecosystem.js';
import { parseSeverityWord } from '../about.js';
import type { AdvisoryCollector } from '../collector.js';
import { isName, type ListEntry, parseEntries } from '../entry.js';
import { classifyHeading, type HeadingRole } from '../headings.js';
import { startsAsVersions } from '../versions.js';

export interface HeadedColumn {
  readonly heading: string;
  readonly role: HeadingRole;
  /** Whether a flag gave it its role. */
  readonly isChosen?: boolean;
}

export interface HeadedCell extends HeadedColumn {
  /** None is empty. A list in JSON gives several. */
  readonly texts: readonly string[];
}

const FLAGS = [
  ['nameColumn', 'package'],
  ['rangeColumn', 'bad'],
  ['idColumn', 'id'],
] as const;

/** The flags choose by a heading, or in a table by a number. */
export function assignRoles(
  headings: readonly string[],
  found: AdvisoryCollector,
  hasNumbers: boolean,
): HeadedColumn[] {
  const columns = headings.map((heading): HeadedColumn => ({ heading, role: classifyHeading(heading) }));
  for (const [flag, role] of FLAGS) {
    const chosen = found.options[flag];
    if (chosen === undefined) continue;
    const byNumber = hasNumbers && /^\d+$/.test(chosen) && !headings.includes(chosen);
    const isIt = (heading: string, index: number): boolean =>
      byNumber
        ? index + 1 === Number(chosen)
        : heading === chosen || (heading !== '' && splitWords(heading) === splitWords(chosen));
    for (const [index, heading] of headings.entries())
      if (isIt(heading, index)) columns[index] = { heading, role, isChosen: true };
    if (headings.some(isIt)) found.unmatchedOptions.delete(flag);
  }
  return columns;
}

const ID = /^(?:[A-Z][A-Z\d]*-[\w-]+|[A-Z]*\d+|[A-Z])$/;
export const looksLikeId = (text: string): boolean => ID.test(text);

/** Valid names that are likelier to be something else, unless a heading says that they are names. */
export const isOtherThing = (text: string): boolean =>
  ID.test(text) ||
  /^(?:\d{4}-\d\d-\d\d|[\da-f]{32,}$|[\da-f]{8}(?:-[\da-f]{4}){3}-|[A-Z][a-z]*$|[^a-z]*$)/.test(text) ||
  parseSeverityWord(text) !== undefined ||
  text === 'npm';

/** The entries that a cell of names gives. They have versions only if those are attached. */
export function parseNames(text: string): ListEntry[] | undefined {
  const [, bare = text, mark = ''] = /^(\S+) +\((\w+)\)$/.exec(text) ?? [];
  const names = bare.split(/\s*[,\n]\s*/);
  if (names.every(isName)) return [{ names, versions: [], ecosystem: classifyEcosystem(mark) }];
  const entries = text.split('\n').map((line) => (/^pkg:|\S@/.test(line) ? parseEntries(line) : undefined));
  return entries.every((each) => each !== undefined) ? entries.flat() : undefined;
}

export const withRole = (cells: readonly HeadedCell[], ...roles: HeadingRole[]): HeadedCell[] =>
  cells.filter(({ role }) => roles.includes(role));
const firstWithAny = (...choices: HeadedCell[][]): HeadedCell[] =>
  choices.find((each) => each.length > 0) ?? [];
export const looksLikeEntry = (text: string): boolean => /^pkg:|\S@(?:v?\d+\.\d|[<>^~*])/.test(text);

/** Several only where nothing tells them apart. With `mayGuess`, any cell that could be a name is a candidate. */
export function chooseNames(cells: readonly HeadedCell[], mayGuess: boolean, hasKey: boolean): HeadedCell[] {
  const filled = cells.filter(({ texts }) => texts.length > 0);
  const named = filled.filter(({ texts }) => texts.every(parseNames));
  const plain = named.filter(({ texts }) => !texts.some(isOtherThing));
  const guesses = mayGuess ? withRole(plain, 'unknown') : [];
  return firstWithAny(
    withRole(filled, 'package').filter(({ isChosen }) => isChosen),
    withRole(named, 'package'),
    withRole(hasKey ? plain : named, 'name'),
    withRole(named, 'unknown', 'bad', 'version').filter(({ texts }) => texts.some(looksLikeEntry)),
    withRole(filled, 'package'),
    guesses.filter(({ texts }) => texts[0].startsWith('@')),
    guesses,
    mayGuess && !hasKey ? withRole(filled, 'name') : [],
  );
}

/** The cells whose versions are bad, and those that may be and are left out. */
export function chooseVersions(
  cells: readonly HeadedCell[],
  mayGuess: boolean,
): [bad: HeadedCell[], doubtful: HeadedCell[]] {
  const holding = cells.filter(({ texts }) => texts.some(startsAsVersions));
  const chosen = withRole(cells, 'bad').filter(({ isChosen }) => isChosen);
  // Beside a fix or a bound, versions under an unknown heading may be where the fault began.
  const others = withRole(holding, 'unknown', 'bound', 'fixed');
  const bad = firstWithAny(
    chosen,
    withRole(holding, 'bad'),
    withRole(cells, 'bad').filter(({ heading }) => /vers|range|release/i.test(heading)),
    withRole(holding, 'version'),
    mayGuess && others.length === 1 ? withRole(others, 'unknown') : [],
    withRole(cells, 'version', 'bad'),
  );
  const rivals = chosen.length > 0 ? withRole(holding, 'bad') : withRole(holding, 'unknown', 'bound');
  return [bad, rivals.filter((cell) => !bad.includes(cell))];
}
