import { readSync } from 'node:fs';
import { MEBIBYTE } from '../kernel/limits.js';
import type { ArrayType } from '../registry/build/arrays.js';
import type { Numbers } from '../registry/column.js';
import { Columns } from '../registry/columns.js';
import { type ColumnSet, LAYOUT } from '../registry/layout.js';
import { DumpError, inFile } from '../source/errors.js';
import {
  COLUMN_NAMES,
  CUT_OFF,
  computeChecksum,
  damage,
  HEADER_BYTES,
  PAGE_BYTES,
  readHeader,
} from './header.js';
import { PagedColumn } from './paged-column.js';

/** Where an index is, as plain data that can go to another thread. Whoever opened the descriptor closes it. */
export interface IndexFile {
  readonly name: string;
  readonly size: number;
  /** An open file, or all of its bytes if it came from a stream. */
  readonly content: number | Uint8Array;
  /** Set by whoever closes it, since the descriptor's number may then be another file's. */
  isClosed?: boolean;
}

function readAt({ name, content, isClosed }: IndexFile, target: Uint8Array, position: number): void {
  if (isClosed) throw new DumpError(name, undefined, 'this index is closed');
  if (typeof content !== 'number') {
    target.set(content.subarray(position, position + target.length));
    return;
  }
  try {
    for (let done = 0; done < target.length; ) {
      const count = readSync(content, target, done, target.length - done, position + done);
      if (count === 0) throw new DumpError(name, undefined, CUT_OFF);
      done += count;
    }
  } catch (error) {
    throw inFile(name, error);
  }
}

function readFileHeader(file: IndexFile): ReturnType<typeof readHeader> {
  const bytes = new Uint8Array(Math.min(file.size, HEADER_BYTES));
  readAt(file, bytes, 0);
  try {
    return readHeader(bytes, file.size);
  } catch (error) {
    throw inFile(file.name, error);
  }
}

/** Reads only the header. Every other page is read, and checked, when a question needs it. `cacheBytes` is for each column. */
export function openColumns(file: IndexFile, cacheBytes = 16 * MEBIBYTE): Columns {
  const { sections, checksums, totals } = readFileHeader(file);
  const damaged = (detail: string): Error => new DumpError(file.name, undefined, damage(detail));
  const outOfBounds = (): Error => damaged('it points outside itself');
  // These need no check of their own: a wrong one fails the page that it is for.
  const expected = new PagedColumn(
    Uint32Array,
    checksums.length,
    (target, page) => readAt(file, target, checksums.position + page * PAGE_BYTES),
    outOfBounds,
    cacheBytes,
  );
  const columns = COLUMN_NAMES.map((name) => {
    const { length, position, firstPage } = sections[name];
    const readPages = (target: Uint8Array, first: number): void => {
      readAt(file, target, position + first * PAGE_BYTES);
      for (let at = 0, page = firstPage + first; at < target.length; at += PAGE_BYTES, page++) {
        if (computeChecksum(target.subarray(at, at + PAGE_BYTES), page) !== expected.at(page))
          throw damaged(`page ${page} fails its checksum`);
      }
    };
    return [
      name,
      new PagedColumn(LAYOUT[name] as ArrayType<Numbers>, length, readPages, outOfBounds, cacheBytes),
    ];
  });
  return new Columns(Object.fromEntries(columns) as ColumnSet, totals);
}
