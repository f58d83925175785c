// Writes advisories in the shapes that tools give them, and reads them back through the built reader.

import { buffer } from 'node:stream/consumers';
import { ZipFile } from 'yazl';
import { readAdvisories } from '../../dist/advisories/index.js';

/** Text or bytes as they are; anything else as JSON. */
export function read(content, options) {
  const isRaw = typeof content === 'string' || Buffer.isBuffer(content);
  return readAdvisories(
    { name: 'list', source: Buffer.from(isRaw ? content : JSON.stringify(content)) },
    options,
  );
}

/** `name@alternative` for each alternative of each advisory, from a file that `--strict` would let pass. */
export async function pairsOf(content, options) {
  const { advisories, notices } = await read(content, options);
  const unread = notices.find(({ isUnread }) => isUnread);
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
