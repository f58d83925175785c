// Finds the advisories in a value of JSON or YAML. A collection is a record of a known format, a row, a list of
// entries, names with their versions, or a wrapper of more collections.

import { classifyEcosystem } from '../../npm/ecosystem.js';
import { clipped, quoted } from '../../source/errors.js';
import { isRecord } from '../../source/json.js';
import type { AdvisoryCollector } from '../collector.js';
import { addEntry, isName, parseEntries } from '../entry.js';
import { REPORT_FORMATS } from '../formats/reports.js';
import { classifyHeading, isPhrase, saysMalware } from '../headings.js';
import { listPackages } from '../mentions.js';
import { startsAsVersions } from '../versions.js';
import {
  assignRoles,
  type HeadedCell,
  isOtherThing,
  looksLikeEntry,
  looksLikeId,
  withRole,
} from './columns.js';
import { withoutMarkup } from './markup.js';
import { describeRow, type RowContext, readRow } from './row.js';

type JsonObject = Record<string, unknown>;

const MAX_DEPTH = 12;
const INVENTORY_KEY = /^(?:lockfileVersion|bomFormat|spdxVersion|dist-tags|dependencies|devDependencies)$/;
const NEXT_PAGE = /^(?:next|next_?page(?:_?token)?|has_?(?:more|next_?page))$/i;
/** The keys under which a wrapper lists advisories. They are no packages. */
const LIST_KEY = /package|^(?:advisories|vulnerabilities|entries|results|items|data|nodes)$/i;

const hasRole = (key: string, ...roles: string[]): boolean => roles.includes(classifyHeading(key));
/** `semver` and `spec` head versions in a table, but as keys they may be packages. */
const saysVersions = (key: string): boolean =>
  hasRole(key, 'bad') || (hasRole(key, 'version') && /version|range/i.test(key));
const isFlat = (value: unknown): boolean => [value].flat().every((each) => typeof each !== 'object' || !each);
const isVersions = (value: unknown): boolean => isFlat(value) && listTexts(value).some(startsAsVersions);

/** `{"1.4.0": …}`: the versions are the keys, and what stands under them is about them. */
const isKeyedByVersion = (value: unknown): value is JsonObject =>
  isRecord(value) && Object.keys(value).length > 0 && Object.keys(value).every(startsAsVersions);

function listTexts(value: unknown): string[] {
  const scalars = [value].flat().filter((each) => typeof each === 'string' || typeof each === 'number');
  return scalars.map((each) => withoutMarkup(String(each).trim())).filter(Boolean);
}

/** The members that are texts or lists of them. A package that is an object gives its own. */
function makeCells(record: JsonObject, found: AdvisoryCollector): HeadedCell[] {
  const members = Object.entries(record).flatMap(([key, value]): [string, unknown][] => {
    if (isRecord(value) && hasRole(key, 'package') && typeof value.name === 'string')
      return Object.entries(value).map(([inner, each]) => [inner === 'name' ? key : inner, each]);
    if (!saysVersions(key)) return [[key, value]];
    // 1.10 would have become 1.1, so a number stands as a text that is no version.
    const spelt = [value].flat().map((each) => (typeof each === 'number' ? `the number ${each}` : each));
    return [[key, isKeyedByVersion(value) ? Object.keys(value) : spelt]];
  });
  const flat = new Map(members.filter(([, value]) => isFlat(value)));
  return assignRoles([...flat.keys()], found, false).map((column) => ({
    ...column,
    texts: listTexts(flat.get(column.heading)),
  }));
}

/** Whether a value is the versions of the package that its key names, or a row about that. */
function isOfKey(key: string, value: unknown, found: AdvisoryCollector): boolean {
  if (!isName(key) || (isPhrase(key) && !hasRole(key, 'unknown'))) return false;
  if (!isRecord(value) || isKeyedByVersion(value)) return isRecord(value) || isVersions(value);
  const cells = looksLikeId(key) ? [] : makeCells(value, found);
  const hasName = withRole(cells, 'package', 'name').some(({ texts }) => texts.some(isName));
  return !hasName && cells.some(({ heading, texts }) => saysVersions(heading) && isVersions(texts));
}

/** The keys that are packages. If one surely is, so is every other of that shape. */
function findPackageKeys(
  record: JsonObject,
  cells: readonly HeadedCell[],
  context: RowContext,
  found: AdvisoryCollector,
): string[] {
  const keys = Object.keys(record).filter((key) => isOfKey(key, record[key], found));
  // A file may give its own version, or its maker's, and a row has keys for versions.
  const isOwn = (key: string): boolean =>
    saysVersions(key) ||
    hasRole(key, 'fixed', 'safe', 'bound') ||
    (hasRole(key, 'detail') && 'version' in Object(record[key]));
  const hasName = withRole(cells, 'unknown').some(({ texts }) =>
    texts.some((text) => isName(text) && !isOtherThing(text)),
  );
  const { name, ecosystem, isAlone } = context;
  const isRow = keys.length === 1 && (hasName || (!isAlone && withRole(cells, 'id').length > 0));
  if (keys.every(isOwn) || isRow || (name && Object.keys(record).some(saysVersions))) return [];
  // `{"a": {"b": "1.0.0"}}` is a group of packages, or a package with an unknown word for its versions.
  const isGroup =
    keys.length > (isPhrase(name ?? '') ? 1 : 2) ||
    keys.some((key) => key[0] === '@' || isRecord(record[key]));
  if (name && ecosystem !== 'other' && !isGroup)
    found.warn(
      `${quoted(keys[0])} was taken for a package, but ${quoted(name)} may be one; call the key "versions", or the outer one "packages"`,
      [name],
      keys[0],
    );
  // Among them, null is every version, and a single word may be a tag.
  const isOdd = (key: string): boolean =>
    hasRole(key, 'unknown') &&
    isName(key) &&
    /^(?:null|\[\]|"[a-z]+")$/.test(isRecord(record[key]) ? '' : JSON.stringify(record[key]));
  return [...keys, ...Object.keys(record).filter(isOdd)];
}

function readTexts(
  texts: readonly string[],
  key: string,
  { id, about, ecosystem }: RowContext,
  found: AdvisoryCollector,
): void {
  const entries = texts.map(parseEntries);
  // Names with no versions are entries too, unless they are plainly files, hosts or words.
  const isMeant =
    key === '' || LIST_KEY.test(key) || entries.flat().some((each) => each && each.ecosystem !== 'other');
  for (const [index, text] of texts.entries()) {
    for (const entry of entries[index] ?? [])
      addEntry({ id, about, ...entry, ...(entry.ecosystem === 'unknown' && { ecosystem }) }, found);
    if (entries[index] || ecosystem === 'other') continue;
    if (isName(text) && (isMeant || /^(?:@|[a-z][a-z\d-]{0,30}$)/.test(text))) found.addBareName(text);
    else if (isMeant) found.warn(`expected name@range, not ${quoted(text)}`, listPackages(text), text);
  }
}

function readList(
  list: readonly unknown[],
  key: string,
  context: RowContext,
  found: AdvisoryCollector,
  depth: number,
): void {
  if (list.length === 2 && typeof list[0] === 'string' && isName(list[0]) && isVersions(list[1])) {
    addEntry({ ...context, names: [list[0]], versions: listTexts(list[1]) }, found);
    return;
  }
  readTexts(listTexts(list.filter((item) => typeof item === 'string')), key, context, found);
  const items = list.filter((item) => typeof item === 'object' && Object.keys(item ?? {}).length > 0);
  const inner = { ...context, isAlone: false };
  const strays = items.filter((item) => !readValue(item, key, inner, found, depth + 1));
  // If one item of a list is an advisory, all must be.
  if (strays.length === items.length && key !== '' && !LIST_KEY.test(key)) return;
  for (const item of strays) {
    if (describeRow(isRecord(item) ? makeCells(item, found) : [], context).ecosystem !== 'other')
      found.warn(
        `${clipped(JSON.stringify(item))} has no package with versions`,
        listPackages(JSON.stringify(item)),
        ...listTexts(Object.values(item ?? {})).slice(0, 1),
      );
  }
}

/** What the key of a wrapper's member adds to what is known. If the wrapper has a name, either could be the package. */
function enterMember(key: string, value: unknown, outer: RowContext, hasOwnName: boolean): RowContext {
  // Rows may be grouped by ecosystem, or by a name such as `bower`, which they then repeat.
  const isRepeated = [value].flat().some((each) => isRecord(each) && Object.values(each).includes(key));
  const isId = looksLikeId(key) && isRecord(value);
  const ecosystem = isRepeated || isId ? 'unknown' : classifyEcosystem(key);
  const isContainer = LIST_KEY.test(key) || isId || ecosystem === 'npm' || saysVersions(key);
  const isPackage = isName(key) && !hasOwnName && !/^[A-Z][a-z]*(?:_|$)/.test(key);
  return {
    id: isId ? key : outer.id,
    name: isContainer ? outer.name : isPackage ? key : undefined,
    ecosystem: ecosystem === 'unknown' ? outer.ecosystem : ecosystem,
    about: { ...outer.about, isMalware: outer.about?.isMalware || saysMalware(key) },
    isAlone: !isId,
  };
}

/** Whether its key says that a member is good, or says that it is a detail and it shows no row. */
function holdsNoEntries(key: string, value: unknown): boolean {
  if (!hasRole(key, 'detail', 'title', 'link', 'alias', 'severity')) return hasRole(key, 'fixed', 'safe');
  const inner = JSON.stringify(value).match(/(?<=")[^"]+(?=":)/g) ?? [];
  return !inner.some((each) => hasRole(each, 'bad', 'package', 'id'));
}

function readRecord(record: JsonObject, context: RowContext, found: AdvisoryCollector, depth: number): void {
  const members = Object.entries(record);
  if (members.some(([key, value]) => NEXT_PAGE.test(key) && value && !isVersions(value)))
    found.warn('this is one page of a longer reply; give every page', undefined);
  const all = makeCells(record, found);
  const own = withRole(all, 'package', 'name').find(({ texts }) => texts.length > 0 && !isVersions(texts));
  const packages = new Set(own ? [] : findPackageKeys(record, all, context, found));
  const cells = all.filter(({ heading }) => !packages.has(heading));
  const inner = { ...describeRow(cells, context), name: own?.texts.find(isName) ?? context.name };
  const readMember = (key: string, value: unknown): void => {
    if (holdsNoEntries(key, value)) found.passOver(key);
    else readValue(value, key, enterMember(key, value, inner, own !== undefined), found, depth + 1);
  };
  const [rows, flat] = [found.rows, new Set(all.map(({ heading }) => heading))];
  for (const [key, value] of members) {
    if (!packages.has(key)) {
      if (!flat.has(key)) readMember(key, value);
    } else if (isRecord(value) && !isKeyedByVersion(value)) {
      readValue(value, key, { ...inner, name: key, isAlone: true }, found, depth + 1);
    } else {
      addEntry(
        {
          ...inner,
          names: [key],
          versions: listTexts(isRecord(value) ? Object.keys(value) : (value ?? '*')),
        },
        found,
      );
    }
  }
  // A wrapper may have a name and a version of its own.
  const lists = cells.filter(
    ({ heading, texts }) => Array.isArray(record[heading]) && texts.some(parseEntries),
  );
  const isWrapper = found.rows > rows || (own ? withRole(lists, 'package') : lists).length > 0;
  const hasBad = cells.some(
    ({ heading, texts }) => saysVersions(heading) && isVersions(texts) && !/^version$/i.test(heading),
  );
  const mayBeRow =
    own ||
    cells.some(
      ({ heading, texts }) =>
        (context.name && saysVersions(heading)) || isVersions(texts) || texts.some(looksLikeEntry),
    );
  if ((hasBad || (!isWrapper && mayBeRow)) && readRow(cells, context, found)) return;
  for (const { heading, role } of cells) {
    if (role === 'version') found.passOver(heading);
    else if (heading in record) readMember(heading, record[heading]);
  }
}

/** Whether it held anything of ours. */
function readValue(
  value: unknown,
  key: string,
  context: RowContext,
  found: AdvisoryCollector,
  depth: number,
): boolean {
  const format = isRecord(value) ? REPORT_FORMATS.find(({ detect }) => detect(value)) : undefined;
  if (format) {
    found.formats.add(format.name);
    format.read(value as JsonObject, found);
    found.outcome.recognised.add(value);
    return true;
  }
  if (depth > MAX_DEPTH) throw found.fault(`this is nested deeper than the limit of ${MAX_DEPTH} levels`);
  const before = found.rows + found.understood;
  if (Array.isArray(value)) readList(value, key, context, found, depth);
  else if (isRecord(value)) readRecord(value, context, found, depth);
  return found.rows + found.understood > before;
}

/** One whole document. */
export function readTree(value: unknown, found: AdvisoryCollector): void {
  const record = isRecord(value) ? value : {};
  if (Object.keys(record).some((key) => INVENTORY_KEY.test(key) && !Array.isArray(record[key])))
    throw found.fault('this lists what a project has; the advisories come first, and this file after them');
  if (
    readValue(value, '', { isAlone: true }, found, 0) ||
    Array.isArray(value) ||
    JSON.stringify(value) === '{}'
  )
    return;
  const complaint = record.error ?? record.errors ?? record.message;
  if (complaint) throw found.fault(`this is an error, not advisories: ${clipped(JSON.stringify(complaint))}`);
  throw found.fault(
    "expected OSV records, an audit report, GitHub's advisories, or rows with a name and a range",
  );
}
