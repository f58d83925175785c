// What a dependency asks for, as npm tells the kinds apart.

import { formatVersion } from '../range/comparator.js';
import { settingsOf } from '../range/options.js';
import { Range, tryCompile } from '../range/range.js';
import { readVersion } from '../range/version.js';

export type Spec =
  | {
      readonly kind: 'range';
      /** The real package, if the spec is an `npm:` alias. */
      readonly alias: string | undefined;
      readonly text: string;
      readonly range: Range;
    }
  | { readonly kind: 'tag'; readonly alias: string | undefined; readonly text: string }
  | { readonly kind: 'not-registry' | 'invalid'; readonly alias?: undefined };

const LOOSE = settingsOf({ loose: true });
const ALIAS_PREFIX = 'npm:';
const INVALID: Spec = { kind: 'invalid' };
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

function readRegistrySpec(text: string, alias: string | undefined): Spec {
  const range = tryCompile(text, LOOSE);
  if (range instanceof Range) return { kind: 'range', alias, text, range };
  return URL_SAFE.test(text.trim()) ? { kind: 'tag', alias, text } : INVALID;
}

/** Splits `name@rest` at the first `@` that does not start a scope. */
export function splitName(text: string): [name: string, rest: string | undefined] {
  const sign = text.indexOf('@', 1);
  return sign < 0 ? [text, undefined] : [text.slice(0, sign), text.slice(sign + 1)];
}

export function readSpec(text: string): Spec {
  if (typeof text !== 'string') return INVALID;
  if (!ELSEWHERE.test(text)) return readRegistrySpec(text, undefined);
  if (text.slice(0, ALIAS_PREFIX.length).toLowerCase() !== ALIAS_PREFIX) return NOT_REGISTRY;
  const [name, rest = ''] = splitName(text.slice(ALIAS_PREFIX.length));
  const isRegistryName = isPackageName(name) && (name.startsWith('@') || !ELSEWHERE.test(name));
  return isRegistryName && !ELSEWHERE.test(rest) ? readRegistrySpec(rest || '*', name) : INVALID;
}

/** The plain spelling of a spec that is one version, which npm looks up rather than matches. */
export function exactVersionOf(text: string): string | undefined {
  const version = readVersion(text.trim());
  return version && formatVersion(version);
}
