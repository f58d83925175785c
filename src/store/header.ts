// The start of an index file, from which the place of everything else follows. See docs/index-format.md.

import { Kind } from '../kernel/rows.js';
import { type ColumnName, LAYOUT, type RegistryTotals } from '../registry/layout.js';
import { Unreadable } from '../source/errors.js';
import { hasSignature, isCutInSignature, SIGNATURE } from './signature.js';

export const FORMAT_VERSION = 1;
export const PAGE_BYTES = 4096;
const CHECKSUM_BYTES = 4;
export const COLUMN_NAMES = Object.keys(LAYOUT) as ColumnName[];

const TOTAL_NAMES = [
  'packages',
  'versions',
  'removed',
  'deprecated',
  'dated',
  'earliest',
  'latest',
  'manifests',
  'unread',
] as const;
const VERSION_AT = SIGNATURE.length;
const CHECKSUM_AT = VERSION_AT + 4;
const NUMBERS_AT = CHECKSUM_AT + CHECKSUM_BYTES;
const NUMBER_COUNT = COLUMN_NAMES.length + TOTAL_NAMES.length + Object.keys(Kind).length + 1;
export const HEADER_BYTES = NUMBERS_AT + 8 * NUMBER_COUNT;

export const CUT_OFF = 'the index is cut off; was it copied whole?';

export function damage(detail: string): string {
  return `the index is damaged (${detail}); build it again, or copy it again`;
}

/** Where a column lies. Its pages are counted from its own start, and its last may be short. */
export interface Section {
  readonly length: number;
  readonly position: number;
  /** The number, among all pages of the file, of its first. */
  readonly firstPage: number;
}

export interface FileMap {
  readonly sections: Readonly<Record<ColumnName, Section>>;
  /** One checksum for each page. They end the file. */
  readonly checksums: Section;
  readonly size: number;
}

export interface IndexHeader extends FileMap {
  readonly totals: RegistryTotals;
}

/** `lengths` are in the order of `COLUMN_NAMES`. */
export function mapSections(lengths: readonly number[]): FileMap {
  const sections = {} as Record<ColumnName, Section>;
  let position = HEADER_BYTES;
  let pages = 0;
  for (const [index, name] of COLUMN_NAMES.entries()) {
    const bytes = lengths[index] * LAYOUT[name].BYTES_PER_ELEMENT;
    sections[name] = { length: lengths[index], position, firstPage: pages };
    position += bytes;
    pages += Math.ceil(bytes / PAGE_BYTES);
  }
  return {
    sections,
    checksums: { length: pages, position, firstPage: 0 },
    size: position + CHECKSUM_BYTES * pages,
  };
}

let zlib: typeof import('node:zlib') | undefined;

/** Seeded with the page's number, so that a page in the wrong place fails too. */
export function computeChecksum(bytes: Uint8Array, page: number): number {
  // Loaded here, since it takes a few milliseconds that a run with no index should not pay.
  zlib ??= process.getBuiltinModule('node:zlib');
  return zlib.crc32(bytes, page);
}

export function writeHeader(lengths: readonly number[], totals: RegistryTotals): Uint8Array {
  const bytes = new Uint8Array(HEADER_BYTES);
  const view = new DataView(bytes.buffer);
  bytes.set(SIGNATURE);
  view.setUint32(VERSION_AT, FORMAT_VERSION, true);
  new Float64Array(bytes.buffer, NUMBERS_AT).set([
    ...lengths,
    ...TOTAL_NAMES.map((name) => totals[name]),
    ...totals.edges,
    0,
  ]);
  view.setUint32(CHECKSUM_AT, computeChecksum(bytes.subarray(NUMBERS_AT), 0), true);
  return bytes;
}

/** `bytes` are the file's first, in a buffer of their own. */
export function readHeader(bytes: Uint8Array, size: number): IndexHeader {
  if (!hasSignature(bytes) && !isCutInSignature(bytes)) throw new Unreadable('this is not an index');
  if (bytes.length < NUMBERS_AT) throw new Unreadable(CUT_OFF);
  const view = new DataView(bytes.buffer);
  const version = view.getUint32(VERSION_AT, true);
  if (version > FORMAT_VERSION) {
    throw new Unreadable(
      `this index is in format ${version}, and this release of semsieve reads only up to format ${FORMAT_VERSION}; upgrade semsieve, or build the index again`,
    );
  }
  if (bytes.length < HEADER_BYTES) throw new Unreadable(CUT_OFF);
  const numbers = [...new Float64Array(bytes.buffer, NUMBERS_AT, NUMBER_COUNT)];
  const lengths = numbers.splice(0, COLUMN_NAMES.length);
  // Room for a later release to add what this one can do without.
  const appendix = numbers.pop() ?? 0;
  const isSound =
    version === FORMAT_VERSION &&
    view.getUint32(CHECKSUM_AT, true) === computeChecksum(bytes.subarray(NUMBERS_AT, HEADER_BYTES), 0) &&
    lengths.every((length) => length >>> 0 === length);
  if (!isSound) throw new Unreadable(damage('its header fails its checksum'));
  const map = mapSections(lengths);
  if (size !== map.size + appendix)
    throw new Unreadable(size < map.size + appendix ? CUT_OFF : damage('there is more after its end'));
  const counts = Object.fromEntries(TOTAL_NAMES.map((name, index) => [name, numbers[index]]));
  return {
    ...map,
    totals: { ...counts, edges: numbers.slice(TOTAL_NAMES.length) } as unknown as RegistryTotals,
  };
}
