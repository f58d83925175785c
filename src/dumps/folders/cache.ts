// npm's _cacache. `index-v5` has a file for each key, with a line for each time that it was written:
//
//   SHA-1 of the JSON <tab> {"key": "make-fetch-happen:request-cache:URL", "integrity": "sha512-…", …}
//
// The reply itself is in `content-v2`, under its hash.

import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { decodePercents } from '../../npm/purl.js';
import { DISK } from '../../source/file-tree.js';
import { walk } from '../../source/folder.js';
import { isRecord } from '../../source/json.js';
import { readSmallText } from '../../source/small-files.js';
import type { NamedSource } from '../../source/source.js';
import type { Unread } from '../../source/unread.js';
import { unreadAt } from '../../source/unread.js';
import { DOCUMENT_MARK } from './documents.js';
import { type Listing, sourceAt } from './listing.js';

interface Entry {
  readonly key: string;
  /** Null once the key has been removed. */
  readonly integrity?: string | null;
  readonly size?: number;
  readonly metadata?: { readonly status?: number; readonly resHeaders?: Record<string, string> } | null;
}

const INDEX = 'index-v5';
const SNIFF_BYTES = 2 ** 16;

/** Tarballs, the registry's other services, and what npm 6 keeps of single versions. */
const OTHER_KEY = /\/-\/|\.(?:tgz|tar|tar\.gz)(?:[?#]|$)|^pacote:/;

export const isCache = (path: string): boolean => existsSync(join(path, INDEX));

function entryOf(line: string): Entry | undefined {
  try {
    const entry: unknown = JSON.parse(line.slice(line.indexOf('\t') + 1));
    return isRecord(entry) && typeof entry.key === 'string' ? (entry as unknown as Entry) : undefined;
  } catch {
    return undefined;
  }
}

/** The last entry of each key. Earlier ones are stale. */
function readIndex(cache: string, unread: Unread[]): Entry[] {
  const entries = new Map<string, Entry>();
  for (const { files, pathOf } of walk(join(cache, INDEX), { unread })) {
    for (const path of files.filter((name) => /^[\da-f]+$/.test(name)).map(pathOf)) {
      try {
        const read = readSmallText(path).split('\n').filter(Boolean).map(entryOf);
        for (const entry of read) if (entry) entries.set(entry.key, entry);
        if (read.length > 0 && read.at(-1) === undefined)
          unread.push(unreadAt(path, 'the last entry of this index is broken'));
      } catch (error) {
        unread.push(unreadAt(path, error));
      }
    }
  }
  return [...entries.values()].sort((a, b) => (a.key < b.key ? -1 : 1));
}

/** An integrity may list several hashes, and the reply is under one of them. */
function contentPathOf(cache: string, integrity: string): string | undefined {
  const paths = [...integrity.matchAll(/(\w+)-([\w+/=]+)/g)].map(([, algorithm, digest]) => {
    const hex = Buffer.from(digest, 'base64').toString('hex');
    return join(cache, 'content-v2', algorithm, hex.slice(0, 2), hex.slice(2, 4), hex.slice(4));
  });
  return paths.find(existsSync);
}

/** A reply that claims to be JSON and is not counts too, so that it is reported as broken. */
function isDocument({ key, metadata }: Entry, path: string): boolean {
  const start = DISK.readStart(path, SNIFF_BYTES).toString('latin1');
  if (!/^\s*[{[]/.test(start)) return /json/.test(metadata?.resHeaders?.['content-type'] ?? '');
  const name = /^\s*\{\s*"(?:_id|name)"\s*:\s*"([^"]+)"/.exec(start)?.[1];
  if (name !== undefined && decodePercents(key).endsWith(`/${name}`)) return true;
  return DOCUMENT_MARK.test(start);
}

function sourceOf(cache: string, entry: Entry, integrity: string): NamedSource | string | undefined {
  const path = contentPathOf(cache, integrity);
  if (path === undefined) return 'is missing';
  if (entry.size !== undefined && statSync(path).size !== entry.size) return 'is damaged';
  return isDocument(entry, path) ? sourceAt(path) : undefined;
}

export function listCache(cache: string): Listing {
  const unread: Unread[] = [];
  const sources = new Map<string, NamedSource>();
  for (const entry of readIndex(cache, unread)) {
    const { key, integrity, metadata } = entry;
    if (typeof integrity !== 'string' || OTHER_KEY.test(key) || (metadata?.status ?? 200) !== 200) continue;
    try {
      const source = sourceOf(cache, entry, integrity);
      const address = key.replace(/^.*?(?=https?:)/, '').replace(/\/\/[^/]*@/, '//');
      if (typeof source === 'string')
        unread.push(
          unreadAt(cache, `the reply for ${address} ${source}; \`npm cache verify\` drops such entries`),
        );
      else if (source) sources.set(source.name, source);
    } catch (error) {
      unread.push(unreadAt(cache, error));
    }
  }
  return { sources: [...sources.values()], unread };
}
