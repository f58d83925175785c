// An OSV record's npm entries as sets of versions. https://ossf.github.io/osv-schema/

import { classifyEcosystem } from '../../npm/ecosystem.js';
import { formatVersion } from '../../range/comparator.js';
import { comparePoints, LOWEST, type Point, successor } from '../../range/order.js';
import { EVERY_VERSION, fromSpan, intersect, unite, type VersionSet } from '../../range/set.js';
import { readPoint } from '../../range/version.js';
import { clipped, quoted } from '../../source/errors.js';
import { entriesOf, isRecord } from '../../source/json.js';
import { type AdvisoryDetails, chooseSeverity } from '../about.js';
import type { AdvisoryCollector } from '../collector.js';
import { classifyHeading } from '../headings.js';

const EVENT_KINDS = ['introduced', 'fixed', 'last_affected', 'limit'];
const ENTRY_LISTS = ['ranges', 'versions', 'severity'];
const SHORT_VERSION = /^(v?\d+)(\.\d+)?(?=$|[-+])/;

function listOf(value: unknown, what: string): unknown[] {
  if (value === undefined || value === null) return [];
  if (!Array.isArray(value)) throw new SyntaxError(`"${what}" is not a list`);
  return value;
}

/** `13` and `13.0` are `13.0.0`, as osv.dev reads them. */
function parseVersion(value: unknown): Point {
  const padded =
    typeof value === 'string'
      ? value.replace(SHORT_VERSION, (_, major, minor = '.0') => `${major}${minor}.0`)
      : '';
  // Loose parsing would take 1.2.34.5 for the prerelease 1.2.3-4.5.
  const version = /^v?(?:\d+\.){3}/.test(padded) ? undefined : readPoint(padded);
  if (version === undefined) throw new SyntaxError(`${clipped(JSON.stringify(value))} is not a version`);
  return version;
}

/** The kinds of event at each version, lowest first, and the highest limit if there is a finite one. */
function readEvents(events: unknown[]): { steps: [Point, string[]][]; limit: Point | undefined } {
  const points: [Point, string][] = [];
  const limits: (Point | undefined)[] = [];
  for (const event of events) {
    const entries = entriesOf(event);
    if (entries.length === 0 || entries.some(([kind]) => !EVENT_KINDS.includes(kind)))
      throw new SyntaxError(`${clipped(JSON.stringify(event))} is not an event`);
    for (const [kind, value] of entries) {
      if (kind === 'limit') limits.push(String(value).includes('*') ? undefined : parseVersion(value));
      else points.push([kind === 'introduced' && value === '0' ? LOWEST : parseVersion(value), kind]);
    }
  }
  const steps: [Point, string[]][] = [];
  for (const [point, kind] of points.sort(([a], [b]) => comparePoints(a, b))) {
    const last = steps.at(-1);
    if (last && comparePoints(last[0], point) === 0) last[1].push(kind);
    else steps.push([point, [kind]]);
  }
  // An undefined item sorts last.
  return { steps, limit: (limits as Point[]).sort(comparePoints).at(-1) };
}

/** Whether an open span goes on past a version at which another is introduced, and that one does not end there too. */
function goesOn(kinds: readonly string[], next: readonly string[] | undefined): boolean {
  if (!kinds.includes('last_affected') || (next !== undefined && !next.includes('introduced'))) return true;
  const opened = kinds.filter((kind) => kind === 'introduced').length;
  return kinds.at(-1) === 'introduced' && opened >= kinds.length - opened;
}

/** Where GitHub knows of no fix, it leaves a range open and gives the end apart. This is the first version past it. */
function findKnownEnd({ database_specific: own }: Record<string, unknown>): Point | undefined {
  const bound = isRecord(own) ? String(own.last_known_affected_version_range) : '';
  const [, orEqual, text] = /^<(=?) *(\d+(?:\.\d+){0,2}(?:-[\w.-]+)?)$/.exec(bound.trim()) ?? [];
  const version = text === undefined ? undefined : parseVersion(text);
  return version && orEqual ? successor(version) : version;
}

/** `fixed` gets the versions that the events name as such. `end` closes a span that they leave open. */
function readRange(range: unknown, fixed: Point[], end: Point | undefined): VersionSet {
  if (!isRecord(range) || (range.type !== 'SEMVER' && range.type !== 'ECOSYSTEM'))
    throw new SyntaxError('a range is not of type SEMVER, ECOSYSTEM or GIT');
  const { steps, limit } = readEvents(listOf(range.events, 'events'));
  if (!steps.some(([, kinds]) => kinds.includes('introduced')))
    throw new SyntaxError('a range has no "introduced" event');
  const spans: VersionSet[] = [];
  let from: Point | undefined;
  for (const [index, [version, kinds]] of steps.entries()) {
    const isIntroduced = kinds.includes('introduced');
    const isLast = kinds.includes('last_affected');
    if (kinds.includes('fixed')) fixed.push(version);
    if (isIntroduced && from !== undefined && goesOn(kinds, steps[index + 1]?.[1])) continue;
    if (isIntroduced) from ??= version;
    if (from === undefined || !(isLast || kinds.includes('fixed'))) continue;
    const isIncluded = isLast && (isIntroduced || !kinds.includes('fixed'));
    spans.push(fromSpan(from, isIncluded ? successor(version) : version));
    from = undefined;
  }
  if (from !== undefined) spans.push(fromSpan(from, end && comparePoints(from, end) < 0 ? end : undefined));
  return limit === undefined ? unite(spans) : intersect([unite(spans), fromSpan(LOWEST, limit)]);
}

/** A version or a range that cannot be read goes to `refuse`, and the others still count. Undefined if none does. */
function readVersions(
  entry: Record<string, unknown>,
  fixed: Point[],
  refuse: (error: unknown) => void,
): VersionSet | undefined {
  const versions = listOf(entry.versions, 'versions');
  const ranges = listOf(entry.ranges, 'ranges').filter((range) => !isRecord(range) || range.type !== 'GIT');
  if (versions.length + ranges.length === 0)
    throw new SyntaxError('it gives no versions and no range of versions; commits cannot be matched');
  const sets: VersionSet[] = [];
  for (const [index, item] of [...ranges, ...versions].entries()) {
    try {
      const version = index < ranges.length ? undefined : parseVersion(item);
      sets.push(
        version ? fromSpan(version, successor(version)) : readRange(item, fixed, findKnownEnd(entry)),
      );
    } catch (error) {
      refuse(error);
    }
    // Nothing can add to that, not even what cannot be read.
    if (sets.at(-1) === EVERY_VERSION) return EVERY_VERSION;
  }
  return sets.length > 0 ? unite(sets) : undefined;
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
  if (classifyEcosystem(entry.package.ecosystem) !== 'npm') return undefined;
  if (typeof entry.package.name !== 'string' || entry.package.name === '')
    throw new SyntaxError('a package has no name');
  return entry.package.name;
}

function describe(record: Record<string, unknown>): AdvisoryDetails {
  const { id, summary, aliases, references, severity, database_specific: own } = record;
  const links = Array.isArray(references) ? references.filter(isRecord) : [];
  const link = (links.find(({ type }) => type === 'ADVISORY') ?? links[0])?.url;
  const vectors = Array.isArray(severity) ? severity.map((each) => isRecord(each) && each.score) : [];
  const { severity: word, cwe_ids: weaknesses } = isRecord(own) ? own : ({} as Record<string, unknown>);
  return {
    severity: chooseSeverity([word, ...vectors]),
    title: typeof summary === 'string' ? summary : undefined,
    aliases: Array.isArray(aliases) ? aliases.map(String) : undefined,
    link: typeof link === 'string' ? link : undefined,
    isMalware: String(id).startsWith('MAL-') || (Array.isArray(weaknesses) && weaknesses.includes('CWE-506')),
  };
}

function readEntry(
  id: string,
  entry: unknown,
  about: AdvisoryDetails | undefined,
  found: AdvisoryCollector,
): void {
  let name: string | undefined;
  const refuse = (error: unknown): void => {
    if (!(error instanceof SyntaxError)) throw error;
    found.skip(name === undefined ? [] : [name], found.fault(`advisory ${id}: ${error.message}`, id));
  };
  try {
    if (!isRecord(entry)) throw new SyntaxError('an entry of "affected" is not an object');
    name = npmNameOf(entry);
    if (name === undefined) {
      found.addOther();
      return;
    }
    const fixed: Point[] = [];
    const versions = readVersions(entry, fixed, refuse);
    const own = about && {
      ...about,
      severity: about.severity ?? describe(entry).severity,
      fixed: fixed.map(formatVersion),
    };
    if (versions) found.addCompiled({ id, name, versions }, own);
    for (const key in entry) {
      if (Array.isArray(entry[key]) && !ENTRY_LISTS.includes(key))
        found.warn(`advisory ${id}: OSV has no list called ${quoted(key)}`, [name], id);
    }
  } catch (error) {
    refuse(error);
  }
}

/** A record need not name a package. It is then known by its head, unless it has what a row has. */
export function isOsv(record: Record<string, unknown>): boolean {
  const { id, modified, affected } = record;
  const hasHead = typeof id === 'string' && modified !== undefined;
  if (Array.isArray(affected))
    return affected.length === 0
      ? typeof id === 'string' && !isRow(record)
      : affected.some((entry) => isRecord(entry) && (isRecord(entry.package) || hasHead));
  return hasHead && !isRow(record);
}

const isRow = (record: Record<string, unknown>): boolean =>
  Object.keys(record).some(
    (key) => key !== 'affected' && ['package', 'name', 'bad', 'version'].includes(classifyHeading(key)),
  );

/** An entry that cannot be read is skipped by name, and the record's other entries still count. */
export function readOsv(record: Record<string, unknown>, found: AdvisoryCollector): void {
  const number = found.nextRow();
  const id = String(record.id ?? number);
  found.formats.add('osv');
  if (record.withdrawn) {
    found.addWithdrawn();
  } else if (Array.isArray(record.affected)) {
    if (record.affected.length === 0) found.addOther();
    const about = found.options.describes ? describe(record) : undefined;
    for (const entry of record.affected) readEntry(id, entry, about, found);
  } else {
    const reason = `advisory ${id} has no list of what is "affected"`;
    // OSV allows a record about nothing, but the reply to a batch query also has records with only an id.
    if (record.affected === undefined || record.affected === null) found.warn(reason, undefined, id);
    else found.skip([], found.fault(reason, id));
  }
}
