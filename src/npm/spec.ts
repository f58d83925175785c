// What a dependency asks for, as npm tells the kinds apart.

import { formatVersion } from '../range/comparator.js';
import { resolveSettings } from '../range/options.js';
import { tryParse } from '../range/parse.js';
import { Range } from '../range/range.js';
import { Refusal } from '../range/refusal.js';
import { toSet, type VersionSet } from '../range/set.js';
import { readVersion } from '../range/version.js';

const LOOSE = resolveSettings({ loose: true });

export class RangeSpec {
  readonly kind = 'range';
  /** The real package, if the spec is an `npm:` alias. */
  readonly alias: string | undefined;
  readonly text: string;
  readonly versions: VersionSet;
  #exact: RangeSpec | null | undefined;

  constructor(text: string, alias: string | undefined, versions: VersionSet) {
    this.alias = alias;
    this.text = text;
    this.versions = versions;
  }

  /** If this is one version, which npm looks up rather than matches: the same in its plain spelling. */
  get exact(): RangeSpec | null {
    if (this.#exact === undefined) {
      const version = readVersion(this.text);
      this.#exact = version
        ? new RangeSpec(formatVersion(version), undefined, toSet([[version]], false))
        : null;
    }
    return this.#exact;
  }
}

export type Spec =
  | RangeSpec
  | { readonly kind: 'tag'; readonly alias: string | undefined; readonly text: string }
  | { readonly kind: 'not-registry' | 'invalid'; readonly alias?: undefined };

const ALIAS_PREFIX = 'npm:';
const INVALID_SPEC: Spec = { kind: 'invalid' };
/** No spec at all, or one that is no string. An export may have lost it, so the edge could ask for any version. */
export const MISSING_SPEC: Spec = { kind: 'invalid' };
const NOT_REGISTRY: Spec = { kind: 'not-registry' };

/** A relative path, a protocol or drive letter, `user@host:`, any slash, or an archive. */
const ELSEWHERE = /^\.|^(?:git\+)?[a-z]+:|^[\w.-]+@[\w.-]+:|\/|\.(?:tgz|tar|tar\.gz)$/i;
const URL_SAFE = /^[\w!'()*.~-]+$/;

/** Whether npm could ever have had a package of this name, leading underscores aside. */
export function isPackageName(name: string): boolean {
  const slash = name.startsWith('@') ? name.indexOf('/') : -1;
  if (slash >= 0) return URL_SAFE.test(name.slice(1, slash)) && URL_SAFE.test(name.slice(slash + 1));
  return URL_SAFE.test(name) && !name.startsWith('.');
}

/** npm trims a spec only once it knows that it is for the registry. */
function readRegistrySpec(padded: string, alias: string | undefined): Spec {
  const text = padded.trim();
  const parsed = tryParse(text, LOOSE);
  if (!(parsed instanceof Refusal)) return new RangeSpec(text, alias, toSet(parsed.alternatives, false));
  return URL_SAFE.test(text) ? { kind: 'tag', alias, text } : INVALID_SPEC;
}

/** Splits `name@rest` at the first `@` that does not start a scope. */
export function splitName(text: string): [name: string, rest: string | undefined] {
  const sign = text.indexOf('@', 1);
  return sign < 0 ? [text, undefined] : [text.slice(0, sign), text.slice(sign + 1)];
}

export function readSpec(text: string): Spec {
  if (typeof text !== 'string') return MISSING_SPEC;
  if (!ELSEWHERE.test(text)) return readRegistrySpec(text, undefined);
  if (text.slice(0, ALIAS_PREFIX.length).toLowerCase() !== ALIAS_PREFIX) return NOT_REGISTRY;
  const [name, rest = ''] = splitName(text.slice(ALIAS_PREFIX.length));
  const isRegistryName = isPackageName(name) && (name.startsWith('@') || !ELSEWHERE.test(name));
  return isRegistryName && !ELSEWHERE.test(rest) ? readRegistrySpec(rest || '*', name) : INVALID_SPEC;
}

/** The same for a range that may be compiled, and then keeps its own options. */
export function toSpec(range: string | Range): Spec {
  if (!(range instanceof Range)) return readSpec(range);
  if (!range.settings.includePrerelease) return readSpec(String(range));
  // Specs of one text are taken to have the same versions.
  return new RangeSpec(`${range} with prereleases`, undefined, toSet(range.parsed.alternatives, true));
}

/** A version or a range, read loosely. Undefined for any other text, and where loose mode would drop a word. */
export function readWanted(text: string): VersionSet | undefined {
  const version = readVersion(text);
  const parsed = text.trim() === '' || version ? undefined : tryParse(text, LOOSE);
  if (parsed === undefined || parsed instanceof Refusal) return version && toSet([[version]], false);
  return parsed.dropped.length > 0 ? undefined : toSet(parsed.alternatives, false);
}
