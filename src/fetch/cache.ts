// Documents between runs. An entry is a file of three lines: a checksum of the rest, the ETag, and the document.

import { createHash, randomUUID } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { inFile } from '../source/errors.js';

export interface CacheEntry {
  readonly etag: string | undefined;
  /** The document, with its line break. */
  readonly line: Buffer;
}

const SUM_LENGTH = 64;

const hashOf = (...parts: (string | Buffer)[]): string =>
  parts.reduce((hash, part) => hash.update(part), createHash('sha256')).digest('hex');

export function findUsualCache(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const ofSystem = process.platform === 'darwin' ? 'Library/Caches' : '.cache';
  return join(
    XDG_CACHE_HOME || (process.platform === 'win32' && LOCALAPPDATA) || join(homedir(), ofSystem),
    'semsieve',
  );
}

export class Cache {
  readonly #folder: string;

  constructor(folder: string) {
    this.#folder = join(folder, 'documents-1');
  }

  /** By a hash, so that no name can choose a path, and two registries never share an entry. */
  #pathOf(url: URL): string {
    return join(this.#folder, hashOf(url.href));
  }

  /** Undefined for one that is damaged, too. */
  read(url: URL): CacheEntry | undefined {
    let bytes: Buffer;
    try {
      bytes = readFileSync(this.#pathOf(url));
    } catch {
      return undefined;
    }
    const rest = bytes.subarray(SUM_LENGTH + 1);
    if (bytes.toString('latin1', 0, SUM_LENGTH) !== hashOf(url.href, rest)) return undefined;
    const end = rest.indexOf('\n');
    return { etag: rest.toString('utf8', 0, end) || undefined, line: rest.subarray(end + 1) };
  }

  /** An entry appears whole or not at all, so a run may be killed, and two may share the folder. */
  write(url: URL, { etag = '', line }: CacheEntry): void {
    const path = this.#pathOf(url);
    const partial = `${path}.${randomUUID()}.tmp`;
    const head = `${hashOf(url.href, `${etag}\n`, line)}\n${etag}\n`;
    try {
      // Private packages may be among them.
      mkdirSync(this.#folder, { recursive: true, mode: 0o700 });
      writeFileSync(partial, Buffer.concat([Buffer.from(head), line]));
      renameSync(partial, path);
    } catch (error) {
      throw inFile(this.#folder, error);
    }
  }

  remove(url: URL): void {
    rmSync(this.#pathOf(url), { force: true });
  }
}
