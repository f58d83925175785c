// Gets the documents of a frontier, from the registries or the cache.

import { messageOf } from '../source/errors.js';
import { findAddress } from './address.js';
import { Cache, findUsualCache } from './cache.js';
import { Client } from './client.js';
import { accountsFor, type Document, readDocument } from './document.js';
import type { FetchFrontier } from './frontier.js';
import type { Npmrc } from './npmrc.js';

export interface DownloadOptions {
  readonly cache: string | undefined;
  readonly isOffline: boolean;
  readonly concurrency: number;
  readonly onProgress: (done: number, known: number) => void;
}

export class Download {
  downloaded = 0;
  /** As they came over the network. */
  bytes = 0;
  unchanged = 0;
  readonly missing: string[] = [];
  /** Locked versions that their package's document neither has nor says to have been removed. */
  readonly lacking: { readonly name: string; readonly version: string }[] = [];
  /** Those that the registry gave no publish times for. */
  readonly undated: string[] = [];
  readonly #options: DownloadOptions;
  readonly #npmrc: Npmrc;
  readonly #cache: Cache;
  readonly #client: Client | undefined;

  private constructor(options: DownloadOptions, npmrc: Npmrc, client: Client | undefined) {
    this.#options = options;
    this.#npmrc = npmrc;
    this.#cache = new Cache(options.cache ?? findUsualCache());
    this.#client = client;
  }

  static async prepare(npmrc: Npmrc, options: DownloadOptions): Promise<Download> {
    return new Download(
      options,
      npmrc,
      options.isOffline ? undefined : new Client(npmrc, await import('undici')),
    );
  }

  async #get(name: string, registry: URL): Promise<[Document, line: Buffer] | undefined> {
    const address = findAddress(this.#npmrc, registry, name);
    const cached = this.#cache.read(address.url);
    const reply = await this.#client
      ?.get(address, cached?.etag, (body) => readDocument(name, body))
      .catch((error: unknown) => {
        throw new Error(`cannot fetch ${name} from ${address.url.origin}: ${messageOf(error)}`);
      });
    if (reply?.status === 'downloaded') {
      const line = Buffer.from(`${JSON.stringify(reply.content)}\n`);
      this.#cache.write(address.url, { etag: reply.etag, line });
      this.downloaded++;
      this.bytes += reply.bytes;
      return [reply.content, line];
    }
    if (reply?.status === 'missing') this.#cache.remove(address.url);
    if (reply?.status === 'missing' || cached === undefined) {
      this.missing.push(name);
      return undefined;
    }
    this.unchanged++;
    return [JSON.parse(cached.line.toString()) as Document, cached.line];
  }

  /** Gives each document as a line. Throws at the first failure that outlasts the retries. */
  async *lines(frontier: FetchFrontier): AsyncGenerator<Buffer> {
    const { concurrency, onProgress } = this.#options;
    const ready: Buffer[] = [];
    const failures: unknown[] = [];
    let [started, done] = [0, 0];
    let wake = (): void => {};
    const take = async (name: string): Promise<void> => {
      const registry = frontier.routes.find(name)?.registry;
      const [document, line] = (registry && (await this.#get(name, registry))) ?? [];
      if (document === undefined || line === undefined) return;
      if (document.time === undefined) this.undated.push(name);
      for (const version of frontier.listLocked(name))
        if (!accountsFor(document, version)) this.lacking.push({ name, version });
      frontier.receive(document);
      ready.push(line);
    };
    while (done < frontier.size || ready.length > 0 || failures.length > 0) {
      if (failures.length > 0) throw failures[0];
      for (; started < frontier.size && started - done < concurrency; started++) {
        void take(frontier.queue[started])
          .catch((error: unknown) => failures.push(error))
          .then(() => {
            onProgress(++done, frontier.size);
            wake();
          });
      }
      if (ready.length > 0) yield* ready.splice(0);
      else
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
    }
  }

  async close(): Promise<void> {
    await this.#client?.close();
  }
}
