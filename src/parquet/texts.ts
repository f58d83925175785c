import { PackedColumn } from '../kernel/ids.js';
import type { Texts } from '../kernel/rows.js';
import { readText } from '../kernel/text.js';

export function textAt({ bytes, spans }: Texts, id: number): string {
  return id < 0 ? '' : readText(bytes.subarray(spans[2 * id], spans[2 * id + 1]));
}

export function countTexts(pages: readonly Texts[]): number {
  return pages.reduce((sum, { spans }) => sum + spans.length / 2, 0);
}

/** The texts from `start` up to `end`, with only the bytes among which they lie. */
export function sliceTexts(texts: Texts, start: number, end: number): Texts {
  if (end - start === texts.spans.length / 2) return texts;
  const spans = texts.spans.slice(2 * start, 2 * end);
  let low = texts.bytes.length;
  let high = 0;
  for (let at = 0; at < spans.length; at += 2) {
    low = Math.min(low, spans[at]);
    high = Math.max(high, spans[at + 1]);
  }
  for (let at = 0; at < spans.length; at++) spans[at] -= low;
  return { bytes: texts.bytes.subarray(low, high), spans };
}

/** The texts of several pages, numbered through. */
export function joinTexts(pages: readonly Texts[]): Texts {
  if (pages.length === 1) return pages[0];
  const bytes = Buffer.concat(pages.map((page) => page.bytes));
  const spans = new Uint32Array(2 * countTexts(pages));
  let to = 0;
  let offset = 0;
  for (const page of pages) {
    for (let from = 0; from < page.spans.length; from++) spans[to++] = page.spans[from] + offset;
    offset += page.bytes.length;
  }
  return { bytes, spans };
}

/**
 * Gives each null the empty text. An empty range is valid and means `*`, and DuckDB, Spark and pandas all turn
 * the empty cells of a table into nulls.
 */
export function withEmptyForNull(column: PackedColumn): PackedColumn {
  const { texts, pieces } = column;
  if (!pieces.some((piece) => piece instanceof Int32Array && piece.includes(-1))) return column;
  const spans = new Uint32Array(texts.spans.length + 2);
  spans.set(texts.spans);
  const empty = texts.spans.length / 2;
  return new PackedColumn(
    { bytes: texts.bytes, spans },
    pieces.map((piece) => (piece instanceof Int32Array ? piece.map((id) => (id < 0 ? empty : id)) : piece)),
  );
}
