// Where a package's document is, and how to get there.

import { decodePercents } from '../source/encoding.js';
import type { Npmrc } from './npmrc.js';

const USUAL_REGISTRY = 'https://registry.npmjs.org/';

export interface Address {
  /** It has no credentials in it, but its path may be a secret, so messages give only its origin. */
  readonly url: URL;
  /** The folder of URLs that the credentials are for. */
  readonly realm: string;
  readonly authorization: string | undefined;
}

const basic = (user: string, password: string): string =>
  `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`;

export function parseHttpUrl(text: string, what: string, base?: URL): URL {
  const url = URL.canParse(text, base?.href) ? new URL(text, base) : undefined;
  if (url?.protocol !== 'http:' && url?.protocol !== 'https:')
    throw new Error(`${what} is not an http or https URL`);
  return url;
}

function readCredentials(npmrc: Npmrc, key: string): string | undefined {
  const token = npmrc.get(`${key}:_authToken`);
  if (token) return `Bearer ${token}`;
  const [auth, user, password] = ['_auth', 'username', '_password'].map((name) =>
    npmrc.get(`${key}:${name}`),
  );
  if (auth) return `Basic ${auth}`;
  return user && password && basic(user, Buffer.from(password, 'base64').toString());
}

/** `name` must be a package name, which cannot leave the registry's path. */
export function findAddress(npmrc: Npmrc, name: string): Address {
  const scoped = name.startsWith('@') ? npmrc.get(`${name.split('/')[0]}:registry`) : undefined;
  const registry = parseHttpUrl(
    scoped ?? npmrc.get('registry') ?? USUAL_REGISTRY,
    `the registry for ${name}`,
  );
  const { origin, host, username, password } = registry;
  const folder = registry.pathname.replace(/\/*$/, '/');
  const url = new URL(`${origin}${folder}${name.replace('/', '%2f')}`);
  // The longest key wins.
  for (let path = folder; path !== ''; path = path.replace(/[^/]*\/$/, '')) {
    const authorization =
      readCredentials(npmrc, `//${host}${path}`) ?? readCredentials(npmrc, `//${host}${path.slice(0, -1)}`);
    if (authorization) return { url, realm: origin + path, authorization };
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
