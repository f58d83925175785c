// A folder of shards gives all its files, but for those that are known to hold no rows. Verdaccio's
// storage is such a folder, with a package document and some tarballs in a folder for each package.

import { classifyEcosystem } from '../../npm/ecosystem.js';
import { DumpError } from '../../source/errors.js';
import type { Folder } from '../../source/folder.js';
import type { Unread } from '../../source/unread.js';

import { unreadAt } from '../../source/unread.js';
import { ECOSYSTEM, isAmong, PLATFORM } from '../headings.js';
import { parsePartition } from '../partitions.js';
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
export function isStorage(folders: readonly Folder[], hasLockfile: (folder: Folder) => boolean): boolean {
  if (STORAGE_MARKERS.some((name) => folders[0].files.includes(name))) return true;
  let hasDocument = false;
  for (const { files, pathOf } of folders) {
    const verdict = files.includes('package.json') ? isDocument(pathOf('package.json')) : undefined;
    if (verdict === false) return false;
    hasDocument ||= verdict === true;
  }
  return hasDocument && !folders.some(hasLockfile);
}

function findUnread({ path, files, folders, others, pathOf }: Folder, isInStorage: boolean): Unread[] {
  const unread = others.map((name) =>
    unreadAt(pathOf(name), 'this is no plain file, or a link that leads nowhere'),
  );
  for (const name of folders) {
    const reason =
      name === 'node_modules'
        ? 'this folder was passed over; give it by its own path'
        : BOOKKEEPING.get(name);
    if (reason) unread.push(unreadAt(pathOf(name), reason));
  }
  if (isInStorage && !files.includes('package.json') && files.some((name) => name.endsWith('.tgz')))
    unread.push(unreadAt(path, 'this folder has tarballs and no package document'));
  return unread;
}

/** Such shards need not be opened, and may be laid out in another way. */
function isOfOtherEcosystem({ name, parent }: Folder): boolean {
  if (parent === undefined) return false;
  const { heading = '', text = '' } = parsePartition(name) ?? {};
  const isOther =
    isAmong([...ECOSYSTEM, ...PLATFORM], heading) &&
    classifyEcosystem(text, isAmong(PLATFORM, heading)) === 'other';
  return isOther || isOfOtherEcosystem(parent);
}

export function listShards(all: readonly Folder[], isInStorage: boolean): Listing {
  const folders = all.filter((folder) => !isOfOtherEcosystem(folder));
  const isShard = (name: string): boolean =>
    !MARKER.test(name) && !(isInStorage && (STORAGE_MARKERS.includes(name) || STORAGE_EXTRA.test(name)));
  const paths = folders.flatMap(({ files, pathOf }) => files.filter(isShard).map(pathOf));
  const strays = paths.filter((path) => NO_DUMP.test(path));
  const unread = folders.flatMap((folder) => findUnread(folder, isInStorage));
  if (strays.length > 0) {
    if (strays.length === paths.length)
      throw new DumpError(
        folders[0].path,
        undefined,
        'this is a folder with no lockfile, SBOM or dump in it',
      );
    const more = strays.length > 1 ? `, as were ${strays.length - 1} more` : '';
    unread.push(unreadAt(strays[0], `this is no dump by its name, and was passed over${more}`));
  }
  const shards = paths.filter((path) => !NO_DUMP.test(path));
  return { sources: shards.map((path) => ({ ...sourceAt(path), foundIn: all[0].path })), unread };
}
