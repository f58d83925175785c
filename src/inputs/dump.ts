// Opens one source, and finds its format.

import { type Contents, type Head, readOpening } from '../dumps/format.js';
import { FORMATS } from '../dumps/options.js';
import { findPartitions } from '../dumps/partitions.js';
import type { Request } from '../dumps/request.js';
import type { FolderSource } from '../projects/source.js';
import { inFile, Unreadable } from '../source/errors.js';
import { type NamedSource, type Opened, openSource } from '../source/source.js';
import { ALL_FORMATS, formatNamed } from './formats.js';

/** A source whose format is known. Its owner closes the input. */
export interface Dump {
  readonly name: string;
  readonly request: Request;
  readonly contents: Contents;
  /** Missing for what is no single file, such as a `node_modules` folder. */
  readonly opened?: Opened;
}

const HEAD_BYTES = 2 ** 16;
const MARKS = ALL_FORMATS.flatMap(({ mark }) => mark ?? []);

/** Undefined if more of the head is needed. */
async function readHead(
  head: Head,
  request: Request,
  opened: Opened,
  name: string,
): Promise<Contents | undefined> {
  // `--format` is for the text files of a run, so a binary one is still known by its mark.
  const format =
    ALL_FORMATS.find(({ mark }) => mark !== undefined && head.text.startsWith(mark)) ??
    (request.format === undefined
      ? ALL_FORMATS.find((each) => each.detect(head))
      : formatNamed(request.format));
  if (request.needsProjects && !format?.isProject) {
    if (!head.isFinal) return undefined;
    throw new Unreadable('this is no lockfile and no SBOM; for a list of versions, use `semsieve affected`');
  }
  return format?.read(head, request, opened, name);
}

async function readContents(opened: Opened, request: Request, name: string): Promise<Contents> {
  const { input, start } = opened;
  for (let needed = start + 1; ; needed = input.available + 1) {
    await input.fill(start + HEAD_BYTES + 1, needed);
    const bytes = input.peek(start, start + HEAD_BYTES);
    const isWhole = input.ended && input.available <= start + HEAD_BYTES;
    // What little there is of a broken file may mislead, and its failure says more.
    if (isWhole && input.failure !== undefined && bytes.length === 0) throw input.failure;
    const head = {
      ...readOpening(bytes),
      bytes,
      isWhole,
      isFinal: input.ended || bytes.length === HEAD_BYTES,
    };
    try {
      const contents = await readHead(head, request, opened, name);
      if (contents !== undefined) return contents;
    } catch (error) {
      throw isWhole ? (input.failure ?? error) : error;
    }
  }
}

async function openFile(
  source: NamedSource,
  request: Request,
  signal: AbortSignal | undefined,
): Promise<Dump> {
  const opened = await openSource(source, signal, MARKS);
  const close = (): void => opened.input.close();
  signal?.addEventListener('abort', close);
  try {
    signal?.throwIfAborted();
    return { name: source.name, request, opened, contents: await readContents(opened, request, source.name) };
  } catch (error) {
    close();
    throw error;
  } finally {
    signal?.removeEventListener('abort', close);
  }
}

export async function openDump(source: FolderSource, request: Request, signal?: AbortSignal): Promise<Dump> {
  if (request.format !== undefined && !FORMATS.includes(request.format)) {
    throw new TypeError(`format must be one of ${FORMATS.join(', ')}`);
  }
  signal?.throwIfAborted();
  try {
    if ('open' in source) return { name: source.name, request, contents: await source.open(request) };
    const partitions = findPartitions(source);
    return await openFile(source, partitions.length > 0 ? { ...request, partitions } : request, signal);
  } catch (error) {
    signal?.throwIfAborted();
    throw inFile(source.name, error);
  }
}
