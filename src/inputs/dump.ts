// Opens one source, and finds its format.

import { type Contents, type DumpFormat, type Head, readOpening } from '../dumps/format.js';
import { findPartitions } from '../dumps/partitions.js';
import type { Request } from '../dumps/request.js';
import { describeSource } from '../projects/contents.js';
import type { FolderSource } from '../projects/source.js';
import { inFile } from '../source/errors.js';
import { type NamedSource, type Opened, openSource } from '../source/source.js';
import { ALL_FORMATS, formatNamed } from './formats.js';
import type { ByteShare } from './shares.js';

/** A source whose format is known. Its owner closes the input. */
export interface Dump {
  readonly name: string;
  readonly request: Request;
  readonly contents: Contents;
  /** Missing for what is no single file, such as a `node_modules` folder. */
  readonly opened?: Opened;
  /** Missing if all of it is read. */
  readonly share?: ByteShare;
}

const HEAD_BYTES = 2 ** 16;
/** The first bytes of the formats that are not text. */
export const MARKS = ALL_FORMATS.flatMap(({ mark }) => mark ?? []);

/** `--format` is for the text files of a run, so a binary one is still known by its mark. */
export function findFormat(head: Head, chosen: string | undefined): DumpFormat | undefined {
  return (
    ALL_FORMATS.find(({ mark }) => mark !== undefined && head.text.startsWith(mark)) ??
    (chosen === undefined ? ALL_FORMATS.find((each) => each.detect(head)) : formatNamed(chosen))
  );
}

/** Gives undefined if it needs more of the head. */
type ReadHead<Read> = (head: Head, opened: Opened) => Promise<Read | undefined>;

async function readFromHead<Read>(opened: Opened, read: ReadHead<Read>): Promise<Read> {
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
      const contents = await read(head, opened);
      if (contents !== undefined) return contents;
    } catch (error) {
      throw isWhole ? (input.failure ?? error) : error;
    }
  }
}

/** The caller closes the input, unless this throws. */
export async function openFile<Read>(
  source: NamedSource,
  signal: AbortSignal | undefined,
  read: ReadHead<Read>,
): Promise<[Read, Opened]> {
  const opened = await openSource(source, signal, MARKS);
  const close = (): void => opened.input.close();
  signal?.addEventListener('abort', close);
  try {
    signal?.throwIfAborted();
    return [await readFromHead(opened, read), opened];
  } catch (error) {
    close();
    throw error;
  } finally {
    signal?.removeEventListener('abort', close);
  }
}

export async function openDump(source: FolderSource, given: Request, signal?: AbortSignal): Promise<Dump> {
  const { name } = source;
  signal?.throwIfAborted();
  try {
    if (!('source' in source)) return { name, request: given, contents: describeSource(source, given) };
    const partitions = findPartitions(source);
    const request = partitions.length > 0 ? { ...given, partitions } : given;
    const [contents, opened] = await openFile(source, signal, async (head, own) =>
      findFormat(head, request.format)?.read(head, request, own, name),
    );
    return { name, request, opened, contents };
  } catch (error) {
    signal?.throwIfAborted();
    throw inFile(source.name, error);
  }
}
