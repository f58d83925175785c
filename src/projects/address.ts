// What the spec or the address in a lockfile's entry points at: a folder, another name, or a registry's tarball.

import { decodePercents } from '../npm/purl.js';
import { splitName } from '../npm/spec.js';
import { readVersion } from '../range/version.js';

export interface Release {
  readonly name: string;
  readonly version: string | undefined;
}

/** A store's copy of one of the project's own folders, as in `local@file+vendor+local`. */
export const COPY_OF_FOLDER = /(?:^|@)file\+(?!.*\.t(?:gz|ar)|.*_[\da-z]{26,}$)|-file-[\da-f]+$/;

/** npm gives a link into the store of pnpm, Bun, Deno or Yarn as `file:.pnpm/pen@1.0.0/node_modules/pen`. */
function isInStore(spec: string): boolean {
  const [, holder] =
    /^file:(?:.*\/)?([^/]+)\/node_modules\/(?:@[^/]+\/)?[^/]+$/.exec(spec) ??
    /^file:(?:.*\/)?([^/]+-(?:npm|virtual|patch)-[^/]+)\/package$/.exec(spec) ??
    [];
  return holder !== undefined && !COPY_OF_FOLDER.test(holder);
}

/** Whether a spec points at a folder rather than at a package. A tarball on disk is a package. */
export function isFolder(spec: string): boolean {
  if (!/^(?:link:|portal:|workspace:|file:|\.{1,2}(?:\/|$))/.test(spec)) return false;
  return /^[lpw]/.test(spec) || !(/\.(?:tgz|tar|tar\.gz)(?:[#:]|$)/i.test(spec) || isInStore(spec));
}

/** Whether an address or a spec is one of git, or of a file. */
export const isFromElsewhere = (address: string): boolean =>
  /^(?:git(?:\+\w+|hub)?:|file:|https:\/\/codeload\.)/.test(address);

/** The package that an `npm:` spec names. Yarn Berry also writes a plain range so, as `npm:^1.0.0`. */
export function parseAlias(spec: string): Release | undefined {
  if (!spec.startsWith('npm:')) return undefined;
  const [name, version] = splitName(spec.slice('npm:'.length));
  return version !== undefined || /^[@a-z]/i.test(name) ? { name, version } : undefined;
}

/** A patch may be of a patch, and each is decoded whole. */
const MAX_PATCHES = 16;

/** The package behind `name@spec`. Yarn's patch holds the whole of that, escaped: `patch:pen@npm%3A1.0.0#fix.patch`. */
export function unwrapPatch(name: string, spec: string): [name: string, spec: string] {
  let inner: [string, string | undefined] = [name, spec];
  for (let left = MAX_PATCHES; left > 0 && inner[1]?.startsWith('patch:'); left--)
    inner = splitName(decodePercents(inner[1].slice('patch:'.length).split('#')[0]));
  return [inner[0], inner[1] ?? ''];
}

/** A spec as npm would have it: without Yarn's patch around it, or its `npm:` before a plain range. */
export function unwrapSpec(spec: string): string {
  const inner = spec.startsWith('patch:') ? unwrapPatch('', spec)[1] : spec;
  return inner.startsWith('npm:') && !inner.includes('@') ? inner.slice('npm:'.length) : inner;
}

/**
 *   /@scope/name/-/name-1.2.3.tgz                 npm
 *   /@scope/name/-/@scope/name-1.2.3.tgz          Artifactory, GitLab
 *   /@scope/name/download/name-1.2.3.tgz          cnpm
 */
const IN_REGISTRY = /\/(@[^/]+\/)?([^/@]+)\/(?:-|download)\/(?:@[^/]+\/)?\2-(\d[^/]*)\.tgz$/;
const IN_GITHUB_PACKAGES = /\/download\/(@[^/]+\/)([^/]+)\/(\d[^/]*)\/[\da-f]{32,}$/;

const decodePath = (address: string): string => decodePercents(address.split(/[?#]/, 1)[0]);

export function parseRegistryTarball(address: string): { name: string; version: string } | undefined {
  if (!/^https?:/i.test(address)) return undefined;
  const path = decodePath(address);
  const [, scope = '', name, version] = IN_REGISTRY.exec(path) ?? IN_GITHUB_PACKAGES.exec(path) ?? [];
  return name === undefined ? undefined : { name: scope + name, version };
}

/** Any other archive gives a version only if it is called as `npm pack` would call this package's. */
function versionInFileName(name: string, address: string): string | undefined {
  const lead = `${name.replace('@', '').replace('/', '-')}-`;
  const file = decodePath(address).replace(/.*[/:]/s, '');
  return file.startsWith(lead) && file.endsWith('.tgz') ? file.slice(lead.length, -'.tgz'.length) : undefined;
}

export const isValid = (value: unknown): value is string =>
  typeof value === 'string' && readVersion(value) !== undefined;

export const withoutBuild = (version: string): string => version.replace(/^v|\+.*/g, '');

/** Some mirrors leave the scope out of an address, or write it in small letters. */
const isSameName = (name: string, inAddress: string): boolean =>
  `/${name.toLowerCase()}`.endsWith(`/${inAddress.toLowerCase()}`);

/**
 * What an entry installs from `address`, or undefined if that tells nothing new. If the two name different
 * versions, the file was edited and it depends on the tool which one is installed, so both count.
 */
export function identify(entry: Release, address: string): Release[] | undefined {
  const { name: own } = entry;
  const isUsual = address.includes(`/${own}/-/${own.slice(own.indexOf('/') + 1)}-${entry.version}.tgz`);
  // A scope before that in the address would be the real one.
  if (isUsual && (own[0] === '@' || !/@|%40/.test(address))) return undefined;
  if (!/\.tgz|\/download\//.test(address)) return undefined;
  const tarball = parseRegistryTarball(address);
  const name = tarball === undefined || isSameName(entry.name, tarball.name) ? entry.name : tarball.name;
  const renamed = { name, version: entry.version };
  const version = tarball?.version ?? versionInFileName(name, address);
  if (version === entry.version || !isValid(version)) return [renamed];
  if (!isValid(entry.version)) return [{ name, version }];
  const agrees = tarball === undefined || withoutBuild(version) === withoutBuild(entry.version);
  return agrees ? [renamed] : [renamed, { name, version }];
}
