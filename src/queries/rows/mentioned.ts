// Finds the packages of the input that an unread part of the advisories mentions.

import type { Batch } from '../../kernel/batch.js';
import { Dictionary } from '../../kernel/dictionary.js';
import type { Columns } from '../../registry/columns.js';
import { listMentions } from '../../source/unread.js';

const MAX_NAMES = 2 ** 16;

export function makeIsMentioned(mentions: readonly string[]): (name: string) => boolean {
  const known = new Set(mentions);
  return (name) => listMentions(name).some((mention) => known.has(mention));
}

export function findMentioned(columns: Columns, mentions: readonly string[]): string[] {
  const isMentioned = makeIsMentioned(mentions);
  const names: string[] = [];
  for (let id = 0; id < columns.packageCount && mentions.length > 0; id++)
    if (columns.isListed(id) && isMentioned(columns.nameOf(id))) names.push(columns.nameOf(id));
  return names;
}

/** Returns a step that gives the batch's mentioned packages. It makes a string only of a name that it has not seen lately. */
export function watchNames(batch: Batch, mentions: readonly string[]): () => string[] {
  if (mentions.length === 0) return () => [];
  const isMentioned = makeIsMentioned(mentions);
  const seen = new Dictionary(batch.kernel);
  return () => {
    if (seen.size > MAX_NAMES) seen.clear();
    const first = seen.size;
    batch.lookUp('name', seen, true);
    return Array.from({ length: seen.size - first }, (_, index) => seen.textOf(first + index)).filter(
      isMentioned,
    );
  };
}
