// Asks a registry for one document, with retries and limits.

import { setMaxListeners } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import type { Dispatcher } from 'undici';
import { getOrAdd } from '../npm/groups.js';
import { codeOf, inFile, messageOf } from '../source/errors.js';
import { type Address, findProxy, parseHttpUrl } from './address.js';
import type { Npmrc } from './npmrc.js';

/** Unpacked. The largest on npm have about 100 MB. */
const MAX_DOCUMENT_BYTES = 2 ** 28;
const TOO_LARGE = 'the document is over the limit of 256 MiB';
const MAX_REDIRECTS = 10;
const MAX_WAIT_MS = 300_000;
/** Failures of a connection that will be the same the next time. */
const LASTING = /CERT|SELF_SIGNED|UNABLE_TO|ERR_SSL|INVALID/;

/** A failure that may pass. */
export class Passing extends Error {
  /** How long the server has asked us to wait. */
  readonly waitMs: number;

  constructor(message: string, waitMs = 0) {
    super(message);
    this.waitMs = waitMs;
  }
}

export type HttpReply<Content> =
  | { readonly status: 'missing' | 'unchanged' }
  | {
      readonly status: 'downloaded';
      readonly content: Content;
      readonly etag: string | undefined;
      readonly bytes: number;
    };

type Response = Dispatcher.ResponseData;

const headerOf = ({ headers }: Response, name: string): string | undefined => [headers[name]].flat()[0];

function refuse(response: Response, hasCredentials: boolean): Error {
  const status = response.statusCode;
  const message = `the registry answered with status ${status}`;
  if (status === 401 || status === 403)
    return new Error(
      `${message}; ${hasCredentials ? 'check its credentials in .npmrc' : 'it was sent no credentials; in .npmrc, set //HOST/:_authToken'}`,
    );
  if (![408, 420, 429].includes(status) && status < 500) return new Error(message);
  const after = headerOf(response, 'retry-after') ?? '0';
  const waitMs = (/^\d+$/.test(after) ? 1000 * Number(after) : Date.parse(after) - Date.now()) || 0;
  return waitMs > MAX_WAIT_MS
    ? new Error(`${message}, and asks for a wait of over five minutes`)
    : new Passing(message, waitMs);
}

async function readBody(response: Response, onPiece: () => void): Promise<[unpacked: Buffer, bytes: number]> {
  const pieces: Buffer[] = [];
  let bytes = 0;
  for await (const piece of response.body) {
    onPiece();
    bytes += piece.length;
    if (bytes > MAX_DOCUMENT_BYTES) throw new Error(TOO_LARGE);
    pieces.push(piece);
  }
  const body = Buffer.concat(pieces);
  if (!/gzip/i.test(headerOf(response, 'content-encoding') ?? '')) return [body, bytes];
  try {
    return [
      await promisify(gunzip)(body, { maxOutputLength: MAX_DOCUMENT_BYTES, chunkSize: 2 ** 18 }),
      bytes,
    ];
  } catch (error) {
    throw codeOf(error) === 'ERR_BUFFER_TOO_LARGE'
      ? new Error(TOO_LARGE)
      : new Passing('the reply was cut off or damaged');
  }
}

function readTrust(npmrc: Npmrc): { ca: string | undefined; rejectUnauthorized: boolean } {
  const file = npmrc.getPath('cafile');
  try {
    // As in npm, a file that does not exist leaves the usual roots in place.
    const ca =
      file && existsSync(file) ? readFileSync(file, 'utf8') : npmrc.get('ca')?.replaceAll('\\n', '\n');
    return { ca, rejectUnauthorized: npmrc.get('strict-ssl') !== 'false' };
  } catch (error) {
    throw inFile(file ?? 'ca', error);
  }
}

interface IdleLimit {
  readonly signal: AbortSignal;
  /** To be called whenever something arrives. */
  readonly refresh: () => void;
}

/** As in npm, `fetch-timeout` limits a silence and not the whole reply, so a large document may come slowly. */
async function withIdleLimit<Result>(
  limitMs: number,
  work: (limit: IdleLimit) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController();
  const timer = setTimeout(
    () => controller.abort(new Passing('the registry was silent for longer than fetch-timeout allows')),
    limitMs,
  );
  try {
    return await work({ signal: controller.signal, refresh: () => timer.refresh() });
  } finally {
    clearTimeout(timer);
  }
}

export class Client {
  readonly #npmrc: Npmrc;
  readonly #undici: typeof import('undici');
  /** By their proxy. */
  readonly #agents = new Map<string | undefined, Dispatcher>();
  readonly #closing = new AbortController();

  constructor(npmrc: Npmrc, undici: typeof import('undici')) {
    this.#npmrc = npmrc;
    this.#undici = undici;
    // Every request may be waiting on it at once.
    setMaxListeners(0, this.#closing.signal);
  }

  #findAgent(url: URL): Dispatcher {
    const uri = findProxy(this.#npmrc, url)?.href;
    return getOrAdd(this.#agents, uri, () => {
      const { Agent, ProxyAgent } = this.#undici;
      const trust = readTrust(this.#npmrc);
      return uri
        ? new ProxyAgent({ uri, proxyTunnel: false, requestTls: trust, proxyTls: trust })
        : new Agent({ connect: trust });
    });
  }

  async #attempt<Content>(
    address: Address,
    etag: string | undefined,
    read: (body: Buffer) => Content,
    { signal, refresh }: IdleLimit,
  ): Promise<HttpReply<Content>> {
    let { url, authorization } = address;
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const headers = {
        accept: 'application/json',
        'accept-encoding': 'gzip',
        'user-agent': 'semsieve',
        'if-none-match': etag,
        authorization,
      };
      const dispatcher = this.#findAgent(url);
      const response = await this.#undici.request(url, { dispatcher, headers, signal });
      refresh();
      const status = response.statusCode;
      if (status === 200) {
        const [body, bytes] = await readBody(response, refresh);
        return { status: 'downloaded', content: read(body), etag: headerOf(response, 'etag'), bytes };
      }
      await response.body.dump();
      if (status === 404) return { status: 'missing' };
      if (status === 304 && etag !== undefined) return { status: 'unchanged' };
      const location = status >= 300 && status < 400 ? headerOf(response, 'location') : undefined;
      if (location === undefined) throw refuse(response, authorization !== undefined);
      url = parseHttpUrl(location, 'a redirect', url);
      // Once a redirect has left their realm, the credentials stay behind for good.
      if (!url.href.startsWith(address.realm)) authorization = undefined;
    }
    throw new Error(`there were over ${MAX_REDIRECTS} redirects`);
  }

  /** `read` may throw `Passing`, for another try. */
  async get<Content>(
    address: Address,
    etag: string | undefined,
    read: (body: Buffer) => Content,
  ): Promise<HttpReply<Content>> {
    const retries = this.#npmrc.getNumber('fetch-retries', 4);
    const firstWaitMs = this.#npmrc.getNumber('fetch-retry-mintimeout', 1000);
    const idleMs = Math.min(this.#npmrc.getNumber('fetch-timeout', 0) || MAX_WAIT_MS, MAX_WAIT_MS);
    for (let tries = 1; ; tries++) {
      try {
        return await withIdleLimit(idleMs, (limit) => this.#attempt(address, etag, read, limit));
      } catch (error) {
        const code = codeOf(error);
        if (!(error instanceof Passing || (code !== undefined && !LASTING.test(code)))) throw error;
        const reason = messageOf(error) || code;
        if (tries > retries) throw new Error(tries > 1 ? `${reason} (tried ${tries} times)` : reason);
        const backOff = Math.min(firstWaitMs * 2 ** (tries - 1) * (1 + Math.random() / 2), MAX_WAIT_MS);
        const waitMs = Math.max(backOff, error instanceof Passing ? error.waitMs : 0);
        await sleep(waitMs, undefined, { signal: this.#closing.signal });
      }
    }
  }

  /** Ends the requests that are under way, and those that wait for another try. */
  async close(): Promise<void> {
    this.#closing.abort();
    await Promise.all([...this.#agents.values()].map((agent) => agent.destroy()));
  }
}
