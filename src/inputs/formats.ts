// Every format of a dump. A new one is listed here, and its name in dumps/options.ts.

import type { DumpFormat, Part, PartRows } from '../dumps/format.js';
import { indexFile } from '../dumps/index-file.js';
import { json } from '../dumps/json/json.js';
import { markup } from '../dumps/markup.js';
import { parquet } from '../dumps/parquet/index.js';
import { table } from '../dumps/tables/table.js';
import { asFormat } from '../projects/contents.js';
import { PROJECT_FORMATS } from '../projects/read.js';

/** In the order in which they are tried: those with a signature come before any guess. */
export const ALL_FORMATS: readonly DumpFormat[] = [
  indexFile,
  parquet,
  ...PROJECT_FORMATS.map(asFormat),
  markup,
  json,
  table,
];

export function formatNamed(name: string): DumpFormat | undefined {
  return ALL_FORMATS.find(({ names }) => names.includes(name));
}

export async function rowsOfPart(part: Part): Promise<Iterable<PartRows>> {
  if ('rows' in part) return [part.rows];
  const format = formatNamed(part.format);
  if (format?.readPart === undefined) throw new TypeError(`${part.format} has no parts`);
  return format.readPart(part.data);
}
