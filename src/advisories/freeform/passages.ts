// Cuts a text, or a value of JSON or YAML, into the passages that the check judges.

import { splitWords } from '../../dumps/headings.js';
import { isRecord } from '../../source/json.js';
import type { Passage, ReadingOutcome } from '../check.js';
import { isName } from '../entry.js';
import { classifyHeading, type HeadingRole, isPhrase, mentionsPackage } from '../headings.js';
import { findMentions, listPackages, listWords } from '../mentions.js';
import { startsAsVersions } from '../versions.js';
import { BULLET, isComment, type TableRow, type TextBlock, type TextLine } from './blocks.js';

const MAY_BE_BAD: readonly HeadingRole[] = ['unknown', 'package', 'name', 'bad', 'bound'];
/** The kinds of row, in a list of indicators, that are about no package. */
const INDICATOR =
  /^(?:\w+ )?(?:domain|host(?:name)?|ip(?:v)?|address|url|file(?:name)?|path|hash|sha|md|email|wallet)\b/;
/** The only keys that are taken at their word when they say that a whole collection is good. */
const SAFE_LIST =
  /^(?:known )?(?:safe|clean|good|unaffected|benign|allowed|fixed|patched)(?: (?:versions?|packages?|releases?))?$/;
const ABOUT_FILE = /^(?:meta(?:data)?|info|tool|generator|scanner|schema)$/;
/** A shorter line was ended on purpose, and not by wrapping. */
const MIN_WRAPPED_LENGTH = 40;

/** Whether a heading says that its versions are not the bad ones. A bare "version" does so beside one that has those. */
function isAside(heading: string, headings: readonly string[], rangeColumn: string | undefined): boolean {
  const role = classifyHeading(heading);
  if (rangeColumn !== undefined && (role === 'unknown' || role === 'version')) return true;
  if (role === 'version') return headings.some((each) => classifyHeading(each) === 'bad');
  return !MAY_BE_BAD.includes(role);
}

function* cutRow(
  row: TableRow,
  headings: readonly string[],
  asides: boolean[],
  outcome: ReadingOutcome,
): Generator<Passage> {
  const { number: line, text, cells } = row;
  const subjects = outcome.namesAt(line);
  if (!Array.isArray(cells)) {
    yield { text, kind: 'prose', subjects: [], line };
  } else if (subjects) {
    const isForeign = !subjects.some((name) => outcome.isListed(name));
    for (const [index, text] of cells.entries())
      yield { text, kind: isForeign || asides[index] ? 'aside' : 'value', subjects, line };
  } else {
    const isKind = (index: number): boolean =>
      /^(?:type|ecosystem)$/.test(classifyHeading(headings[index] ?? ''));
    const rest = cells.filter((_, index) => !isKind(index));
    if (cells.some((cell, index) => isKind(index) && INDICATOR.test(splitWords(cell))))
      yield { text: rest.join(' ; '), kind: 'value', subjects: [], line };
    else
      yield {
        text: rest.map((cell) => (isName(cell) ? `"${cell}"` : cell)).join(', '),
        kind: 'prose',
        subjects: [],
        line,
      };
  }
}

/** Without comments, and with the lines of a wrapped sentence joined. */
function joinWrapped(lines: readonly TextLine[], outcome: ReadingOutcome): TextLine[] {
  const joined: TextLine[] = [];
  let isOpen = false;
  for (const line of lines) {
    const { number, text } = line;
    const isEntry = outcome.namesAt(number) !== undefined;
    const last = joined.length - 1;
    if (isComment(text) && !/^\s*##+ /.test(text)) continue;
    if (isOpen && !isEntry && !BULLET.test(text))
      joined[last] = { ...joined[last], text: `${joined[last].text} ${text}` };
    else joined.push(line);
    isOpen = !isEntry && !line.isCode && text.length >= MIN_WRAPPED_LENGTH && !/[.:!?]\s*$|^\s*#/.test(text);
  }
  return joined;
}

export function* cutText(
  blocks: readonly TextBlock[],
  outcome: ReadingOutcome,
  rangeColumn: string | undefined,
): Generator<Passage> {
  /** The packages that were named last, which a version with no name is likely to be about. */
  let subjects: readonly string[] = [];
  for (const block of blocks) {
    if (block.kind === 'table') {
      const { header, headings, rows } = block;
      const asides = headings.map((heading) => isAside(heading, headings, rangeColumn));
      yield { text: header.text, kind: 'value', subjects: [], line: header.number };
      for (const row of rows) yield* cutRow(row, headings, asides, outcome);
      continue;
    }
    for (const { number: line, text: raw, isCode } of joinWrapped(block.lines, outcome)) {
      const text = raw.replace(BULLET, '').trim();
      const names = outcome.namesAt(line);
      const [, label, value] = /^\W*(\p{Lu}[\p{L} ]*):\W* (.*)/u.exec(text) ?? [];
      if (names) {
        yield { text, kind: rangeColumn === undefined ? 'entry' : 'aside', subjects: names, line };
      } else if (label && subjects.length > 0 && isAside(label, [], undefined)) {
        yield { text: value, kind: 'aside', subjects, line };
        continue;
      } else {
        const isTerse =
          /^[@a-z\d]\S*(?: \S+){0,2}(?<![.:])$/.test(text) && classifyHeading(text) === 'unknown';
        const isItem = text !== raw.trim() && isName(text);
        yield { text, kind: 'prose', subjects, line, isCode: isCode || isTerse || isItem };
      }
      const named = names ?? (text.startsWith('#') ? listPackages(text) : findMentions(text).names);
      if (named.length > 0) subjects = named;
    }
  }
}

/** Where a value of JSON stands. */
interface Surroundings {
  /** The names that the keys and records above it give. */
  readonly subjects: readonly string[];
  readonly isAside: boolean;
  /** Whether a key above it says that it is about fixes. */
  readonly isFix?: boolean | undefined;
}

class TreeCutter {
  readonly passages: Passage[] = [];
  readonly #outcome: ReadingOutcome;
  readonly #rangeColumn: string | undefined;

  constructor(outcome: ReadingOutcome, rangeColumn: string | undefined) {
    this.#outcome = outcome;
    this.#rangeColumn = rangeColumn;
  }

  cut(value: unknown, around: Surroundings, isRoot = false): void {
    if (typeof value === 'string')
      this.passages.push({
        text: value,
        kind: around.isAside ? 'aside' : 'value',
        subjects: around.subjects,
      });
    else if (Array.isArray(value)) this.#cutList(value, around);
    else if (isRecord(value) && !this.#outcome.recognised.has(value)) this.#cutRecord(value, around, isRoot);
  }

  /** A list may be a row, with a name before its versions. */
  #cutList(list: readonly unknown[], around: Surroundings): void {
    const [first] = list;
    const isRow = typeof first === 'string' && isName(first);
    for (const item of list) this.cut(item, isRow ? { ...around, subjects: [first.toLowerCase()] } : around);
  }

  /** The names in a record's values: those that gave an entry, or else any that could be its package. */
  #listNames(record: Record<string, unknown>): [names: string[], areSure: boolean] {
    const texts = (isWanted: (role: HeadingRole) => boolean): string[] =>
      Object.entries(record)
        .filter(([key]) => isWanted(classifyHeading(key)))
        .flatMap(([key, value]) => (isRecord(value) && mentionsPackage(key) ? value.name : value))
        .filter((value) => typeof value === 'string')
        .flatMap((text) => [text.toLowerCase(), ...(text.includes(' ') ? [] : listWords(text))]);
    const stated = texts((role) => role === 'package' || role === 'name');
    const all = [...stated, ...texts((role) => role === 'unknown')];
    const read = all.filter((name) => this.#outcome.hasEntry(name));
    if (read.length > 0) return [read, true];
    return stated.some(isName) ? [[...new Set(stated.filter(isName))], true] : [all.filter(isName), false];
  }

  #cutRecord(record: Record<string, unknown>, around: Surroundings, isRoot: boolean): void {
    const outcome = this.#outcome;
    const keys = Object.keys(record);
    const hasPackageKeys = keys.some(
      (key) => outcome.isListed(key.toLowerCase()) && classifyHeading(key) === 'unknown',
    );
    const [names, areSure] = hasPackageKeys ? [[], false] : this.#listNames(record);
    const subjects = areSure ? names : [...around.subjects, ...names];
    const isRow = subjects.some((name) => outcome.hasEntry(name));
    const isForeign = areSure && isRow && !subjects.some((name) => outcome.isListed(name));
    const headings = keys.filter((key) => classifyHeading(key) === 'bad').slice(0, 1);
    const isWrapper =
      isRoot &&
      (!areSure || keys.some((key) => /package|advisor/i.test(key) && typeof record[key] === 'object'));
    for (const key of keys) {
      const [value, name, role] = [record[key], key.toLowerCase(), classifyHeading(key)];
      const mayBeName = isName(key) && !isPhrase(key);
      if (outcome.hasEntry(name) && !areSure) {
        this.cut(value, { subjects: [name], isAside: around.isFix === true || !outcome.isListed(name) });
      } else if (startsAsVersions(key)) {
        this.cut(key, { subjects, isAside: around.isAside });
        this.cut(value, { subjects, isAside: isRow });
      } else if (SAFE_LIST.test(splitWords(key))) {
        if (hasPackageKeys && mayBeName) this.#addName(key);
      } else if (
        isWrapper &&
        (role === 'version' || role === 'detail') &&
        /version$/.test(name) &&
        typeof value === 'string'
      ) {
        // A file may give its own version, and below, that of its maker.
      } else if (isRoot && !hasPackageKeys && ABOUT_FILE.test(key) && isRecord(value)) {
        this.cut({ ...value, version: undefined }, { subjects: [], isAside: false });
      } else {
        if (hasPackageKeys && mayBeName && (role === 'unknown' || isRecord(value)) && !ABOUT_FILE.test(key))
          this.#addName(key);
        const isField =
          isRow && (isForeign || (around.isAside && !areSure) || isAside(key, headings, this.#rangeColumn));
        const isOwnName =
          mayBeName && !isField && !(isRow && typeof value === 'string' && role !== 'unknown');
        this.cut(value, {
          subjects: isOwnName ? [...subjects, name] : subjects,
          isAside: isField,
          isFix: around.isFix || role === 'fixed',
        });
      }
    }
  }

  /** A key that gave no entry, among keys that did. */
  #addName(key: string): void {
    this.passages.push({ text: key, kind: 'prose', subjects: [], isCode: true });
  }
}

export function cutTree(value: unknown, outcome: ReadingOutcome, rangeColumn: string | undefined): Passage[] {
  const cutter = new TreeCutter(outcome, rangeColumn);
  cutter.cut(value, { subjects: [], isAside: false }, true);
  return cutter.passages;
}
