// Finds the lockfiles and SBOMs among a folder's files: by their usual names, or else by their content.

import { isDocument } from '../../dumps/folders/documents.js';
import { readOpening } from '../../dumps/format.js';
import { Unreadable } from '../../source/errors.js';
import type { FileTree } from '../../source/file-tree.js';
import type { Folder } from '../../source/folder.js';
import { decodeText } from '../../source/small-files.js';
import { type Unread, unreadAt } from '../../source/unread.js';
import type { ProjectFormat } from '../format.js';
import { findOwnFolder, PROJECT_FORMATS } from '../read.js';

export interface Found {
  readonly file: string;
  readonly isLockfile: boolean;
  /** Undefined if the file is to be opened as any source is, which will say what is wrong with it. */
  readonly format?: ProjectFormat;
}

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

/** The name may have more before it, as in `api.package-lock.json`, and `.gz` after it. */
function detectByName(file: string): ProjectFormat | undefined {
  const plain = file.replace(/\.gz$/, '');
  return PROJECT_FORMATS.find(({ files }) => files.some((name) => plain.endsWith(name)));
}

function detectByContent(path: string, tree: FileTree): ProjectFormat | undefined {
  const start = decodeText(tree.readStart(path, MARK_BYTES));
  if (SYFT.test(start))
    throw new Unreadable(
      "this is in Syft's own format, and was passed over; write it with `syft convert FILE -o cyclonedx-json`",
    );
  if (!MARK.test(start) && !SHAPE.test(start)) return undefined;
  const opening = readOpening(Buffer.from(decodeText(tree.readStart(path, OPENING_BYTES))));
  return PROJECT_FORMATS.find(({ detect }) => detect(opening));
}

/** Whether a search of a folder considers a file of this name. */
export function mayBeProjectFile(file: string): boolean {
  if (file === 'bun.lockb' || detectByName(file)) return true;
  return (SBOM_NAME.test(file) || CANDIDATE.test(file)) && file !== 'package.json' && !file.startsWith('._');
}

/** Undefined if the file is no lockfile and no SBOM. Throws if it cannot be opened. */
export function examine({ tree, files, pathOf }: Folder, file: string): Omit<Found, 'file'> | undefined {
  // Bun reads the text if it has both. Alone, the binary file is a source, so that it is refused with advice.
  if (file === 'bun.lockb') return files.includes('bun.lock') ? undefined : { isLockfile: true };
  const mayBeDocument =
    files.length > 1 && file.endsWith('.json') && file !== 'package.json' && isUsualName(file);
  if (mayBeDocument && isDocument(pathOf(file), tree)) return undefined;
  const named = detectByName(file);
  if (named) return { isLockfile: true, format: named };
  // Some tools write an SBOM in both syntaxes.
  if (
    !file.endsWith('.json') &&
    [file, file.replace(/\.\w+$/, '')].some(
      (stem) => SBOM_NAME.test(`${stem}.json`) && files.includes(`${stem}.json`),
    )
  )
    return undefined;
  const format = detectByContent(pathOf(file), tree);
  if (format) return { isLockfile: format.files.length > 0, format };
  return SBOM_NAME.test(file) ? { isLockfile: false } : undefined;
}

export const isUsualName = (file: string): boolean =>
  detectByName(file) !== undefined || SBOM_NAME.test(file) || file === 'package.json';

/** A lockfile of another name goes with the manifests beside it only if no lockfile there has the usual name. */
export function ownsManifests({ file, format, isLockfile }: Found, siblings: readonly string[]): boolean {
  if (format === undefined) return false;
  const isUsual = (name: string): boolean => PROJECT_FORMATS.some((each) => findOwnFolder(each, name));
  return isUsual(file) || (isLockfile && !siblings.some(isUsual));
}

/** A file that cannot be opened may be one too, so it counts as unread. */
export function findProjectFiles(folder: Folder, unread: Unread[]): Found[] {
  return folder.files.filter(mayBeProjectFile).flatMap((file) => {
    try {
      const found = examine(folder, file);
      return found ? [{ file, ...found }] : [];
    } catch (error) {
      unread.push(unreadAt(folder.pathOf(file), error));
      return [];
    }
  });
}

/** Whether a search for projects goes into a folder of this name. */
export const mayHoldProjects = (name: string): boolean => name !== 'node_modules' && name !== '.git';
