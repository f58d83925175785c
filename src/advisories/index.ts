// Opens a file, a folder or a zip archive of advisories, and hands each file to the reader of its kind.

import { createReadStream, openSync, readFileSync, statSync } from 'node:fs';
import { looksLikeJson } from '../dumps/json/json.js';
import { readText } from '../kernel/text.js';
import { inFile, Unreadable } from '../source/errors.js';
import { walk } from '../source/folder.js';
import { FileInput, type Input } from '../source/input.js';
import type { Notice } from '../source/notice.js';
import { type NamedSource, openSource, readWhole, streamInput } from '../source/source.js';
import { filesOfZip, isZip, OverLimit } from '../source/zip.js';
import { Collection } from './collection.js';
import { readJsonAdvisories } from './json.js';
import { readTextAdvisories } from './text.js';
import type { AdvisoryOptions, AdvisorySet } from './types.js';

const JSON_FILE = /\.(?:json|ndjson|jsonl)(?:\.gz)?$/i;
const TEXT_FILE = /\.(?:csv|tsv|txt)(?:\.gz)?$/i;
/** Advisories may come in these too, so passing over them is worth a warning. */
const OTHER_FILE = /\.(?:ya?ml|zip|xlsx)$/i;
/** Hidden files, a repository's own, and the two that list what is in OSV's bucket. */
const NO_ADVISORIES =
  /(?:^|\/)(?:\.[^./]|(?:readme|licen[sc]e|notice)(?:\.\w+)?$|modified_id\.csv$|ecosystems\.txt$)/i;
const HEAD_BYTES = 1024;
const MAX_BYTES_READ_AT_ONCE = 2 ** 20;

/** A file of a folder or an archive. */
interface Member {
  /** As messages give it. */
  readonly name: string;
  /** Within the folder or archive; for a folder, only the file's own name. */
  readonly path: string;
  read(): Promise<Buffer>;
}

/** JSON that was copied with its Markdown fence. The lines keep their numbers. */
function withoutFence(bytes: Buffer): Buffer {
  if (!/^\s*```\w*\s*[\r\n]\s*(?:\{|\[\s*["{[\]])/.test(bytes.toString('latin1', 0, HEAD_BYTES)))
    return bytes;
  return Buffer.from(readText(bytes).replace(/^[ \t]*```\w*[ \t]*$/gm, ''));
}

function readBytes(content: Buffer, found: Collection): void {
  const bytes = content[0] === 0x7b ? content : withoutFence(content);
  const head = bytes.toString('latin1', 0, HEAD_BYTES);
  // A list may start with an empty check box.
  if (looksLikeJson(head) && !/^\s*\[ \]\s+\S/.test(head)) {
    readJsonAdvisories(bytes, found);
    return;
  }
  if (/^\s*<(?:!doctype|html|\?xml)/i.test(head))
    throw new Unreadable('this is HTML or XML, not advisories; did a download fail?', 1);
  const text = readText(bytes);
  if (text.trim() === '') throw new Unreadable('this file is empty; did a download fail?');
  readTextAdvisories(text, found);
}

async function decoded(source: NamedSource): Promise<Buffer> {
  const opened = await openSource(source);
  try {
    return await readWhole(opened);
  } finally {
    opened.input.close();
  }
}

/** A database has 200,000 small files of plain JSON, and they need no decoding. */
function decodedMember(name: string, bytes: Buffer): Buffer | Promise<Buffer> {
  return bytes[0] === 0x7b && bytes[1] !== 0 ? bytes : decoded({ name, source: bytes });
}

function* membersOfFolder(root: string, notices: Notice[]): Generator<Member> {
  for (const folder of walk(root, { notices, enters: (name) => !name.startsWith('.') })) {
    for (const path of [...folder.files, ...folder.others]) {
      const name = folder.pathOf(path);
      async function read(): Promise<Buffer> {
        const stats = statSync(name);
        if (!stats.isFile()) throw new Unreadable('this is not a regular file');
        return stats.size > MAX_BYTES_READ_AT_ONCE
          ? decoded({ name, source: name })
          : decodedMember(name, readFileSync(name));
      }
      yield { name, path, read };
    }
  }
}

async function* membersOfZip(archive: string, input: Input): AsyncGenerator<Member> {
  for await (const file of filesOfZip(input)) {
    if (file.name === 'xl/workbook.xml')
      throw new Unreadable('this is an Excel workbook; save the sheet as CSV');
    const name = `${archive}/${file.name}`;
    async function read(): Promise<Buffer> {
      const bytes = await file.read();
      // The archive's limits cannot see into a second packing.
      if (bytes[0] === 0x1f)
        throw new Unreadable('this is gzip inside a zip archive; unpack the archive first');
      return decodedMember(name, bytes);
    }
    yield { name, path: file.name, read };
  }
}

async function readMember({ name, read }: Member, found: Collection): Promise<void> {
  found.beginFile(name);
  try {
    readBytes(await read(), found);
  } catch (error) {
    if (error instanceof OverLimit) throw error;
    found.skip(undefined, error);
  }
}

/** The JSON files; or, if there are none, the tables and lists. One that cannot be read does not hide the rest. */
async function readMembers(
  members: Iterable<Member> | AsyncIterable<Member>,
  found: Collection,
): Promise<void> {
  const others: Member[] = [];
  let hasJson = false;
  for await (const member of members) {
    if (NO_ADVISORIES.test(member.path)) continue;
    if (JSON_FILE.test(member.path)) {
      hasJson = true;
      await readMember(member, found);
    } else if (TEXT_FILE.test(member.path) || OTHER_FILE.test(member.path)) {
      others.push(member);
    }
  }
  if (!hasJson && !others.some(({ path }) => TEXT_FILE.test(path)))
    throw new Unreadable('this holds no .json file, and no .csv, .tsv or .txt');
  for (const member of others) {
    if (!hasJson && TEXT_FILE.test(member.path)) {
      await readMember(member, found);
    } else {
      found.beginFile(member.name);
      found.warnOfUnread(
        new Unreadable('this file was passed over; if it holds advisories, give it by itself'),
      );
    }
  }
}

/** A file as it is. A zip archive's directory is at its end, so a stream is first read to there. */
async function openRaw({ source }: NamedSource): Promise<Input> {
  const isPath = typeof source === 'string' || source instanceof URL;
  const stats = isPath ? statSync(source) : undefined;
  if (isPath && stats?.isFile() && stats.size > 0) return new FileInput(openSync(source, 'r'), stats.size);
  const input = streamInput(isPath ? createReadStream(source) : source);
  try {
    await readWhole({ input, start: 0, size: undefined, sourceBytes: (position) => position });
  } catch (error) {
    input.close();
    throw error;
  }
  return input;
}

async function readFile(source: NamedSource, found: Collection): Promise<void> {
  const input = await openRaw(source);
  try {
    if (isZip(input.peek(0, 4).toString('latin1'))) {
      await readMembers(membersOfZip(source.name, input), found);
    } else {
      const bytes = await decoded(
        input instanceof FileInput ? source : { ...source, source: input.peek(0, input.available) },
      );
      found.beginFile(source.name);
      readBytes(bytes, found);
    }
  } finally {
    input.close();
  }
}

/** Throws `DumpError`. */
export async function readAdvisories(
  source: NamedSource,
  options: AdvisoryOptions = {},
): Promise<AdvisorySet> {
  const found = new Collection(options);
  const notices: Notice[] = [];
  const path = source.source;
  try {
    if (typeof path === 'string' && statSync(path).isDirectory())
      await readMembers(membersOfFolder(path, notices), found);
    else await readFile(source, found);
  } catch (error) {
    throw inFile(source.name, error);
  }
  // A folder that cannot be listed may hold advisories on any package.
  const unlisted = notices.map(({ message }) => ({ name: undefined, message }));
  const set = found.finish(source.name);
  return { ...set, notices: [...notices, ...set.notices], unreadable: [...unlisted, ...set.unreadable] };
}
