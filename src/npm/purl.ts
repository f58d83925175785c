// Package URLs: pkg:TYPE/NAMESPACE/NAME@VERSION?QUALIFIERS#SUBPATH. https://github.com/package-url/purl-spec

import { classifyEcosystem } from './ecosystem.js';

export interface Purl {
  /** In small letters; npm's is `npm`, also where a tool has written `yarn` or the like. */
  readonly type: string;
  /** With its scope, if it has one. */
  readonly name: string;
  readonly version: string | undefined;
}

/** A `%` that starts no escape of a character stands for itself. In a name or a version it is then reported as bad. */
export function decodePercents(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (run) => {
    try {
      return decodeURIComponent(run);
    } catch {
      return run;
    }
  });
}

export function readPurl(text: string): Purl | undefined {
  const [, type, path] = /^pkg:\/*([a-z][\w.+-]*)\/+([^?#]+)/i.exec(text.trim()) ?? [];
  if (type === undefined) return undefined;
  // Many tools leave the `@` of a scope as it is, and some have one in the version.
  const sign = path.indexOf('@', 1);
  const name = decodePercents(sign > 0 ? path.slice(0, sign) : path);
  const isNpm = classifyEcosystem(type) === 'npm';
  return {
    type: isNpm ? 'npm' : type.toLowerCase(),
    name: isNpm && name.includes('/') && !name.startsWith('@') ? `@${name}` : name,
    version: sign > 0 ? decodePercents(path.slice(sign + 1)) : undefined,
  };
}

/** These say where a package came from. It may well be npm's, so a row with a name of its own stays. */
export function isPlaceType(type: string): boolean {
  return ['generic', 'github', 'gitlab', 'bitbucket'].includes(type);
}

/** A purl has its name in small letters, so a row's own spelling of the same name is better. */
export function nameBeside(own: string | undefined, fromPurl: string): string {
  if (!own || !`/${fromPurl}`.toLowerCase().endsWith(`/${own}`.toLowerCase())) return fromPurl;
  return fromPurl.slice(0, fromPurl.length - own.length) + own;
}
