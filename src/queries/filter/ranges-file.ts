// The file of `--ranges`: a table, a list of `name@range`, a JSON object from names to ranges, or a package.json.

import { basename } from 'node:path';
import { MARKS } from '../../inputs/dump.js';
import { Dictionary } from '../../kernel/dictionary.js';
import type { JoinData } from '../../kernel/join.js';
import { membersOf } from '../../kernel/peek.js';
import { readText, textsOf } from '../../kernel/text.js';
import { DEPENDENCY_LISTS, findBrokenList, listDeclared, NPM_PRECEDENCE } from '../../npm/manifest.js';
import { isPackageName, readSpec, splitName } from '../../npm/spec.js';
import { MANIFEST } from '../../projects/manifests.js';
import { resolveSettings, type Settings } from '../../range/options.js';
import { tryParse } from '../../range/parse.js';
import { Refusal } from '../../range/refusal.js';
import { toSet, type VersionSet } from '../../range/set.js';
import { inFile, lineAt, printable, quoted, Unreadable } from '../../source/errors.js';
import { isRecord, parseJson } from '../../source/json.js';
import { type NamedSource, readSource } from '../../source/source.js';
import { packJoin } from '../../table/package-sets.js';
import { OTHER_PACKAGES } from '../../table/range-map.js';
import type { Run } from '../run.js';
import { type RangeRows, readRangeTable } from './range-table.js';

const MAX_ROWS = 10_000_000;
const NO_VERSION = '<0.0.0-0';
const HEAD_BYTES = 2 ** 16;
/** A name and an `@`, with no delimiter before them. A title or a comment may stand above it. */
const LIST_ITEM = /^(?:[^\n\t,;|@\d]*\n|\s*#.*\n)*?[ "]*(?:@[\w.~-]+\/)?[\w.~*-]+@/;

type Entry = readonly [name: string, range: string | undefined];

function toRows(entries: readonly Entry[], findLine: (row: number) => number | undefined): RangeRows {
  const names = new Dictionary();
  const ranges = new Dictionary(names.kernel);
  const nameIds = names.internAll(textsOf(entries.map(([name]) => name)));
  const rangeIds = ranges.internAll(textsOf(entries.map(([, range = '']) => range)));
  return { names, ranges, nameIds, rangeIds, findLine: async (row) => findLine(row) };
}

/** `pen *` has a space too, but it is a row that lacks its `@`. */
function isTitle(line: string): boolean {
  if (/^name$|^packages?$/i.test(line)) return true;
  const [, rest] = /^[^@ ]* ([^@]*)$/.exec(line) ?? [];
  return rest !== undefined && tryParse(rest, resolveSettings({})) instanceof Refusal;
}

function readList(text: string): RangeRows {
  const entries: Entry[] = [];
  const lines: number[] = [];
  for (const [index, raw] of text.split(/\r\n?|\n/).entries()) {
    const line = raw
      .replace(/(?:^|\s)#.*/, '')
      .trim()
      .replace(/^"(.*)"$/, '$1');
    if (line === '' || (entries.length === 0 && isTitle(line))) continue;
    entries.push(splitName(line));
    lines.push(index + 1);
  }
  return toRows(entries, (row) => lines[row]);
}

/** An alias stands for the real package. A dependency from git or a folder is no version of the registry. */
function listDependencies(manifest: Record<string, unknown>, leaveOut: (name: string) => void): Entry[] {
  const broken = findBrokenList(manifest);
  if (broken) throw new Unreadable(`${quoted(broken)} is not an object`);
  return listDeclared(manifest, NPM_PRECEDENCE).flatMap(({ name, spec: text }): Entry[] => {
    const spec = readSpec(text as string);
    if (spec.kind === 'not-registry' && !String(text).startsWith('catalog:')) {
      leaveOut(name);
      return [];
    }
    return [spec.kind === 'range' ? [spec.alias ?? name, spec.text || '*'] : [name, String(text)]];
  });
}

/** Unlike the parsed object, this has every value of a key that comes twice. */
function listMembers(text: string): [key: string, value: unknown][] {
  const bytes = Buffer.from(text.trim());
  return membersOf(bytes, 0, bytes.length).map(({ key, valueStart, end }) => [
    key,
    JSON.parse(readText(bytes, valueStart, end)),
  ]);
}

/** Undefined if the text is rows of JSON, which are a table. */
function readObject(file: string, text: string, leaveOut: (name: string) => void): RangeRows | undefined {
  const value = /^\s*\{[^\r\n]*\}\s*[\r\n]\s*\{/.test(text.slice(0, HEAD_BYTES))
    ? undefined
    : parseJson(text);
  if (!isRecord(value)) return undefined;
  const isManifest = basename(file) === MANIFEST || DEPENDENCY_LISTS.some(([key]) => isRecord(value[key]));
  // There is a package called `name`, but its range is no package's name.
  const isRow = typeof value.name === 'string' && readSpec(value.name).kind !== 'range';
  if (!isManifest && (isRow || Object.values(value).some((each) => Array.isArray(each) && isRecord(each[0]))))
    return undefined;
  const entries = isManifest
    ? listDependencies(value, leaveOut)
    : listMembers(text).flatMap(([name, ranges]) =>
        // A package with an empty list is still listed, so the range of `*` is not for it.
        (Array.isArray(ranges) && ranges.length === 0 ? [NO_VERSION] : [ranges].flat()).map(
          (range): Entry => [name, typeof range === 'string' ? range : undefined],
        ),
      );
  return toRows(entries, (row) => {
    const at = text.indexOf(JSON.stringify(entries[row][0]));
    return at < 0 ? undefined : lineAt(text, at);
  });
}

/** Thrown with the number of the row that is at fault. */
class RowFault extends Error {
  constructor(
    reason: string,
    readonly row: number,
  ) {
    super(reason);
  }
}

function compile({ names, ranges, nameIds, rangeIds }: RangeRows, settings: Settings): JoinData {
  if (nameIds.length > MAX_ROWS)
    throw new Unreadable(`this is over the limit of ${MAX_ROWS.toLocaleString('en')} ranges`);
  if (nameIds.includes(-1)) throw new RowFault('this row has no name', nameIds.indexOf(-1));
  for (const [id, name] of names.strings().entries()) {
    if (name !== OTHER_PACKAGES && (!isPackageName(name) || name.includes('*')))
      throw new RowFault(
        `${quoted(name)} is not a package name; the only wildcard is * by itself`,
        nameIds.indexOf(id),
      );
  }
  const texts = ranges.strings();
  function setOf(id: number): VersionSet {
    const text = texts[id] ?? '';
    const parsed = text.trim() === '' ? undefined : tryParse(text, settings);
    if (parsed && !(parsed instanceof Refusal)) return toSet(parsed.alternatives, settings.includePrerelease);
    const row = rangeIds.indexOf(id);
    const name = quoted(names.textOf(nameIds[row]));
    throw new RowFault(
      parsed
        ? `the range ${quoted(text)} of ${name} is invalid: ${parsed.reason}`
        : `${name} has no range; write * for every version`,
      row,
    );
  }
  const others = names.find(OTHER_PACKAGES);
  const ids = others < 0 ? nameIds : nameIds.map((id) => (id === others ? -1 : id));
  return packJoin({ names: names.texts(), nameIds: ids, setIds: rangeIds, setCount: texts.length, setOf });
}

/** Throws `DumpError` for the first fault that it meets. */
export async function readRangesFile(run: Run, source: NamedSource, settings: Settings): Promise<JoinData> {
  const { name } = source;
  let rows: RangeRows | undefined;
  try {
    const bytes = await readSource(source, MARKS);
    const head = readText(bytes, 0, Math.min(bytes.length, HEAD_BYTES));
    if (/^\s*\{/.test(head)) {
      rows = readObject(name, readText(bytes), (left) =>
        run.report.note(printable(`${name}: ${left} does not come from a registry, so it has no range here`)),
      );
    } else if (LIST_ITEM.test(head.replace(/\r\n?/g, '\n'))) {
      rows = readList(readText(bytes));
    }
    if (rows === undefined) {
      const table = await readRangeTable(name, bytes);
      const [gap] = table.gaps;
      if (gap) throw new Unreadable(gap.reason, gap.line);
      rows = table;
    }
    // An empty table would pass for a policy that allows nothing, and with --invert everything.
    if (rows.nameIds.length === 0) throw new Unreadable('this lists no ranges');
    return compile(rows, settings);
  } catch (error) {
    throw inFile(
      name,
      error instanceof RowFault ? new Unreadable(error.message, await rows?.findLine(error.row)) : error,
    );
  }
}
