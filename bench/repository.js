// A git repository in which one project's lockfile changes many times.

import { closeSync, mkdirSync, openSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describeCommits, git } from '../test/support/repositories.js';
import { writeTexts } from './data.js';
import { createRandom } from './random.js';

/** A locked or pinned version, but not the lower bound of a range. */
const VERSION = /(?<![\d.^~>=]|[>=] )\d+\.\d+\.\d+(?![\d+-]|\.\d)/g;
/** A version that the lockfile has more often than this belongs to many packages. */
const MAX_MENTIONS = 8;
const HOUR = 3.6e6;

export function readProject(folder) {
  const paths = readdirSync(folder, { recursive: true }).filter((path) =>
    statSync(join(folder, path)).isFile(),
  );
  return Object.fromEntries(paths.map((path) => [path, readFileSync(join(folder, path), 'utf8')]));
}

/** The files that change when one version gets a new patch release, in the lockfile and in any manifest that names it. */
function upgrade(files, lockfile, random) {
  const versions = files[lockfile].match(VERSION);
  const from =
    random
      .shuffled(versions)
      .find((version) => versions.filter((each) => each === version).length <= MAX_MENTIONS) ?? versions[0];
  let to = from;
  while (versions.includes(to)) to = to.replace(/\d+$/, (patch) => Number(patch) + 1);
  const changed = Object.entries(files)
    .filter(([, text]) => text.includes(from))
    .map(([path, text]) => [path, text.replace(VERSION, (version) => (version === from ? to : version))]);
  return Object.fromEntries(changed);
}

/** The commits that leave the lockfile alone change one of some source files. */
function* generateCommits(project, lockfile, { commits, revisions }) {
  const random = createRandom(30);
  const files = { ...project };
  for (let place = 0; place < commits; place++) {
    const isUpgrade = (place * revisions) % commits < revisions;
    const source = {
      [`src/part-${random.below(20)}/file-${random.below(20)}.js`]: `export const id = '${random.hex(40)}';\n`,
    };
    const upgraded = place > 0 && isUpgrade ? upgrade(files, lockfile, random) : undefined;
    Object.assign(files, upgraded);
    yield {
      files: place === 0 ? project : (upgraded ?? source),
      time: new Date(Date.UTC(2025, 0) + place * HOUR).toISOString(),
    };
  }
}

/** `project` has the text of each file by its path. The repository is packed as a clone would be. */
export function writeLongHistory(root, project, lockfile, sizes) {
  rmSync(root, { recursive: true, force: true });
  mkdirSync(root, { recursive: true });
  git(root, ['init', '--quiet', '--initial-branch=main']);
  const stream = writeTexts(
    join(root, '.git/commits'),
    describeCommits(generateCommits(project, lockfile, sizes)),
  );
  const input = openSync(stream);
  git(root, ['fast-import', '--quiet'], { stdio: [input, 'pipe', 'pipe'] });
  closeSync(input);
  rmSync(stream);
  git(root, ['repack', '-a', '-d', '-f', '--quiet']);
  git(root, ['reset', '--quiet', '--hard']);
}
