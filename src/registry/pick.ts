import type { Packages } from '../kernel/packages.js';
import type { Range } from '../range/range.js';
import { exactVersionOf, isPackageName, type Spec } from './spec.js';

export const PICKS = ['highest', 'lowest', 'npm'] as const;
export type Pick = (typeof PICKS)[number];

export interface ResolveOptions {
  /** Which match to take. `npm` is what `npm install` takes, engines aside. The default is `highest`. */
  pick?: Pick;
}

/** Frozen, since edges with the same answer may share one. */
export interface Resolution {
  readonly resolved: string | null;
  readonly status:
    | 'resolved'
    | 'unsatisfied'
    | 'unknown-package'
    | 'unknown-tag'
    | 'not-registry'
    | 'invalid';
}

export function pickOf(options: ResolveOptions | undefined): Pick {
  const pick = options?.pick ?? 'highest';
  if (!PICKS.includes(pick)) throw new TypeError(`pick must be highest, lowest or npm, not ${String(pick)}`);
  return pick;
}

function unresolved(status: Resolution['status']): Resolution {
  return Object.freeze({ resolved: null, status });
}

function ifPublished(packages: Packages, id: number, version: string): string | undefined {
  return packages.stateOf(id, version) === 'missing' ? undefined : version;
}

function pickAsNpm(packages: Packages, id: number, text: string, range: Range): string | undefined {
  const exact = exactVersionOf(text);
  if (exact !== undefined) return ifPublished(packages, id, exact);
  const latest = packages.tagged(id, 'latest');
  // Spelled exactly so, "any version" takes `latest` even if that is a prerelease.
  const takesLatest = latest && (text === '*' || text === '' || range.test(latest));
  if (takesLatest && packages.stateOf(id, latest) === 'current') return latest;
  return packages.best(id, range.words, 'max', true) ?? packages.best(id, range.words, 'max');
}

export function resolveSpec(packages: Packages, name: string, spec: Spec, pick: Pick): Resolution {
  if (spec.kind !== 'range' && spec.kind !== 'tag') return unresolved(spec.kind);
  const target = spec.alias ?? name;
  if (typeof target !== 'string') return unresolved('invalid');
  const id = packages.find(target);
  if (id < 0) return unresolved(isPackageName(target) ? 'unknown-package' : 'invalid');
  let version: string | undefined;
  if (spec.kind === 'tag') {
    const tagged = packages.tagged(id, spec.text);
    if (tagged === undefined) return unresolved('unknown-tag');
    version = ifPublished(packages, id, tagged);
  } else if (pick === 'npm') {
    version = pickAsNpm(packages, id, spec.text, spec.range);
  } else {
    version = packages.best(id, spec.range.words, pick === 'highest' ? 'max' : 'min');
  }
  return version === undefined
    ? unresolved('unsatisfied')
    : Object.freeze({ resolved: version, status: 'resolved' });
}
