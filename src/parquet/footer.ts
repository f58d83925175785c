// The footer, which says what columns a file has and where each row group keeps them.

import type { ColumnMetaData, FileMetaData, ColumnChunk as FooterChunk, RowGroup } from 'hyparquet';
import { Unreadable } from '../source/errors.js';
import type { InputStretch } from '../source/input.js';
import { isSupported } from './codecs.js';
import { asDamage, check, unsupported } from './damage.js';
import { loadHyparquet } from './hyparquet.js';
import type { ColumnChunk } from './pages.js';
import { cursorOn } from './runs.js';
import { findLeaves, type Leaf } from './schema.js';
import { readBytes, sliceOf } from './stretches.js';

/** A file starts with this mark, and ends with the footer, its length in four bytes, and the mark again. */
const PARQUET_MARK = 'PAR1';
const TAIL_BYTES = 8;
/** Thousands of times as many as npm has edges. A count past this is not to be believed. */
const MAX_ROWS = 2 ** 40;

export interface Footer {
  readonly leaves: readonly Leaf[];
  readonly groups: readonly RowGroup[];
  readonly metadata: FileMetaData;
}

function footerBytes(file: InputStretch): Uint8Array {
  const tail = readBytes(file, Math.max(file.length - TAIL_BYTES, 0), file.length);
  if (String.fromCharCode(...tail.subarray(4)) !== PARQUET_MARK)
    throw new Unreadable('this Parquet file has no footer; was the download cut off?');
  const start = file.length - TAIL_BYTES - cursorOn(tail).view.getUint32(0, true);
  check(start >= PARQUET_MARK.length, 'it is longer than the file');
  return readBytes(file, start, file.length);
}

function checkSame({ type, path_in_schema: path }: ColumnMetaData, leaf: Leaf): void {
  check(
    type === leaf.element.type && String(path) === String(leaf.path),
    'a row group and the schema disagree',
  );
}

export async function readFooter(file: InputStretch): Promise<Footer> {
  const { parquetMetadata, parquetSchema } = await loadHyparquet();
  try {
    const metadata = parquetMetadata(footerBytes(file), { geoparquet: false });
    const groups = metadata.row_groups;
    check(
      metadata.num_rows <= MAX_ROWS &&
        groups.every((group) => group.num_rows >= 0) &&
        groups.reduce((sum, group) => sum + group.num_rows, 0n) === metadata.num_rows,
      'its counts of rows do not add up',
    );
    const leaves = findLeaves(parquetSchema(metadata));
    // The footer has no checksum, but it names each column twice. One with a damaged name would be passed over.
    for (const leaf of groups.length > 0 ? leaves : []) {
      const column = groups[0].columns[leaf.index].meta_data;
      if (column) checkSame(column, leaf);
    }
    return { leaves, groups, metadata };
  } catch (error) {
    throw asDamage('its footer', error);
  }
}

function locate(file: InputStretch, rows: bigint, leaf: Leaf, chunk: FooterChunk): ColumnChunk {
  if (chunk.crypto_metadata) throw new Unreadable('this Parquet file is encrypted');
  if (chunk.file_path)
    throw new Unreadable('this is the summary of a Parquet data set, and holds no rows; give the shards');
  const column = chunk.meta_data;
  check(column?.codec, 'a column has no known compression');
  checkSame(column, leaf);
  if (!isSupported(column.codec)) throw unsupported(`this Parquet file is compressed with ${column.codec}`);
  check(
    leaf.depth === 0 ? column.num_values === rows : column.num_values >= rows,
    'its counts of rows do not add up',
  );
  // Some writers give 0 for a dictionary that is not there.
  const start = Number(column.dictionary_page_offset || column.data_page_offset);
  const bytes = sliceOf(file, start, start + Number(column.total_compressed_size));
  const hasDictionary = Boolean(column.dictionary_page_offset);
  return {
    leaf,
    codec: column.codec,
    bytes,
    hasDictionary,
    rows: Number(rows),
    entries: Number(column.num_values),
  };
}

export function parseChunk(file: InputStretch, group: RowGroup, leaf: Leaf): ColumnChunk {
  try {
    return locate(file, group.num_rows, leaf, group.columns[leaf.index]);
  } catch (error) {
    throw asDamage('its footer', error);
  }
}
