// An entry counts as what it installs. Its key may be any name, but a registry's tarball says in its
// address which package it is.

import { decoded } from '../../npm/purl.js';
import { readVersion } from '../../range/version.js';
import type { Locked } from './locked.js';

/**
 *   /@scope/name/-/name-1.2.3.tgz                 npm
 *   /@scope/name/-/@scope/name-1.2.3.tgz          Artifactory, GitLab
 *   /@scope/name/download/name-1.2.3.tgz          cnpm
 */
const IN_REGISTRY = /\/(@[^/]+\/)?([^/@]+)\/(?:-|download)\/(?:@[^/]+\/)?\2-(\d[^/]*)\.tgz$/;
const IN_GITHUB_PACKAGES = /\/download\/(@[^/]+\/)([^/]+)\/(\d[^/]*)\/[\da-f]{32,}$/;

const pathOf = (address: string): string => decoded(address.split(/[?#]/, 1)[0]);

export function registryTarballOf(address: string): { name: string; version: string } | undefined {
  if (!/^https?:/i.test(address)) return undefined;
  const path = pathOf(address);
  const [, scope = '', name, version] = IN_REGISTRY.exec(path) ?? IN_GITHUB_PACKAGES.exec(path) ?? [];
  return name === undefined ? undefined : { name: scope + name, version };
}

/** Any other archive gives a version only if it is called as `npm pack` would call this package's. */
function versionInFileName(name: string, address: string): string | undefined {
  const lead = `${name.replace('@', '').replace('/', '-')}-`;
  const file = pathOf(address).replace(/.*[/:]/s, '');
  return file.startsWith(lead) && file.endsWith('.tgz') ? file.slice(lead.length, -'.tgz'.length) : undefined;
}

const isVersion = (value: unknown): value is string =>
  typeof value === 'string' && readVersion(value) !== undefined;

const withoutBuild = (version: string): string => version.replace(/^v|\+.*/g, '');

/** Some mirrors leave the scope out of an address, or write it in small letters. */
const isSameName = (name: string, inAddress: string): boolean =>
  `/${name.toLowerCase()}`.endsWith(`/${inAddress.toLowerCase()}`);

/**
 * What an entry installs from `address`. If the two name different versions, the file was edited and
 * it depends on the tool which one is installed, so both count.
 */
export function installedFrom(entry: Locked, address: unknown): Locked[] {
  if (typeof address !== 'string' || entry.isLocal || !/\.tgz|\/download\//.test(address)) return [entry];
  const tarball = registryTarballOf(address);
  const name = tarball === undefined || isSameName(entry.name, tarball.name) ? entry.name : tarball.name;
  const renamed = name === entry.name ? entry : { ...entry, name };
  const version = tarball?.version ?? versionInFileName(name, address);
  if (version === entry.version || !isVersion(version)) return [renamed];
  if (!isVersion(entry.version)) return [{ ...renamed, version }];
  const agrees = tarball === undefined || withoutBuild(version) === withoutBuild(entry.version);
  return agrees ? [renamed] : [renamed, { ...renamed, version }];
}
