// A folder of shards gives all its files, but for those that are known to hold no rows. Verdaccio's
// storage is such a folder, with a package document and some tarballs in a folder for each package.

import { ecosystemOf } from '../../npm/ecosystem.js';
import { findInventories } from '../../projects/folders/found.js';
import { DumpError } from '../../source/errors.js';
import type { Folder } from '../../source/folder.js';
import type { Notice } from '../../source/notice.js';
import { unread } from '../../source/small-files.js';
import { ECOSYSTEM, isAmong, NAME, PLATFORM, SCOPE } from '../headings.js';
import { isDocument } from './documents.js';
import { type Listing, sourceAt } from './listing.js';

/** What Spark, Hadoop, checksum tools, git and desktops leave beside the data, and notes for people. */
const MARKER =
  /^(?:_SUCCESS|_(?:started|committed)_\w+|_(?:common_)?metadata|\.DS_Store|\._.*|Thumbs\.db|desktop\.ini|\.git(?:keep|ignore|attributes)|\.keep|(?:MD5|SHA\d+)SUMS(?:\.txt)?|(?:README|LICENSE)(?:\.md|\.txt)?)$|(?:\.(?:crc|md5|sha1|sha256|sha512)|_\$folder\$)$/;

/** Programs, pages and pictures, which would each be refused as a dump. */
const NO_DUMP =
  /\.(?:[cm]?[jt]sx?|map|py|pyc|rb|go|rs|java|class|jar|[ch]|cpp|cs|php|sh|ps1|bat|sql|ipynb|toml|ini|cfg|md|rst|html?|s?css|svg|png|jpe?g|gif|ico|webp|pdf|woff2?|ttf|wasm)$/i;

const STORAGE_MARKERS = ['.verdaccio-db.json', '.sinopia-db.json'];
const STORAGE_EXTRA =
  /^(?:\.?htpasswd|\.token-db.*|config\.yaml|package\.json\.(?:tmp.*|lock))$|\.tgz(?:\.tmp.*)?$/;

/** Folders whose files are no rows, but which show that the shards beside them may not be the table. */
const BOOKKEEPING = new Map([
  ['_temporary', 'the job that wrote these shards has not finished, so some may be missing'],
  ['_delta_log', 'this log is not read, so shards that the table has replaced are read too'],
  ['_spark_metadata', 'this log is not read, so shards that the stream has not committed are read too'],
]);

export function isInBookkeeping({ name, parent }: Folder): boolean {
  return parent !== undefined && (BOOKKEEPING.has(name) || isInBookkeeping(parent));
}

/** Whether its files called package.json are package documents, and not the manifests of projects. */
export function isStorage(folders: readonly Folder[]): boolean {
  if (STORAGE_MARKERS.some((name) => folders[0].files.includes(name))) return true;
  let hasDocument = false;
  for (const { files, pathOf } of folders) {
    const verdict = files.includes('package.json') ? isDocument(pathOf('package.json')) : undefined;
    if (verdict === false) return false;
    hasDocument ||= verdict === true;
  }
  return hasDocument && folders.every((folder) => findInventories(folder, []).length === 0);
}

function noticesOf({ path, files, folders, others, pathOf }: Folder, isInStorage: boolean): Notice[] {
  const notices = others.map((name) =>
    unread(pathOf(name), 'this is no plain file, or a link that leads nowhere'),
  );
  for (const name of folders) {
    const reason =
      name === 'node_modules'
        ? 'this folder was passed over; give it by its own path'
        : BOOKKEEPING.get(name);
    if (reason) notices.push(unread(pathOf(name), reason));
  }
  if (isInStorage && !files.includes('package.json') && files.some((name) => name.endsWith('.tgz')))
    notices.push(unread(path, 'this folder has tarballs and no package document'));
  return notices;
}

/** Hive and Spark take a column out of the shards, and name their folders for it: `System=NPM`. */
function partitionOf(name: string): [heading: string, cell: string] {
  const [, heading = '', cell = ''] = /^([^=]+)=(.*)/.exec(name) ?? [];
  return [heading, cell];
}

function isOfOtherEcosystem({ name, parent }: Folder): boolean {
  if (parent === undefined) return false;
  const [heading, cell] = partitionOf(name);
  const isOther = isAmong(ECOSYSTEM, heading) && ecosystemOf(cell, isAmong(PLATFORM, heading)) === 'other';
  return isOther || isOfOtherEcosystem(parent);
}

export function listShards(all: readonly Folder[], isInStorage: boolean): Listing {
  const folders = all.filter((folder) => !isOfOtherEcosystem(folder));
  const isShard = (name: string): boolean =>
    !MARKER.test(name) && !(isInStorage && (STORAGE_MARKERS.includes(name) || STORAGE_EXTRA.test(name)));
  const paths = folders.flatMap(({ files, pathOf }) => files.filter(isShard).map(pathOf));
  const strays = paths.filter((path) => NO_DUMP.test(path));
  const notices = folders.flatMap((folder) => noticesOf(folder, isInStorage));
  const byName = folders.find(
    ({ name }) => name.includes('=') && isAmong([...NAME, ...SCOPE], partitionOf(name)[0]),
  );
  if (byName)
    notices.push(
      unread(
        byName.path,
        "a name or a scope in a folder's name is not read; write the shards with that column in them",
      ),
    );
  if (strays.length > 0) {
    if (strays.length === paths.length)
      throw new DumpError(
        folders[0].path,
        undefined,
        'this is a folder with no lockfile, SBOM or dump in it',
      );
    const more = strays.length > 1 ? `, as were ${strays.length - 1} more` : '';
    notices.push(unread(strays[0], `this is no dump by its name, and was passed over${more}`));
  }
  return { sources: paths.filter((path) => !NO_DUMP.test(path)).map(sourceAt), isProjects: false, notices };
}
