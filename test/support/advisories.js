// Writes advisories in the shapes that tools give them, and reads them back through the built reader.

import { buffer } from 'node:stream/consumers';
import { ZipFile } from 'yazl';
import { readAdvisories } from '../../dist/advisories/index.js';
import { describeRange } from '../../dist/npm/advisory.js';
import { describeUnread } from '../../dist/source/unread.js';

/** Text or bytes as they are; anything else as JSON. */
export async function read(content, options) {
  const isRaw = typeof content === 'string' || Buffer.isBuffer(content);
  const set = await readAdvisories(
    { name: 'list', source: Buffer.from(isRaw ? content : JSON.stringify(content)) },
    { describes: true, ...options },
  );
  const notices = set.unread.map((record) => ({ message: describeUnread(record) }));
  const advisories = set.advisories.map((each) => ({
    id: each.id,
    name: each.name,
    range: describeRange(each),
  }));
  return { ...set, advisories, about: set.advisories.map(({ about }) => about), notices };
}

/** `name@alternative` for each alternative of each advisory, from a file that `--strict` would let pass. */
export async function pairsOf(content, options) {
  const { advisories, notices } = await read(content, options);
  const [unread] = notices;
  if (unread) throw new Error(`warning: ${unread.message}`);
  return advisories.flatMap(({ name, range }) => range.split('||').map((each) => `${name}@${each.trim()}`));
}

export const events = (...list) => ({ ranges: [{ type: 'SEMVER', events: list }] });

export const osvRecord = (id, name, entry) => ({
  id,
  modified: '2026-01-01T00:00:00Z',
  affected: [{ package: { ecosystem: 'npm', name }, ...entry }],
});

export function zipOf(files, options) {
  const zip = new ZipFile();
  for (const [name, content] of Object.entries(files)) zip.addBuffer(Buffer.from(content), name, options);
  zip.end();
  return buffer(zip.outputStream);
}
