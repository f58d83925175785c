// An OSV record's npm entries as ranges, under includePrerelease: there, comparators on whole
// versions are plain SemVer precedence, which is what OSV means. https://ossf.github.io/osv-schema/

import { compareVersions } from '../kernel/version.js';
import { formatVersion } from '../range/comparator.js';
import { readVersion } from '../range/version.js';
import { clipped, Unreadable } from '../source/errors.js';
import { isRecord } from '../source/json.js';
import type { Collection } from './collection.js';
import { joinAlternatives } from './versions.js';

const LOWEST = '0.0.0-0';
const EVENT_KINDS = ['introduced', 'fixed', 'last_affected', 'limit'];
const ENTRY_LISTS = ['ranges', 'versions', 'severity'];
const PLAIN_VERSION = /^(?:(?:0|[1-9]\d{0,8})\.){2}(?:0|[1-9]\d{0,8})$/;
const SHORT_VERSION = /^(v?\d+)(\.\d+)?(?=$|[-+])/;

function listOf(value: unknown, what: string): unknown[] {
  if (value === undefined || value === null) return [];
  if (!Array.isArray(value)) throw new SyntaxError(`"${what}" is not a list`);
  return value;
}

/** `13` and `13.0` are `13.0.0`, as osv.dev reads them. */
function versionOf(value: unknown): string {
  if (typeof value === 'string' && PLAIN_VERSION.test(value)) return value;
  const padded =
    typeof value === 'string'
      ? value.replace(SHORT_VERSION, (_, major, minor = '.0') => `${major}${minor}.0`)
      : '';
  // Loose parsing would take 1.2.34.5 for the prerelease 1.2.3-4.5.
  const version = /^v?(?:\d+\.){3}/.test(padded) ? undefined : readVersion(padded);
  if (version === undefined) throw new SyntaxError(`${clipped(JSON.stringify(value))} is not a version`);
  return formatVersion(version);
}

/** The kinds of event at each version, lowest first, and the highest limit if there is a finite one. */
function readEvents(events: unknown[]): { steps: [string, string[]][]; limit: string | undefined } {
  const steps = new Map<string, string[]>();
  const limits: string[] = [];
  for (const event of events) {
    const entries = isRecord(event) ? Object.entries(event) : [];
    if (entries.length === 0 || entries.some(([kind]) => !EVENT_KINDS.includes(kind))) {
      throw new SyntaxError(`${clipped(JSON.stringify(event))} is not an event`);
    }
    for (const [kind, value] of entries) {
      if (kind === 'limit') {
        limits.push(typeof value === 'string' && value.includes('*') ? '*' : versionOf(value));
      } else {
        const version = kind === 'introduced' && value === '0' ? LOWEST : versionOf(value);
        if (!steps.get(version)?.push(kind)) steps.set(version, [kind]);
      }
    }
  }
  return {
    steps: [...steps].sort(([a], [b]) => compareVersions(a, b)),
    limit: limits.includes('*') ? undefined : limits.sort(compareVersions).at(-1),
  };
}

/** Whether an open span goes on past a version at which another is introduced, and that one does not end there too. */
function goesOn(kinds: readonly string[], next: readonly string[] | undefined): boolean {
  if (!kinds.includes('last_affected') || (next !== undefined && !next.includes('introduced'))) return true;
  const opened = kinds.filter((kind) => kind === 'introduced').length;
  return kinds.at(-1) === 'introduced' && opened >= kinds.length - opened;
}

function alternativesOf(events: unknown[]): string[] {
  const { steps, limit } = readEvents(events);
  if (!steps.some(([, kinds]) => kinds.includes('introduced')))
    throw new SyntaxError('a range has no "introduced" event');
  const alternatives: string[] = [];
  let from: string | undefined;
  for (const [index, [version, kinds]] of steps.entries()) {
    const isIntroduced = kinds.includes('introduced');
    const isLast = kinds.includes('last_affected');
    if (isIntroduced && from !== undefined && goesOn(kinds, steps[index + 1]?.[1])) continue;
    if (isIntroduced) from ??= version;
    if (from === undefined || !(isLast || kinds.includes('fixed'))) continue;
    const isIncluded = isLast && (isIntroduced || !kinds.includes('fixed'));
    alternatives.push(`>=${from} ${isIncluded ? '<=' : '<'}${version}`);
    from = undefined;
  }
  if (from !== undefined) alternatives.push(`>=${from}`);
  return alternatives.map((alternative) => (limit === undefined ? alternative : `${alternative} <${limit}`));
}

function rangesOf(entry: Record<string, unknown>): string[] {
  const alternatives = listOf(entry.versions, 'versions').map(versionOf);
  let isReadable = alternatives.length > 0;
  for (const range of listOf(entry.ranges, 'ranges')) {
    if (!isRecord(range) || !['SEMVER', 'ECOSYSTEM', 'GIT'].includes(String(range.type))) {
      throw new SyntaxError('a range is not of type SEMVER, ECOSYSTEM or GIT');
    }
    if (range.type === 'GIT') continue;
    isReadable = true;
    for (const alternative of alternativesOf(listOf(range.events, 'events'))) alternatives.push(alternative);
  }
  if (!isReadable)
    throw new SyntaxError('it gives no versions and no range of versions; commits cannot be matched');
  return joinAlternatives(alternatives);
}

/** The entry's npm package, or undefined if it is of another ecosystem or only names a repository. */
function npmNameOf(entry: Record<string, unknown>): string | undefined {
  if (entry.package === undefined) {
    if (listOf(entry.ranges, 'ranges').some((range) => isRecord(range) && range.type === 'GIT'))
      return undefined;
    throw new SyntaxError('an entry of "affected" names no package and no repository');
  }
  if (!isRecord(entry.package) || typeof entry.package.ecosystem !== 'string')
    throw new SyntaxError('a package has no ecosystem');
  if (entry.package.ecosystem.trim().toLowerCase() !== 'npm') return undefined;
  if (typeof entry.package.name !== 'string' || entry.package.name === '')
    throw new SyntaxError('a package has no name');
  return entry.package.name;
}

function readEntry(id: string, entry: unknown, found: Collection): void {
  let name: string | undefined;
  try {
    if (!isRecord(entry)) throw new SyntaxError('an entry of "affected" is not an object');
    name = npmNameOf(entry);
    if (name === undefined) {
      found.addOther();
      return;
    }
    for (const range of rangesOf(entry)) found.add({ id, name, range }, false);
    for (const key in entry) {
      if (Array.isArray(entry[key]) && !ENTRY_LISTS.includes(key))
        found.warnOfUnread(found.fault(`advisory ${id}: OSV has no list called "${key}"`, id));
    }
  } catch (error) {
    if (error instanceof SyntaxError) found.skip(name, found.fault(`advisory ${id}: ${error.message}`, id));
    else if (error instanceof Unreadable) found.skip(name, error);
    else throw error;
  }
}

/** What a record has even if it names no package. A row may have the same. */
export function hasOsvHead({ id, modified, affected }: Record<string, unknown>): boolean {
  return (
    typeof id === 'string' && (modified !== undefined || (Array.isArray(affected) && affected.length === 0))
  );
}

export function hasOsvEntries(record: Record<string, unknown>): boolean {
  const { affected } = record;
  if (!Array.isArray(affected)) return false;
  return affected.some((entry) => isRecord(entry) && (isRecord(entry.package) || hasOsvHead(record)));
}

/** An entry that cannot be read is skipped by name, and the record's other entries still count. */
export function readOsv(record: Record<string, unknown>, found: Collection): void {
  const number = found.nextRow();
  const id = String(record.id ?? number);
  found.formats.add('osv');
  if (record.withdrawn) {
    found.addWithdrawn();
  } else if (Array.isArray(record.affected)) {
    if (record.affected.length === 0) found.addOther();
    for (const entry of record.affected) readEntry(id, entry, found);
  } else {
    const fault = found.fault(`advisory ${id} has no list of what is "affected"`, id);
    // OSV allows a record about nothing, but the reply to a batch query also has records with only an id.
    if (record.affected === undefined || record.affected === null) found.warnOfUnread(fault);
    else found.skip(undefined, fault);
  }
}
