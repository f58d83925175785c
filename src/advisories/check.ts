// A check that does not trust the readers. It goes through a file for itself, and compares what the text mentions
// with what came out. A reader can account for text only by giving an advisory, by leaving out an entry of another
// ecosystem, or by reporting the text as unread.

import { addToGroup } from '../npm/groups.js';
import { findMentions, findVersions, type MentionedVersion } from './mentions.js';

/** What came of reading one text. Names are in small letters. */
export class ReadingOutcome {
  /** The records of a known format, whose readers go by a schema. */
  readonly recognised = new Set<unknown>();
  /** The packages that a reader has reported unread text about. */
  readonly reported = new Set<string>();
  readonly reportedLines = new Set<number>();
  readonly #versions = new Map<string, Set<string>>();
  /** The names and the scopes that have an advisory. */
  readonly #listed = new Set<string>();
  readonly #namesAt = new Map<number, string[]>();

  /** An entry of any ecosystem, and the versions of it that are accounted for. */
  addEntry(
    names: readonly string[],
    ranges: readonly string[],
    line: number | undefined,
    isNpm: boolean,
  ): void {
    const versions = ranges.flatMap((range) =>
      range === '*' ? '*' : findVersions(`name@${range}`).map(({ version }) => version),
    );
    for (const name of names.map((each) => each.toLowerCase())) {
      const known = this.#versions.get(name) ?? new Set();
      for (const version of versions) known.add(version);
      this.#versions.set(name, known);
      if (isNpm) this.#listed.add(name).add(name.split('/')[0]);
      if (line !== undefined) addToGroup(this.#namesAt, line, name);
    }
  }

  hasEntry(name: string): boolean {
    return this.#versions.has(name);
  }

  isListed(name: string): boolean {
    return this.#listed.has(name);
  }

  covers(name: string, version: string): boolean {
    const known = this.#versions.get(name);
    return known !== undefined && (known.has(version) || known.has('*'));
  }

  namesAt(line: number): string[] | undefined {
    return this.#namesAt.get(line);
  }
}

/** A piece of a file, as the check judges it. */
export interface Passage {
  readonly text: string;
  /**
   * - `entry`: a line that gave entries. All its versions must be in them.
   * - `value`: a cell, or a value of JSON. Its versions must be in an entry of its subjects.
   * - `aside`: a value such as a fix or a description. It may give other versions of its subjects, and of no others.
   * - `prose`: text that gave nothing. Every package that it mentions is in doubt, unless it only repeats an entry.
   */
  readonly kind: 'entry' | 'value' | 'aside' | 'prose';
  /** The packages that its place in the file suggests, for the versions that have no name beside them. */
  readonly subjects: readonly string[];
  readonly line?: number;
  /** Whether it is no running prose, so that each of its words may be a name. */
  readonly isCode?: boolean;
}

const MAY_MENTION = /\d\.[\dx*]|@|\b(?:also|versions?|releases?)\b/i;
/** With these, a sentence about a listed package may say more than its entry does. */
const SAYS_MORE =
  /\b(?:all|any|every\w*|entire|whole|other|also|too|more|later|latest|newer|earlier|older|prior|since|before|after|above|below|onwards?|subsequent)\b|\/\*/i;
const OWN_VERSION = /^(?:report|advisory|list|inventory|schema|format|document|revision)$/;
const MAX_SUBJECTS = 32;

/** The packages that a passage could hide a finding about, or undefined if it is accounted for. */
export function checkPassage(
  { text, kind, subjects, isCode }: Passage,
  outcome: ReadingOutcome,
): string[] | undefined {
  const isProse = kind === 'prose';
  if (!isProse && !MAY_MENTION.test(text)) return undefined;
  const needsNames = isProse || (kind !== 'entry' && /@[\w.-]+\/|\balso\b/i.test(text));
  const { versions, names } = needsNames
    ? findMentions(text, isCode)
    : { versions: findVersions(text), names: [] };
  const around = [...subjects.slice(-MAX_SUBJECTS), ...names.slice(0, MAX_SUBJECTS)];
  const isForeign = !isProse && !subjects.some((name) => outcome.isListed(name));
  // "Worm 2.0" is a title.
  const isTitle = /^\W*\p{Lu}\S* \d/u.test(text) && !/\.\s*$/.test(text);
  // In "Leak before 1.0.2", the first word is no name.
  const opening = /^\p{Lu}\p{Ll}+(?= [a-z]{2})/u.exec(text)?.[0].toLowerCase();

  const isAccountedFor = ({ version, isShort, names: beside }: MentionedVersion): boolean => {
    const covers = (name: string): boolean => outcome.covers(name, version);
    if (isShort && (!isProse || isTitle || beside.length === 0)) return true;
    if (isForeign && subjects.some(covers)) return true;
    if (kind === 'entry') return beside.some(covers) || around.some(covers);
    if (beside.length === 0) return kind === 'aside' || around.some(covers);
    return (
      covers(beside[0]) ||
      OWN_VERSION.test(beside[0]) ||
      (kind === 'aside' && (subjects.includes(beside[0]) || beside[0] === opening))
    );
  };
  const strays = versions.filter((version) => !isAccountedFor(version));
  const packages = new Set([...new Set(strays.map((stray) => stray.names))].flat());
  // In a cell, the word beside a version may be any word, so the row's own package is in doubt too.
  if (
    kind !== 'aside' &&
    strays.some(({ names: [name] }) => name === undefined || (!isProse && !outcome.hasEntry(name)))
  )
    for (const name of around) packages.add(name);

  const saysMore = isProse && (strays.length > 0 || SAYS_MORE.test(text));
  // "nib 3.0.1 and later" repeats an entry, and goes beyond it.
  if (saysMore)
    for (const {
      names: [name],
    } of versions)
      if (outcome.isListed(name)) packages.add(name);
  const isAlso = /\balso\b/i.test(text);
  for (const name of names) {
    const counts = isProse || isAlso || name.includes('/');
    if (counts && (saysMore || !outcome.isListed(name))) packages.add(name);
  }
  return strays.length > 0 || packages.size > 0 ? [...packages] : undefined;
}
