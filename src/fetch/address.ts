// Where a package's document is, and how to get there.

import { decodePercents } from '../npm/purl.js';
import type { Npmrc } from './npmrc.js';

export interface Address {
  /** It has no credentials in it, but its path may be a secret, so messages give only its origin. */
  readonly url: URL;
  /** The folder of URLs that the credentials are for. */
  readonly realm: string;
  readonly authorization: string | undefined;
}

const basic = (user: string, password: string): string =>
  `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`;

export function toHttpUrl(text: string, base?: URL): URL | undefined {
  const url = URL.canParse(text, base?.href) ? new URL(text, base) : undefined;
  return url?.protocol === 'http:' || url?.protocol === 'https:' ? url : undefined;
}

export function parseHttpUrl(text: string, what: string, base?: URL): URL {
  const url = toHttpUrl(text, base);
  if (url === undefined) throw new Error(`${what} is not an http or https URL`);
  return url;
}

/** A registry's address with no credentials, and with one slash at its end. */
export const folderOf = ({ origin, pathname }: URL): string => origin + pathname.replace(/\/*$/, '/');

/** With its `@`. Empty for a name that has none. */
export const scopeOf = (name: string): string => (name.startsWith('@') ? name.split('/')[0] : '');

function readCredentials(npmrc: Npmrc, key: string): string | undefined {
  const token = npmrc.get(`${key}:_authToken`);
  if (token) return `Bearer ${token}`;
  const [auth, user, password] = ['_auth', 'username', '_password'].map((name) =>
    npmrc.get(`${key}:${name}`),
  );
  // Yarn also takes `user:password` as it is.
  if (auth) return `Basic ${auth.includes(':') ? Buffer.from(auth).toString('base64') : auth}`;
  return user && password && basic(user, Buffer.from(password, 'base64').toString());
}

/** `name` must be a package name, which cannot leave the registry's path. */
export function findAddress(npmrc: Npmrc, registry: URL, name: string): Address {
  const { origin, host, username, password } = registry;
  const folder = folderOf(registry).slice(origin.length);
  const url = new URL(`${origin}${folder}${name.replace('/', '%2f')}`);
  // A key for the package's scope wins, as in pnpm's `//host/:@scope:_authToken`, and then the longest.
  for (const scope of scopeOf(name) ? [`:${scopeOf(name)}`, ''] : ['']) {
    for (let path = folder; path !== ''; path = path.replace(/[^/]*\/$/, '')) {
      const authorization =
        readCredentials(npmrc, `//${host}${path}${scope}`) ??
        readCredentials(npmrc, `//${host}${path.slice(0, -1)}${scope}`);
      if (authorization) return { url, realm: origin + path, authorization };
    }
  }
  const authorization = username ? basic(decodePercents(username), decodePercents(password)) : undefined;
  return { url, realm: origin + folder, authorization };
}

const fromEnvironment = (name: string): string | undefined =>
  process.env[name.toUpperCase()] || process.env[name] || undefined;

export function findProxy(npmrc: Npmrc, { protocol, hostname }: URL): URL | undefined {
  const proxy =
    npmrc.get('https-proxy') ??
    npmrc.get('proxy') ??
    fromEnvironment('https_proxy') ??
    (protocol === 'http:' ? fromEnvironment('http_proxy') : undefined);
  const exempt = (npmrc.get('noproxy') ?? fromEnvironment('no_proxy') ?? '').toLowerCase().split(/[\s,]+/);
  const isExempt = exempt.some(
    (each) => each === '*' || `.${hostname}`.endsWith(`.${each.replace(/^\*?\./, '')}`),
  );
  return proxy === undefined || proxy === 'false' || isExempt ? undefined : parseHttpUrl(proxy, 'the proxy');
}
