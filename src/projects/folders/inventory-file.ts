// Reads a lockfile or an SBOM that was found in a folder. There may be thousands, so the usual case is kept cheap.

import { isAscii } from 'node:buffer';
import { sourceAt } from '../../dumps/folders/listing.js';
import { readText } from '../../kernel/text.js';
import { utf16Of } from '../../source/encoding.js';
import { readStart, textOf } from '../../source/small-files.js';
import { openSource, readWhole } from '../../source/source.js';
import { distinct, lineWith, readInventory } from '../inventories.js';
import type { Inventory, InventoryFormat } from '../inventory.js';

/** Larger files, and those that are not plain text, go the way of any source. */
const SMALL_BYTES = 2 ** 24;

function isPlainText(bytes: Buffer): boolean {
  const start = bytes.toString('latin1', 0, 512);
  return (
    bytes.length < SMALL_BYTES && !start.includes('\0') && !start.startsWith('\x1f\x8b') && !utf16Of(start)
  );
}

async function readAsSource(path: string): Promise<string> {
  const opened = await openSource(sourceAt(path));
  try {
    return readText(await readWhole(opened));
  } finally {
    opened.input.close();
  }
}

export async function readInventoryFile(
  path: string,
  format: InventoryFormat,
  forEdges: boolean,
): Promise<Inventory> {
  const bytes = readStart(path, SMALL_BYTES);
  const isPlain = isPlainText(bytes);
  const again = (): string => textOf(readStart(path, SMALL_BYTES));
  const skims = isPlain && !forEdges && format.skim !== undefined && isAscii(bytes);
  const skimmed = skims ? await format.skim?.(bytes) : undefined;
  if (skimmed)
    return {
      ...skimmed,
      packages: distinct(skimmed.packages, false),
      lineOf: (sought) => lineWith(again(), sought),
    };
  // After a wait, the buffer may hold another file.
  const text = skims ? again() : isPlain ? textOf(bytes) : await readAsSource(path);
  if (/\S/.test(text)) return readInventory(format, text, forEdges);
  return { packages: [], notices: [{ message: 'this file is empty', isUnread: true }] };
}
