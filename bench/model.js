// How often `reach` agrees with npm's own resolver about whether a release's install holds a target.
//
//   node bench/model.js DOCUMENTS.ndjson.gz NAME@RANGE[,DATE]...
//
// For each target, it draws releases from those that could lead to it, and has npm build each one's tree
// from a registry on loopback that serves these documents.

import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import npa from 'npm-package-arg';
import { readRegistry } from 'semsieve/node';
import semver from 'semver';
import { createRandom } from './random.js';

const TREES_PER_TARGET = 150;
const PICKS = ['highest', 'npm', 'any'];
const LISTS = ['dependencies', 'optionalDependencies', 'peerDependencies'];
const FAILED_INSTALLS = ['ETARGET', 'ENOVERSIONS', 'ERESOLVE'];

const npmRoot = join(execFileSync('npm', ['root', '--global'], { encoding: 'utf8' }).trim(), 'npm');
const requireOfNpm = createRequire(join(npmRoot, 'index.js'));
const Arborist = requireOfNpm('@npmcli/arborist');

const [path, ...questions] = process.argv.slice(2);
if (questions.length === 0) throw new Error('usage: node bench/model.js DOCUMENTS NAME@RANGE[,DATE]...');
const bytes = readFileSync(path);
const documents = new Map(
  String(path.endsWith('.gz') ? gunzipSync(bytes) : bytes)
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
    .map((document) => [document.name, document]),
);

/** npm would follow a git or URL spec off this machine, and stop at a package that the data lacks. */
function staysInside([name, spec]) {
  try {
    const parsed = npa.resolve(name, spec);
    return Boolean(parsed.registry) && documents.has((parsed.subSpec ?? parsed).name);
  } catch {
    return false;
  }
}

/** A document as it is served. A removed target is published again, with no dependencies. */
function served({ name, versions, time = {}, 'dist-tags': tags }, isTarget) {
  const inside = (edges) => Object.fromEntries(Object.entries(edges ?? {}).filter(staysInside));
  const listed = [
    ...Object.keys(versions),
    ...Object.keys(time).filter((version) => isTarget(name, version)),
  ];
  const manifests = listed.map((version) => {
    const { deprecated, peerDependenciesMeta, ...manifest } = versions[version] ?? {};
    const edges = Object.fromEntries(LISTS.map((list) => [list, inside(manifest[list])]));
    return [version, { name, version, deprecated, peerDependenciesMeta, ...edges }];
  });
  return JSON.stringify({ name, time, 'dist-tags': tags, versions: Object.fromEntries(manifests) });
}

async function startRegistry(isTarget) {
  const server = createServer((request, response) => {
    const document = documents.get(decodeURIComponent(request.url.slice(1)));
    response.writeHead(document ? 200 : 404, { 'content-type': 'application/json' });
    response.end(document ? served(document, isTarget) : '{}');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}

/** The packages that npm would install for a release, or undefined if a range has no match or peers conflict. */
async function treeOf({ name, version }, options) {
  writeFileSync(join(options.path, 'package.json'), JSON.stringify({ dependencies: { [name]: version } }));
  try {
    return [...(await new Arborist(options).buildIdealTree()).inventory.values()];
  } catch (error) {
    if (FAILED_INSTALLS.includes(error.code)) return undefined;
    throw error;
  }
}

async function measure(registry, question, folder) {
  const [target, date] = question.split(',');
  const { name: targetName, rawSpec } = npa(target);
  const isTarget = (name, version) =>
    name === targetName && semver.satisfies(version, rawSpec, { loose: true, includePrerelease: true });
  const answers = PICKS.map((pick) => [...registry.reach(target, { pick, before: date })]);
  const listed = answers.map((rows) => new Set(rows.map(({ path: [release] }) => release)));

  const server = await startRegistry(isTarget);
  const options = {
    path: folder,
    cache: join(folder, 'cache'),
    registry: `http://127.0.0.1:${server.address().port}/`,
    noProxy: '127.0.0.1',
    packumentCache: new Map(),
    before: date && new Date(date),
  };
  const tally = { trees: 0, failed: 0, held: 0, picks: PICKS.map(() => ({ extra: 0, missed: 0 })) };
  for (const release of createRandom(1).shuffled(answers.at(-1))) {
    if (tally.trees === TREES_PER_TARGET) break;
    const tree = await treeOf(release, options);
    tally[tree ? 'trees' : 'failed']++;
    if (!tree) continue;
    const isHeld = tree.some((node) => isTarget(node.packageName, node.version));
    if (isHeld) tally.held++;
    for (const [index, counts] of tally.picks.entries()) {
      if (listed[index].has(release.path[0]) === isHeld) continue;
      counts[isHeld ? 'missed' : 'extra']++;
      if (isHeld) console.error(`${PICKS[index]} misses ${target} in the tree of ${release.path[0]}`);
    }
  }
  server.close();
  server.closeAllConnections();
  const cells = tally.picks.map(
    ({ extra, missed }) => `${tally.trees - extra - missed} (${extra} extra, ${missed} missed)`,
  );
  return [target, date ?? 'none', tally.trees, tally.failed, tally.held, ...cells];
}

const registry = await readRegistry(path, { edges: true });
const folder = mkdtempSync(join(tmpdir(), 'semsieve-model-'));
const headings = ['target', 'before', 'trees', 'failed in npm', 'hold the target', ...PICKS];
console.log(`npm ${requireOfNpm('./package.json').version}\n`);
console.log(`| ${headings.join(' | ')} |\n|${'---|'.repeat(headings.length)}`);
try {
  for (const question of questions)
    console.log(`| ${(await measure(registry, question, folder)).join(' | ')} |`);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
