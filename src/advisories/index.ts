// Opens a file, a folder or a zip archive of advisories, and hands each file to the reader of its kind.

import { readFileSync, statSync } from 'node:fs';
import { looksLikeJson } from '../dumps/json/json.js';
import { readText } from '../kernel/text.js';
import { inFile, Unreadable } from '../source/errors.js';
import { walk } from '../source/folder.js';
import { FileInput, type Input } from '../source/input.js';
import { type NamedSource, openSource, readSource, readWhole } from '../source/source.js';
import { describeUnread, type Unread } from '../source/unread.js';
import { isZip, readZip, ZIP_MARKS, type ZippedFile } from '../source/zip.js';
import { AdvisoryCollector } from './collector.js';
import { readBlocks } from './freeform/text.js';
import { readJson, readYaml } from './json.js';
import type { AdvisoryOptions, AdvisorySet } from './types.js';

const LIST_FILE = /(?:\.(?:json|ndjson|jsonl|ya?ml|csv|tsv|txt|md|markdown|list)|(?:^|\/)[^./]+)(?:\.gz)?$/i;
/** Hidden files, a repository's own, pictures, programs, and the two that list what is in OSV's bucket. */
const NO_ADVISORIES =
  /(?:^|\/)(?:\.[^./]|(?:readme|licen[sc]e|notice|contributing|code_of_conduct|codeowners|makefile)(?:\.\w+)?$|modified_id\.csv$|ecosystems\.txt$)|\.(?:png|jpe?g|gif|svg|sh|ps1|py|go|[cm]?[jt]s)$/i;
const HEAD_BYTES = 1024;
const MAX_BYTES_READ_AT_ONCE = 2 ** 20;

/** A file of a folder or an archive, with the name that messages give it. */
type Member = ZippedFile & { readonly name: string };

const isWanted = (path: string): boolean => LIST_FILE.test(path) && !NO_ADVISORIES.test(path);

/** JSON that was copied with its Markdown fence. The lines keep their numbers. */
function withoutFence(bytes: Buffer): Buffer {
  if (!/^\s*```\w*\s*[\r\n]\s*(?:\{|\[\s*["{[\]])/.test(bytes.toString('latin1', 0, HEAD_BYTES)))
    return bytes;
  return Buffer.from(readText(bytes).replace(/^[ \t]*```\w*[ \t]*$/gm, ''));
}

async function readBytes(content: Buffer, found: AdvisoryCollector): Promise<void> {
  const bytes = content[0] === 0x7b ? content : withoutFence(content);
  const head = bytes.toString('latin1', 0, HEAD_BYTES);
  // A list may start with an empty check box.
  if (looksLikeJson(head) && !/^\s*\[ \]\s+\S/.test(head)) {
    readJson(bytes, found);
    return;
  }
  if (/^\s*<(?:!doctype|html|\?xml)/i.test(head))
    throw new Unreadable('this is HTML or XML, not advisories; did a download fail?', 1);
  const text = readText(bytes);
  if (text.trim() === '') throw new Unreadable('this file is empty; did a download fail?');
  if (!(await readYaml(text, found))) readBlocks(text, found);
}

function readFileContent(name: string): Buffer | Promise<Buffer> {
  const stats = statSync(name);
  if (!stats.isFile()) throw new Unreadable('this is not a regular file');
  return stats.size > MAX_BYTES_READ_AT_ONCE ? readSource({ name, source: name }) : readFileSync(name);
}

async function* listFolder(root: string, unread: Unread[]): AsyncGenerator<Member[]> {
  for (const folder of walk(root, { unread, enters: (name) => !name.startsWith('.') })) {
    for (const path of [...folder.files, ...folder.others]) {
      const member: Member = { name: folder.pathOf(path), path, content: undefined };
      try {
        if (isWanted(path)) member.content = await readFileContent(member.name);
      } catch (error) {
        member.content = error as Error;
      }
      yield [member];
    }
  }
}

async function* listZip(archive: string, input: Input): AsyncGenerator<Member[]> {
  for await (const files of readZip(input, isWanted)) {
    yield files.map(({ path, content }) => {
      if (path === 'xl/workbook.xml')
        throw new Unreadable('this is an Excel workbook; save the sheet as CSV');
      // The archive's limits cannot see into a second packing.
      const isPacked = Buffer.isBuffer(content) && content[0] === 0x1f;
      const refusal = isPacked
        ? new Unreadable('this is gzip inside a zip archive; unpack the archive first')
        : undefined;
      return { name: `${archive}/${path}`, path, content: refusal ?? content };
    });
  }
}

/** A file that cannot be read does not hide the rest. */
async function readMembers(listing: AsyncIterable<Member[]>, found: AdvisoryCollector): Promise<void> {
  let count = 0;
  for await (const members of listing) {
    for (const { name, path, content } of members) {
      found.beginFile(name);
      if (content === undefined) {
        if (NO_ADVISORIES.test(path)) found.passOver(path);
        else found.warn('this file was passed over; if it holds advisories, give it by itself', undefined);
        continue;
      }
      count++;
      try {
        if (content instanceof Error) throw content;
        // A database has 200,000 small files of plain JSON, and they need no decoding.
        if (content[0] === 0x7b && content[1] !== 0) readJson(content, found);
        else await readBytes(await readSource({ name, source: content }), found);
      } catch (error) {
        found.skip([], error);
      }
    }
  }
  if (count === 0) throw new Unreadable('this holds no .json or .yaml file, and no .csv, .tsv, .txt or .md');
}

async function readFile(source: NamedSource, found: AdvisoryCollector): Promise<void> {
  const opened = await openSource(source, undefined, ZIP_MARKS);
  const { input } = opened;
  try {
    if (isZip(input.peek(0, 4).toString('latin1'))) {
      // An archive's directory is at its end, so a stream is first read to there.
      if (!(input instanceof FileInput)) await readWhole(opened);
      await readMembers(listZip(source.name, input), found);
    } else {
      found.beginFile(source.name);
      await readBytes(await readWhole(opened), found);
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
  const found = new AdvisoryCollector(options);
  const unread: Unread[] = [];
  const path = source.source;
  try {
    if (typeof path === 'string' && statSync(path).isDirectory())
      await readMembers(listFolder(path, unread), found);
    else await readFile(source, found);
  } catch (error) {
    throw inFile(source.name, error);
  }
  // A folder that cannot be listed may hold advisories on any package.
  const unlisted = unread.map((each) => ({ name: undefined, message: describeUnread(each) }));
  const set = found.finish(source.name);
  return { ...set, unread: [...unread, ...set.unread], unreadable: [...unlisted, ...set.unreadable] };
}
