// From what a project has locked to its findings.

import { type DescribedAdvisory, rateSeverity, SEVERITIES, type Severity } from '../advisories/about.js';
import { MANAGERS } from '../managers/all.js';
import { readSpec } from '../npm/spec.js';
import { unwrapSpec } from '../projects/address.js';
import type { Point } from '../range/order.js';
import { contains } from '../range/set.js';
import { readPoint } from '../range/version.js';
import type { Columns } from '../registry/columns.js';
import type { Asker, Exposure } from './exposure.js';
import type { Finding } from './fields.js';
import { type Entry, type Known, Records } from './fixes.js';
import { Published } from './published.js';

/** With what only the reports show. */
export interface FullFinding extends Finding {
  readonly link: string | undefined;
}

type Description = Pick<FullFinding, 'severity' | 'title' | 'aliases' | 'link'>;

/** From the worst down. One with no severity comes last. */
export const bySeverity = (a: Pick<Finding, 'severity'>, b: Pick<Finding, 'severity'>): number =>
  SEVERITIES.indexOf(b.severity as Severity) - SEVERITIES.indexOf(a.severity as Severity);

export const meetsLevel = ({ severity }: Pick<Finding, 'severity'>, level: Severity | undefined): boolean =>
  severity === null || level === undefined || bySeverity({ severity }, { severity: level }) <= 0;

const distinct = <Item>(items: readonly Item[]): Item[] => [...new Set(items)];

async function describe({ rows }: Entry): Promise<Description> {
  const abouts = rows.map(({ about }) => about ?? {});
  const rated = await Promise.all(abouts.map(rateSeverity));
  return {
    severity: SEVERITIES.findLast((severity) => rated.includes(severity)) ?? null,
    title: abouts.find(({ title }) => title)?.title ?? null,
    aliases: distinct(abouts.flatMap(({ aliases }) => aliases ?? [])),
    link: abouts.find(({ link }) => link)?.link,
  };
}

export class Adviser {
  readonly records: Records;
  readonly published: Published | undefined;
  /** Many projects lock the same version. */
  readonly #cases = new Map<string, { entry: Entry; about: Description; fixes: Known[] }[]>();

  constructor(advisories: readonly DescribedAdvisory[], data: Columns | undefined) {
    this.records = new Records(advisories);
    this.published = data && new Published(data, this.records);
  }

  async #findCases(name: string, version: string) {
    let cases = this.#cases.get(`${name}@${version}`);
    if (cases !== undefined) return cases;
    const record = this.records.of(name);
    const locked = readPoint(version) as Point;
    cases = [];
    for (const entry of record.entries.filter(({ versions }) => contains(versions, locked))) {
      const fixes = record.findFixes(entry, locked, this.published?.list(name) ?? []);
      cases.push({ entry, about: await describe(entry), fixes });
    }
    this.#cases.set(`${name}@${version}`, cases);
    return cases;
  }

  /** The specs that decide this dependency's version. One is undefined if it is not known. */
  #listSpecs(
    { release, name, spec, chains, fixedBy }: Asker,
    { manager, overrides }: Exposure,
  ): { text: string | undefined; isOverride?: true }[] {
    if (fixedBy) return [{ text: fixedBy }];
    const declared = spec ?? (release && this.published?.findSpec(release, name));
    const applied = chains.flatMap(
      (chain) =>
        (manager && MANAGERS[manager].findOverride(overrides, chain, { name, spec: declared })) ?? [],
    );
    if (applied.length === 0) return [{ text: declared }];
    // Whether an override with a range applies depends on the declared spec.
    return applied.map(({ target, spec: text }) =>
      target.range !== undefined && declared === undefined
        ? { text: undefined }
        : { text: unwrapSpec(text), isOverride: true },
    );
  }

  /** Undefined if that cannot be told. */
  #admitsFix(name: string, text: string | undefined, fixes: readonly Known[]): boolean | undefined {
    const spec = text === undefined ? undefined : readSpec(text);
    if (spec?.kind === 'range') return fixes.some(({ point }) => contains(spec.versions, point));
    const tagged = spec?.kind === 'tag' ? this.published?.findTagged(name, spec.text) : undefined;
    return tagged === undefined ? undefined : fixes.some((fix) => fix.text === tagged);
  }

  #decide(exposure: Exposure, fixes: readonly Known[]): Pick<Finding, 'action' | 'heldBy' | 'upgrade'> {
    const verdicts = exposure.askers.flatMap((asker) =>
      this.#listSpecs(asker, exposure).map(({ text, isOverride }) => ({
        admits: !asker.fixedBy && this.#admitsFix(exposure.name, text, fixes),
        isOverride,
        label: `${asker.label} (${text})`,
      })),
    );
    const holders = fixes.length > 0 ? verdicts.filter(({ admits }) => admits === false) : [];
    const isFree = verdicts.length > 0 && verdicts.every(({ admits }) => admits);
    const action =
      fixes.length === 0 ? 'no-fix' : holders.length > 0 ? 'held' : isFree ? 'update' : 'unknown';
    // Registry data does not show what a release bundles or shrinkwraps, and no upgrade changes an override.
    const isMovable =
      !holders.some(({ isOverride }) => isOverride) && !exposure.askers.some(({ fixedBy }) => fixedBy);
    const upgrade = (action === 'held' && isMovable ? exposure.directs : []).flatMap((direct) => {
      const version = this.published?.findUpgrade(direct);
      return version ? `${direct.name}@${version}` : [];
    });
    return {
      action: exposure.installedIn === undefined ? action : 'reinstall',
      heldBy: distinct(holders.map(({ label }) => label)),
      upgrade: distinct(upgrade),
    };
  }

  async advise(file: string, exposure: Exposure): Promise<FullFinding[]> {
    const { name, version, scope = null, path, line = null } = exposure;
    return (await this.#findCases(name, version)).map(({ entry: { id }, about, fixes }) => {
      const fix = fixes[0]?.text ?? null;
      return {
        file,
        id,
        name,
        version,
        scope,
        path: [...path],
        fix,
        line,
        ...about,
        ...this.#decide(exposure, fixes),
      };
    });
  }
}
