// The graph of each lockfile, beside what the tool that wrote it lists and installs.

import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { Kind } from '../../dist/kernel/rows.js';
import { readProject } from '../../dist/projects/read.js';
import { formatOf } from '../support/inventory-reader.js';
import { linesOf, semsieve, temporaryFolder } from '../support/process.js';
import { loadArborist, makeProject } from '../support/tools.js';
import { startVerdaccio } from '../support/verdaccio.js';

const folder = temporaryFolder();
const PACKAGES = {
  nib: { '1.0.0': {}, '1.5.0': {}, '2.1.0': { dependencies: { ink: '^1.0.0' } } },
  ink: { '1.2.0': { dependencies: { well: '1.0.0' } } },
  well: { '1.0.0': { dependencies: { ink: '*' } } },
  pen: {
    '1.4.0': { dependencies: { nib: '^1.0.0', cap: '^1.0.0' }, optionalDependencies: { clip: '^1.0.0' } },
    '2.0.0': {},
  },
  cap: { '1.0.0': {}, '3.0.0': {} },
  clip: { '1.1.0': {} },
  '@desk/blotter': {
    '2.1.0': { dependencies: { quill: 'npm:pen@^1.0.0' }, peerDependencies: { nib: '^2.0.0' } },
  },
  sand: { '1.1.0': {} },
  wax: { '1.0.0': {} },
  ruler: { '0.3.0': {} },
};
const PATCH =
  'diff --git a/index.js b/index.js\n--- a/index.js\n+++ b/index.js\n@@ -1 +1 @@\n-// one\n+// two\n';
const OVERRIDES = { cap: '3.0.0' };
const PATCHED = { 'sand@1.1.0': 'sand.patch' };

/** What each tool's project has of its own: in the root's manifest, in the workspace's, and in other files. */
const EXTRAS = {
  npm: { root: { overrides: OVERRIDES } },
  pnpm: {
    root: { pnpm: { overrides: OVERRIDES, patchedDependencies: PATCHED } },
    tool: { wax: 'catalog:', part: 'workspace:*' },
    files: { 'pnpm-workspace.yaml': 'packages:\n  - packages/*\ncatalog:\n  wax: ^1.0.0\n' },
  },
  yarn: { root: { resolutions: OVERRIDES } },
  berry: {
    root: { resolutions: OVERRIDES, devDependencies: { sand: 'patch:sand@npm%3A^1.0.0#./sand.patch' } },
    tool: { part: 'workspace:^' },
  },
  bun: {
    root: { overrides: OVERRIDES, catalog: { wax: '^1.0.0' }, patchedDependencies: PATCHED },
    tool: { wax: 'catalog:', part: 'workspace:*' },
  },
};

let registry;
beforeAll(async () => {
  registry = await startVerdaccio(folder.path, PACKAGES);
});
afterAll(() => registry?.stop());

async function install(manager, ...flags) {
  const { root, tool, files } = EXTRAS[manager];
  const project = makeProject(folder.path, manager, registry.url, {
    'package.json': {
      name: 'shop',
      version: '1.0.0',
      private: true,
      workspaces: ['packages/*'],
      dependencies: {
        nib: '^2.0.0',
        '@desk/blotter': '^2.0.0',
        'old-pen': 'npm:pen@^1.4.0',
        local: 'file:vendor/local',
      },
      devDependencies: { sand: '^1.0.0' },
      optionalDependencies: { clip: '^1.1.0' },
      ...root,
    },
    'packages/tool/package.json': {
      name: 'tool',
      version: '0.1.0',
      dependencies: { pen: '^2.0.0', wax: '^1.0.0', part: '^0.2.0', ...tool },
      devDependencies: { nib: '~1.0.0' },
    },
    'packages/part/package.json': { name: 'part', version: '0.2.0' },
    'vendor/local/package.json': { name: 'local', version: '0.2.0', dependencies: { ruler: '0.3.0' } },
    'sand.patch': PATCH,
    ...files,
  });
  await project.call('install', ...flags);
  const text = readFileSync(project.lockfile, 'utf8');
  return { ...project, ...(await readProject(formatOf(text), text, project.cwd)) };
}

const LOCALS = ['shop', 'tool', 'part', 'local'];
const label = ({ name, version }) => (LOCALS.includes(name) ? name : `${name}@${version}`);
const sorted = (texts) => [...new Set(texts)].sort();
const isPeer = ({ kind }) => kind === Kind.peer || kind === Kind.optionalPeer;

/** `from > name: to` for each edge that leads somewhere. */
const listEdges = ({ nodes }, isKept = () => true) =>
  sorted(
    nodes.flatMap((node) =>
      node.edges
        .filter((edge) => edge.to && isKept(edge))
        .map((edge) => `${label(node)} > ${edge.name}: ${label(edge.to)}`),
    ),
  );
const listVersions = ({ nodes }) => sorted(nodes.filter(({ isLocal }) => !isLocal).map(label));

/** The same for the installed tree, as Node would find each dependency. Peers aside. */
function listInstalledEdges(cwd) {
  const read = (path) => JSON.parse(readFileSync(join(path, 'package.json'), 'utf8'));
  const find = (from, name) =>
    existsSync(join(from, 'node_modules', name))
      ? realpathSync(join(from, 'node_modules', name))
      : find(dirname(from), name);
  const paths = new Set([cwd, join(cwd, 'packages/tool')]);
  const edges = [];
  for (const path of paths) {
    const manifest = read(path);
    for (const name of Object.keys({
      ...manifest.dependencies,
      ...manifest.optionalDependencies,
      ...manifest.devDependencies,
    })) {
      paths.add(find(path, name));
      edges.push(`${label(manifest)} > ${name}: ${label(read(find(path, name)))}`);
    }
  }
  return sorted(edges);
}

const LISTINGS = {
  async npm({ cwd, graph }) {
    const Arborist = loadArborist();
    const tree = await new Arborist({ path: cwd, offline: true, registry: registry.url }).loadVirtual();
    const types = {
      [Kind.prod]: 'prod',
      [Kind.dev]: 'dev',
      [Kind.optional]: 'optional',
      [Kind.peer]: 'peer',
    };
    const theirs = [...tree.inventory.values()]
      .flatMap((node) => [...node.edgesOut.values()])
      .filter(({ type }) => type !== 'workspace')
      .map(({ from, name, type, rawSpec, to }) =>
        [from.location, name, type, rawSpec, to.target.location].join(' '),
      );
    const ours = graph.nodes.flatMap(({ key, edges }) =>
      edges.map(({ name, kind, spec, to }) => [key, name, types[kind], spec, to.key].join(' ')),
    );
    expect(sorted(ours)).toEqual(sorted(theirs));
  },
  async pnpm({ call, graph }) {
    const walk = (from, holder) =>
      Object.entries({
        ...holder.dependencies,
        ...holder.optionalDependencies,
        ...holder.devDependencies,
      }).flatMap(([name, entry]) => {
        const to = label({ name: entry.from, version: entry.version });
        return [`${from} > ${name}: ${to}`, ...walk(to, entry)];
      });
    const projects = JSON.parse(await call('list', '--recursive', '--json', '--depth', 'Infinity'));
    expect(listEdges(graph)).toEqual(sorted(projects.flatMap((project) => walk(project.name, project))));
  },
  async yarn({ call, graph }) {
    const walk = (trees) =>
      trees.flatMap(({ name, shadow, children = [] }) => (shadow ? [] : [name, ...walk(children)]));
    const { trees } = JSON.parse(linesOf(await call('list', '--json', '--no-progress')).at(-1)).data;
    // It lists an alias under the declared name.
    const labels = walk(trees).map((name) => name.replace(/^(?:old-pen|quill)@/, 'pen@'));
    expect(listVersions(graph)).toEqual(
      sorted(labels.filter((each) => !LOCALS.includes(each.split('@')[0]))),
    );
  },
  async berry({ call, graph }) {
    const parse = (locator) => /^(.[^@]*)@(?:.*npm(?::|%3A)([\d.]+))?/.exec(locator).slice(1);
    const labelOf = (locator) => label({ name: parse(locator)[0], version: parse(locator)[1] });
    const entries = linesOf(await call('info', '--all', '--recursive', '--json')).map((line) =>
      JSON.parse(line),
    );
    const theirs = entries.flatMap(({ value, children }) =>
      (children.Dependencies ?? []).map(
        ({ descriptor, locator }) => `${labelOf(value)} > ${parse(descriptor)[0]}: ${labelOf(locator)}`,
      ),
    );
    expect(listEdges(graph)).toEqual(sorted(theirs));
  },
  async bun({ call, graph }) {
    const labels = (await call('pm', 'ls', '--all'))
      .match(/(?<=─ )\S+@\d\S*/g)
      .map((name) => name.replace(/^(?:old-pen|quill)@/, 'pen@'));
    expect(listVersions(graph)).toEqual(sorted(labels));
  },
};

test.each([
  ['npm'],
  ['npm', '--lockfile-version=1'],
  ['npm', '--lockfile-version=2'],
  ['pnpm'],
  ['yarn'],
  ['berry'],
  ['bun'],
])('%j', async (manager, ...flags) => {
  const project = await install(manager, ...flags);
  const { graph, gaps, cwd } = project;
  expect(gaps).toEqual([]);
  expect(graph.roots.map(label).sort()).toEqual(['part', 'shop', 'tool']);
  expect(listEdges(graph, (edge) => !isPeer(edge))).toEqual(listInstalledEdges(cwd));
  if (!flags.includes('--lockfile-version=1')) await LISTINGS[manager](project);

  const own = graph.roots.flatMap(({ edges }) => edges).map(({ name, kind, spec }) => [name, kind, spec]);
  for (const edge of [
    ['sand', Kind.dev, '^1.0.0'],
    ['wax', Kind.prod, '^1.0.0'],
    ['clip', Kind.optional, '^1.1.0'],
    ['nib', Kind.dev, '~1.0.0'],
  ])
    expect(own).toContainEqual(edge);
  expect(await semsieve(['filter', '*', '.', '-c', '--strict'], { cwd })).toMatchObject({
    status: 0,
    stderr: '',
  });
});
