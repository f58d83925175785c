// Finds the lockfiles and SBOMs among a folder's files: by their usual names, or else by their content.

import { isDocument } from '../../dumps/folders/documents.js';
import { type FolderSource, type InventorySource, sourceAt } from '../../dumps/folders/listing.js';
import { Unreadable } from '../../source/errors.js';
import type { Folder } from '../../source/folder.js';
import type { Notice } from '../../source/notice.js';
import { readStart, textOf, unread } from '../../source/small-files.js';
import { INVENTORY_FORMATS, openingOf } from '../inventories.js';
import type { InventoryFormat } from '../inventory.js';
import { bunLock } from '../lockfiles/bun.js';
import { denoLock } from '../lockfiles/deno.js';
import { npmLock } from '../lockfiles/npm.js';
import { pnpmLock } from '../lockfiles/pnpm.js';
import { yarnLock } from '../lockfiles/yarn.js';
import { readInventoryFile } from './inventory-file.js';

export interface Found {
  readonly file: string;
  readonly isLockfile: boolean;
  readonly source: FolderSource;
}

/** The name may have more before it, as in `api.package-lock.json`, and `.gz` after it. */
const LOCKFILE_NAME =
  /(package-lock\.json|npm-shrinkwrap\.json|yarn\.lock|pnpm-lock\.yaml|bun\.lock|deno\.lock)(?:\.gz)?$/;
const SBOM_NAME = /(?:^|[.-])(?:s?bom|cdx|spdx|cyclonedx)\.json(?:\.gz)?$/i;
/** A second download or a backup has more after its ending, as in `yarn.lock.1`. */
const CANDIDATE = /\.(?:json|jsonld|lock|ya?ml|xml|rdf|spdx|cdx|sbom|txt)(?:\.(?:\d+|bak|old|orig)|~)?$/i;

/** The signatures also take shapes that other tools' files have, so a file of another name must say what it is. */
const MARK =
  /^\s*\{[\s\S]*?"(?:lockfileVersion|bomFormat|spdxVersion|SPDXID|bom-ref)"\s*:|cyclonedx\.org\/schema|spdx\.org\/rdf|(?:^|\n)(?:lockfileVersion:|spdxVersion:|SPDXVersion:|# yarn lockfile v1|__metadata:)/;
/** What `npm ls --json` prints and a Deno lockfile do not say so, but no other file opens as they do. */
const SHAPE =
  /^\s*\{[^{}]*"(?:dependencies"\s*:\s*\{\s*"[^"]*"\s*:\s*\{\s*"version"\s*:\s*"[^"]*",\s*"(?:resolved|overridden|from)"|specifiers"\s*:\s*\{\s*"(?:npm|jsr):)/;
const SYFT = /^\s*\{\s*"artifacts"\s*:\s*\[\s*\{[^{}]*"version"\s*:[^{}]*"type"\s*:/;
const MARK_BYTES = 2 ** 12;
const OPENING_BYTES = 2 ** 16;

function formatOfName(file: string): InventoryFormat | undefined {
  const tool = LOCKFILE_NAME.exec(file)?.[1].split(/[-.]/)[0];
  return (
    (tool &&
      { package: npmLock, npm: npmLock, yarn: yarnLock, pnpm: pnpmLock, bun: bunLock, deno: denoLock }[
        tool
      ]) ||
    undefined
  );
}

function formatOfContent(path: string): InventoryFormat | undefined {
  const start = textOf(readStart(path, MARK_BYTES));
  if (SYFT.test(start))
    throw new Unreadable(
      "this is in Syft's own format, and was passed over; write it with `syft convert FILE -o cyclonedx-json`",
    );
  if (!MARK.test(start) && !SHAPE.test(start)) return undefined;
  const opening = openingOf(Buffer.from(textOf(readStart(path, OPENING_BYTES))));
  return INVENTORY_FORMATS.find(({ detect }) => detect(opening));
}

function inventoryAt(path: string, format: InventoryFormat): InventorySource {
  return {
    name: path,
    format: format.name,
    isFile: true,
    readInventory: (forEdges) => readInventoryFile(path, format, forEdges),
  };
}

function examine({ files, pathOf }: Folder, file: string): Omit<Found, 'file'> | undefined {
  // Bun reads the text if it has both. Alone, the binary file is a source, so that it is refused with advice.
  if (file === 'bun.lockb')
    return files.includes('bun.lock') ? undefined : { isLockfile: true, source: sourceAt(pathOf(file)) };
  const mayBeDocument =
    files.length > 1 && file.endsWith('.json') && file !== 'package.json' && isUsualName(file);
  if (mayBeDocument && isDocument(pathOf(file))) return undefined;
  const named = formatOfName(file);
  if (named) return { isLockfile: true, source: inventoryAt(pathOf(file), named) };
  const isSbom = SBOM_NAME.test(file);
  if (!isSbom && !CANDIDATE.test(file)) return undefined;
  if (file === 'package.json' || file.startsWith('._')) return undefined;
  // Some tools write an SBOM in both syntaxes.
  if (
    !file.endsWith('.json') &&
    [file, file.replace(/\.\w+$/, '')].some(
      (stem) => SBOM_NAME.test(`${stem}.json`) && files.includes(`${stem}.json`),
    )
  )
    return undefined;
  const format = formatOfContent(pathOf(file));
  if (format) return { isLockfile: format.name.endsWith('-lock'), source: inventoryAt(pathOf(file), format) };
  return isSbom ? { isLockfile: false, source: sourceAt(pathOf(file)) } : undefined;
}

export const isUsualName = (file: string): boolean =>
  LOCKFILE_NAME.test(file) || SBOM_NAME.test(file) || file === 'package.json';

/** A file that cannot be opened may be one too, so it gets a notice. */
export function findInventories(folder: Folder, notices: Notice[]): Found[] {
  return folder.files.flatMap((file) => {
    try {
      const found = examine(folder, file);
      return found ? [{ file, ...found }] : [];
    } catch (error) {
      notices.push(unread(folder.pathOf(file), error));
      return [];
    }
  });
}
