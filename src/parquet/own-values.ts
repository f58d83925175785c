// The columns that are only passed on. They may be of any type, so the library reads them.

import type { FileMetaData, ParquetParsers } from 'hyparquet';
import type { OwnCell } from '../kernel/rows.js';

import { quoted } from '../source/errors.js';
import type { InputStretch } from '../source/input.js';
import { isSupported, loadCodec } from './codecs.js';
import { asDamage } from './damage.js';
import { readBytes } from './stretches.js';

/** Some columns of one row group, which is all that the metadata lists. */
export interface PassedColumns {
  readonly file: InputStretch;
  readonly metadata: FileMetaData;
  readonly columns: readonly { readonly heading: string; readonly name: string }[];
}

/** ISO 8601 with all its digits, which a `Date` would cut to three. */
function timeFrom(digits: number): (ticks: bigint) => string {
  const perSecond = 10n ** BigInt(digits);
  return (ticks) => {
    const fraction = ((ticks % perSecond) + perSecond) % perSecond;
    const second = new Date(Number((ticks - fraction) / perSecond) * 1000).toJSON();
    return second?.replace('000Z', `${String(fraction).padStart(digits, '0')}Z`);
  };
}

const PARSERS: Partial<ParquetParsers> = {
  timestampFromMilliseconds: timeFrom(3),
  timestampFromMicroseconds: timeFrom(6),
  timestampFromNanoseconds: timeFrom(9),
  dateFromDays: (days) => new Date(days * 86_400_000).toJSON()?.split('T')[0],
};

/** `JSON.stringify`, but for integers of 64 bits too. */
function toJson(value: unknown): string {
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object' || value === null) return JSON.stringify(value) ?? 'null';
  if (Symbol.iterator in value) return `[${Array.from(value as Iterable<unknown>, toJson).join(',')}]`;
  const members = Object.entries(value).map(([key, each]) => `${JSON.stringify(key)}:${toJson(each)}`);
  return `{${members.join(',')}}`;
}

/** JSON has no number for infinity or NaN, so they become text. */
function toCell(value: unknown): OwnCell | undefined {
  if (value === null || value === undefined) return undefined;
  const isText = typeof value === 'string' || (typeof value === 'number' && !Number.isFinite(value));
  return isText ? String(value) : { json: toJson(value) };
}

/** For each heading, the cells of the rows from `start` up to `end`, which are counted from `start`. */
export async function readOwnValues(
  { file, metadata, columns }: PassedColumns,
  start: number,
  end: number,
): Promise<Map<string, (row: number) => OwnCell | undefined>> {
  const { parquetRead } = await import('hyparquet');
  const codecs = new Set(metadata.row_groups[0].columns.flatMap(({ meta_data }) => meta_data?.codec ?? []));
  const loaded = [...codecs].filter(isSupported).map(async (codec) => [codec, await loadCodec(codec)]);
  const compressors = Object.fromEntries(await Promise.all(loaded));
  const slice = (from: number, to?: number): ArrayBuffer => readBytes(file, from, to).buffer as ArrayBuffer;
  const cells = new Map<string, (row: number) => OwnCell | undefined>();
  for (const { heading, name } of columns) {
    const values = new Array<unknown>(end - start);
    await parquetRead({
      file: { byteLength: file.length, slice },
      metadata,
      compressors,
      parsers: PARSERS as ParquetParsers,
      columns: [name],
      rowStart: start,
      rowEnd: end,
      onChunk({ columnData, rowStart, rowEnd }) {
        for (let row = Math.max(start, rowStart); row < Math.min(end, rowEnd); row++)
          values[row - start] = columnData[row - rowStart];
      },
    }).catch((error) => {
      throw asDamage(`column ${quoted(name)}`, error);
    });
    cells.set(heading, (row) => toCell(values[row]));
  }
  return cells;
}
