// Reads a row of a table, or a record of JSON or YAML.

import { splitWords } from '../../dumps/headings.js';
import { classifyEcosystem, type Ecosystem } from '../../npm/ecosystem.js';
import { isPlaceType, readPurl } from '../../npm/purl.js';
import { spellingsOf } from '../../npm/spellings.js';
import { quoted } from '../../source/errors.js';
import { type AdvisoryDetails, chooseSeverity } from '../about.js';
import type { AdvisoryCollector } from '../collector.js';
import { addEntry, isName, type ListEntry } from '../entry.js';
import { type HeadingRole, mentionsPackage, saysMalware } from '../headings.js';
import { listPackages } from '../mentions.js';
import { nameOption } from '../options.js';
import { widensVersions } from '../remarks.js';
import {
  chooseNames,
  chooseVersions,
  type HeadedCell,
  looksLikeEntry,
  looksLikeId,
  parseNames,
  withRole,
} from './columns.js';

/** What the surroundings of a row say about it. */
export interface RowContext {
  /** The key that it stands under, which is its package if it names none. */
  readonly name?: string | undefined;
  readonly id?: string | undefined;
  readonly ecosystem?: Ecosystem | undefined;
  readonly about?: AdvisoryDetails | undefined;
  /** Whether it is a record that stands in no list. */
  readonly isAlone?: boolean;
}

/** What a column of ecosystems or kinds says. Lists of indicators write `pypi package`, `docker image` or `editor-extension`. */
function classifyKind(text: string, mayBeSystem = false): Ecosystem {
  const word = text.replace(/(?<=\w)[ _-]?(?:packages?|modules?|library)$/i, '');
  const isOther =
    /^(?:(?:docker|container|oci) image|(?:editor|ide|browser|chrome|vs ?code|open ?vsx) extension|(?:rust )?crate)s?$/;
  return isOther.test(splitWords(text)) ? 'other' : classifyEcosystem(word, mayBeSystem && word === text);
}

const listTexts = (cells: readonly HeadedCell[], role: HeadingRole): string[] =>
  withRole(cells, role).flatMap(({ texts }) => texts);

/** What a row or a wrapper says of itself, or else what its own wrapper says. */
export function describeRow(cells: readonly HeadedCell[], outer: RowContext): RowContext {
  const texts = (role: HeadingRole): string[] => listTexts(cells, role);
  const unheaded = cells.flatMap((cell) => (cell.heading === '' ? cell.texts : []));
  const aliases = texts('alias').flatMap((text) => text.split(/[\s,;]+/));
  const chosen = cells.filter(({ isChosen }) => isChosen);
  const [id = outer.id] = [
    ...listTexts(chosen, 'id'),
    ...texts('id'),
    ...unheaded.slice(0, 1).filter(looksLikeId),
    ...aliases,
  ];
  const ecosystems = [
    ...texts('ecosystem').map((text) => classifyKind(text)),
    ...texts('type').map((text) => classifyKind(text, true)),
  ];
  const about = {
    severity: chooseSeverity(texts('severity')) ?? outer.about?.severity,
    title: texts('title')[0] ?? outer.about?.title,
    aliases: [...aliases, ...(outer.about?.aliases ?? [])].filter((alias) => alias !== id),
    link: texts('link').find((text) => /^https?:/.test(text)) ?? outer.about?.link,
    fixed: texts('fixed'),
    isMalware:
      outer.about?.isMalware || [...texts('type'), ...cells.map(({ heading }) => heading)].some(saysMalware),
  };
  return { id, about, ecosystem: ecosystems.find((each) => each !== 'unknown') ?? outer.ecosystem };
}

/** GitLab writes `npm/name`. Any other text that is no name stays as it is, to be refused. */
function parseSlug(text: string): ListEntry {
  const [, system = '', name = ''] = /^([a-z]+)\/(.+)/.exec(text) ?? [];
  const ecosystem = classifyEcosystem(system);
  return ecosystem === 'unknown'
    ? { names: [text], versions: [] }
    : { names: [name], versions: [], ecosystem };
}

/** A package URL gives the name, and a name beside it the capitals. One that names only a repository gives way. */
function listEntries(texts: readonly string[]): ListEntry[] {
  const [purl] = texts.flatMap((text) => readPurl(text) ?? []);
  const own = texts.find((text) => !readPurl(text));
  if (purl === undefined || own === undefined)
    return texts.flatMap((text) => parseNames(text) ?? parseSlug(text));
  const versions = purl.version ? [purl.version] : [];
  if (isPlaceType(purl.type) && isName(own)) return [{ names: [own], versions }];
  const ecosystem = purl.type === 'npm' ? 'npm' : 'other';
  return [{ names: spellingsOf(own, purl.name), versions, ecosystem, isExact: true }];
}

/** With no `@`, a cell is no scope if the user chose the name's column, or if it has a capital as no scope does. */
function findScope(cells: readonly HeadedCell[], { options }: AdvisoryCollector): string | undefined {
  const [scope] = listTexts(cells, 'scope').filter((text) => !options.nameColumn && !/[A-Z]/.test(text));
  return cells.flatMap(({ texts }) => texts).find((text) => /^@[\w.-]+\/?$/.test(text)) ?? scope;
}

const describeCells = (cells: readonly HeadedCell[]): string =>
  cells.map(({ heading, texts }) => quoted(heading || texts[0])).join(' and ');

/** Whether it is a row of ours: it has a package, or bad versions. Otherwise nothing is done. */
export function readRow(all: readonly HeadedCell[], context: RowContext, found: AdvisoryCollector): boolean {
  const { name: key, isAlone = false } = context;
  const hasVersions = chooseVersions(all, true).flat().length > 0;
  const chosen = chooseNames(all, hasVersions && !(key && isAlone), key !== undefined);
  if (chosen.length === 0 && !hasVersions) return false;
  const purls = chosen[0]?.isChosen
    ? []
    : all.filter(({ role, texts }) => role !== 'link' && texts.some(readPurl));
  const names = [...new Set([...chosen, ...purls, ...withRole(purls.length > 0 ? all : [], 'name')])];
  // The key of a list may be its rows' package, or only a title.
  const isGuess =
    purls.length === 0 && chosen.every(({ role, texts }) => role === 'unknown' && isName(texts[0]));
  if (key !== undefined && isGuess) names.push({ heading: key, role: 'unknown', texts: [key] });
  const cells = all.filter((cell) => !names.includes(cell));
  const [bad, doubtful] = chooseVersions(cells, !isAlone);
  const versions = bad.flatMap(({ texts }) => texts);
  // A key such as `go` is an ecosystem only above rows that say what their package is.
  const isKeyName = isGuess && key !== undefined && classifyEcosystem(key) === 'other';
  const described = describeRow(cells, isKeyName ? { ...context, ecosystem: undefined } : context);
  // A cell of versions may repeat their names.
  const attached = versions.map((text) => (looksLikeEntry(text) ? parseNames(text) : undefined));
  const bare = versions.filter((_, index) => attached[index] === undefined);
  const named =
    names.length > 0 ? listEntries(names.flatMap(({ texts }) => texts)) : [{ names: [], versions: bare }];
  const listed: ListEntry[] = [
    ...(bare.length > 0 ? named.map((entry) => ({ ...entry, versions: bare })) : []),
    ...(versions.length === 0 ? named : attached.flatMap((each) => each ?? [])),
  ];
  const entries = listed.map((entry) => ({
    ...described,
    ...entry,
    ecosystem:
      entry.ecosystem === 'npm' || entry.ecosystem === 'other' ? entry.ecosystem : described.ecosystem,
    scope: findScope(cells, found),
  }));
  const isOther = entries.every(({ ecosystem }) => ecosystem === 'other');
  const isUndecided = !isOther && versions.length === 0 && doubtful.length > 0;
  for (const entry of isUndecided ? [] : entries) addEntry(entry, found);
  found.noteColumns(names, bad);
  if (isOther) return true;
  const packages = entries.flatMap((entry) => entry.names);

  if (doubtful.length > 0) {
    const flag =
      isUndecided && doubtful[0].role !== 'bound'
        ? `; if only one is bad, ${nameOption('rangeColumn')} chooses it`
        : '';
    const reason = `${describeCells(doubtful)} may hold bad versions, and went unread; head bad ones "affected versions", with both bounds of a range in one cell, and others "fixed versions"${flag}`;
    if (isUndecided) found.skip(packages, found.fault(reason, doubtful[0].texts[0]));
    else found.warn(reason, packages, doubtful[0].texts[0]);
  }
  if (names.length > 1 && purls.length === 0 && named.some((entry) => entry.versions.length === 0))
    found.warn(
      `${describeCells(names)} could each be the package, so both count; choose one with ${nameOption('nameColumn')}`,
      [],
      names[0].texts[0],
    );
  const rivals = withRole(cells, 'unknown').filter(
    ({ heading, texts }) =>
      isGuess && mentionsPackage(heading) && texts.some((text) => /^\S*[a-z]{2}\S*$/.test(text)),
  );
  if (rivals.length > 0 && !names.some(({ heading }) => mentionsPackage(heading)))
    found.warn(
      `${describeCells(names)} was taken for the package, but ${describeCells(rivals)} may name it; choose one with ${nameOption('nameColumn')}`,
      rivals.flatMap(({ texts }) => texts.flatMap(listPackages)),
      rivals[0].texts[0],
    );
  for (const text of listTexts(cells, 'unknown').filter(
    (each) => widensVersions(each) && !/^all\b.{0,9}$/i.test(each),
  ))
    found.warn(
      `the remark ${quoted(text)} may name more versions; write those among the bad ones, and take it out`,
      packages,
      text,
    );
  return true;
}
