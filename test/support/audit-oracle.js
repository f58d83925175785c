// What `audit` must answer, worked out slowly and plainly on `semver`. It reads only as much of each
// format as the shared projects use.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { parseSyml } from '@yarnpkg/parsers';
import { load as parseYaml } from 'js-yaml';
import { parse as parseJsonc } from 'jsonc-parser';
import semver from 'semver';

const entriesOf = (object) => Object.entries(object ?? {});
const readManifest = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
const splitId = (id) => /^(.[^@]*)@?(.*)$/.exec(id).slice(1);
const withoutAlias = (spec) => spec?.replace(/^npm:(?:@?[^@]+@)?/, '');

export const labelOf = ({ name, version, isRoot }) => (isRoot ? name : `${name}@${version}`);

// A graph is a list of nodes, `{ name, version, isRoot, edges }`. An edge is `{ name, spec, isDev, to }`,
// and has no `spec` if the files do not record it.

function declaredBy(manifest, isRoot) {
  const list = (field, isDev) => entriesOf(manifest[field]).map(([name, spec]) => ({ name, spec, isDev }));
  const installed = [
    ...list('dependencies', false),
    ...list('optionalDependencies', false),
    ...(isRoot ? list('devDependencies', true) : []),
  ];
  const peers = list('peerDependencies', false).filter(
    (peer) => !installed.some(({ name }) => name === peer.name),
  );
  return { installed, all: [...installed, ...peers] };
}

/** npm and Bun key each copy by where it is installed, and a dependency is the nearest copy above. */
function linkTree(byPlace) {
  for (const [place, node] of byPlace) {
    const above = place === '' ? [] : place.split(' ');
    for (const edge of node.edges)
      for (let depth = above.length; depth >= 0; depth--)
        edge.to ??= byPlace.get([...above.slice(0, depth), edge.name].join(' '));
  }
  return [...byPlace.values()];
}

function readNpm(text) {
  const nodes = entriesOf(JSON.parse(text).packages).map(([key, entry]) => {
    const names = key.split(/\/?node_modules\//).slice(1);
    const isRoot = key === '';
    const edges = declaredBy(entry, isRoot).all;
    return [names.join(' '), { name: entry.name ?? names.at(-1), version: entry.version, isRoot, edges }];
  });
  return linkTree(new Map(nodes));
}

function readBun(text) {
  const { workspaces, packages } = parseJsonc(text);
  const root = { name: workspaces[''].name, isRoot: true, edges: declaredBy(workspaces[''], true).all };
  const nodes = entriesOf(packages).map(([key, [id, , manifest]]) => {
    const [name, version] = splitId(id);
    return [key.match(/(?:@[^/]+\/)?[^/]+/g).join(' '), { name, version, edges: declaredBy(manifest).all }];
  });
  return linkTree(new Map([['', root], ...nodes]));
}

function readPnpm(text, folder) {
  const { importers, packages, snapshots, overrides = {} } = parseYaml(text);
  const byKey = new Map();
  for (const [key, snapshot] of entriesOf(snapshots)) {
    const id = key.replace(/\(.*/, '');
    const [name, version] = splitId(id);
    const edges = declaredBy(snapshot).installed.map((edge) => ({
      name: edge.name,
      locked: edge.spec,
      spec: overrides[edge.name] ?? packages[id].peerDependencies?.[edge.name],
    }));
    byKey.set(key, { name, version, edges });
  }
  const roots = entriesOf(importers).map(([path, importer]) => ({
    name: readManifest(join(folder, path)).name,
    isRoot: true,
    edges: declaredBy(importer, true).installed.map(({ spec, ...edge }) => ({
      ...edge,
      locked: spec.version,
      spec: spec.specifier,
    })),
  }));
  const nodes = [...roots, ...byKey.values()];
  for (const edge of nodes.flatMap(({ edges }) => edges))
    edge.to = byKey.get(`${edge.name}@${edge.locked}`) ?? byKey.get(edge.locked);
  return nodes;
}

function workspacesOf(folder) {
  const expand = (glob) =>
    glob.endsWith('/*')
      ? readdirSync(join(folder, dirname(glob))).map((name) => join(folder, dirname(glob), name))
      : [join(folder, glob)];
  const folders = [folder, ...(readManifest(folder).workspaces ?? []).flatMap(expand)];
  return folders.filter((each) => existsSync(join(each, 'package.json'))).map(readManifest);
}

function readYarn(text, folder) {
  const { __metadata, ...entries } = parseSyml(text);
  const byDescriptor = new Map();
  for (const [key, entry] of entriesOf(entries)) {
    if (entry.resolution?.includes('@workspace:')) continue;
    const descriptors = key.split(/, */);
    const [name] = splitId(entry.resolution ?? descriptors[0].replace(/^.+?@npm:/, ''));
    const node = { name, version: entry.version, edges: declaredBy(entry).installed };
    for (const descriptor of descriptors) byDescriptor.set(descriptor, node);
  }
  const roots = workspacesOf(folder).map((manifest) => ({
    name: manifest.name,
    isRoot: true,
    edges: declaredBy(manifest, true).installed,
  }));
  const { resolutions = {} } = readManifest(folder);
  const nodes = [...roots, ...new Set(byDescriptor.values())];
  for (const edge of nodes.flatMap(({ edges }) => edges)) {
    edge.spec = resolutions[edge.name] ?? edge.spec;
    edge.to =
      byDescriptor.get(`${edge.name}@${edge.spec}`) ??
      byDescriptor.get(`${edge.name}@npm:${edge.spec}`) ??
      // A lockfile that is behind its manifest has the package under an older range.
      nodes.find(({ name }) => name === edge.name);
  }
  return nodes;
}

function readDeno(text) {
  const { specifiers, packages } = JSON.parse(text).npm ?? {};
  const byId = new Map(
    entriesOf(packages).map(([id, { dependencies }]) => {
      const [name, version] = splitId(id);
      return [id, { name, version, edges: entriesOf(dependencies).map(([name, id]) => ({ name, id })) }];
    }),
  );
  const edges = entriesOf(specifiers).map(([specifier, id]) => {
    const [name, spec] = splitId(specifier);
    return { name, id, spec: spec || '*' };
  });
  const nodes = [{ isRoot: true, edges }, ...byId.values()];
  for (const edge of nodes.flatMap((node) => node.edges)) edge.to = byId.get(edge.id);
  return nodes;
}

const READERS = {
  'package-lock.json': readNpm,
  'bun.lock': readBun,
  'pnpm-lock.yaml': readPnpm,
  'yarn.lock': readYarn,
  'deno.lock': readDeno,
};

/** The graph of each lockfile under a folder, by its path. */
export function readGraphs(folder) {
  const files = readdirSync(folder, { recursive: true })
    .filter((file) => Object.hasOwn(READERS, basename(file)))
    .map((file) => join(folder, file));
  return new Map(
    files.map((file) => [file, READERS[basename(file)](readFileSync(file, 'utf8'), dirname(file))]),
  );
}

/** One for each OSV record and npm package. Every range of the shared records has one start and at most one end. */
export function readAdvisories(records) {
  return records.flatMap(({ id, affected, database_specific }) => {
    const ofNpm = affected.filter((entry) => entry.package.ecosystem === 'npm');
    return [...new Set(ofNpm.map((entry) => entry.package.name))].map((name) => {
      const entries = ofNpm.filter((entry) => entry.package.name === name);
      const spans = entries.flatMap(({ ranges = [] }) =>
        ranges.map(({ events }) => Object.assign({}, ...events)),
      );
      const listed = entries.flatMap(({ versions = [] }) => versions);
      const isIn = (version, { introduced, fixed, last_affected }) =>
        (introduced === '0' || semver.gte(version, introduced)) &&
        (!fixed || semver.lt(version, fixed)) &&
        (!last_affected || semver.lte(version, last_affected));
      return {
        id,
        name,
        severity: database_specific.severity?.toLowerCase() ?? (id.startsWith('MAL-') ? 'critical' : ''),
        isExact: spans.length === 0,
        fixed: spans.flatMap(({ fixed }) => fixed ?? []),
        covers: (version) => listed.includes(version) || spans.some((span) => isIn(version, span)),
      };
    });
  });
}

/** The fewest steps from a root to each node that can be reached. */
function depthsIn(nodes, withDev) {
  const depths = new Map(nodes.filter(({ isRoot }) => isRoot).map((root) => [root, 0]));
  for (const [node, depth] of depths)
    for (const { to, isDev } of node.edges)
      if (to && !depths.has(to) && (withDev || !isDev)) depths.set(to, depth + 1);
  return depths;
}

/** Ascending, or else the one below an exact advisory's version. */
function fixesOf(locked, advisory, advisories, documents) {
  const siblings = advisories.filter(({ name }) => name === advisory.name);
  const published = Object.keys(documents.get(advisory.name)?.versions ?? {}).filter(
    (version) => semver.valid(version) && (!semver.prerelease(version) || semver.prerelease(locked)),
  );
  const avoided = [advisory, ...siblings.filter(({ covers }) => !covers(locked))];
  const safe = semver
    .sort([...siblings.flatMap(({ fixed }) => fixed), ...published])
    .filter((version) => !avoided.some(({ covers }) => covers(version)));
  const above = safe.filter((version) => semver.gt(version, locked));
  return above.length === 0 && advisory.isExact ? safe.slice(-1) : above;
}

/** Each range that asks for one of `copies`, with its holder. It is `null` if it is not known. */
function asksFor(copies, nodes, documents) {
  return nodes.flatMap((holder) =>
    holder.edges
      .filter(({ to }) => copies.includes(to))
      .map(({ name, spec }) => {
        const manifest = documents.get(holder.name)?.versions[holder.version];
        const range = withoutAlias(
          spec ?? { ...manifest?.dependencies, ...manifest?.optionalDependencies }[name],
        );
        return { holder, range: semver.validRange(range ?? null, true) === null ? null : range };
      }),
  );
}

/** The findings of one lockfile. `depth` is the number of steps in the path, and `documents` is `--data` by name. */
export function oracleAudit(nodes, advisories, documents = new Map()) {
  const depths = { prod: depthsIn(nodes, false), dev: depthsIn(nodes, true) };
  return advisories.flatMap((advisory) => {
    const { id, name, severity, covers } = advisory;
    const hits = nodes.filter((node) => !node.isRoot && node.name === name && covers(node.version));
    return [...new Set(hits.map(({ version }) => version))].map((version) => {
      const copies = hits.filter((node) => node.version === version);
      const scope = ['prod', 'dev'].find((each) => copies.some((copy) => depths[each].has(copy))) ?? '';
      const depth = Math.min(...copies.map((copy) => depths[scope]?.get(copy) ?? Infinity));
      const fixes = fixesOf(version, advisory, advisories, documents);
      const asks = asksFor(copies, nodes, documents);
      const holders = asks.filter(
        ({ range }) => range !== null && !fixes.some((fix) => semver.satisfies(fix, range, true)),
      );
      let action = 'update';
      if (fixes.length === 0) action = 'no-fix';
      else if (holders.length > 0) action = 'held';
      else if (asks.length === 0 || asks.some(({ range }) => range === null)) action = 'unknown';
      const heldBy = action === 'held' ? holders.map((ask) => `${labelOf(ask.holder)} (${ask.range})`) : [];
      const fix = fixes[0] ?? '';
      return { id, severity, name, version, scope, depth, fix, action, held_by: [...new Set(heldBy)].sort() };
    });
  });
}

/** Whether a finding's path starts at a root, goes along edges that its scope allows, and ends on its package. */
export function isChain(nodes, { name, version, scope, path }) {
  let level = nodes.filter((node) => node.isRoot && (node.name ?? path[0]) === path[0]);
  for (const label of path.slice(1))
    level = [...new Set(level)]
      .flatMap(({ edges }) => edges)
      .filter(({ to, isDev }) => to && labelOf(to) === label && (scope === 'dev' || !isDev))
      .map(({ to }) => to);
  return level.length > 0 && path.at(-1) === `${name}@${version}`;
}
