// What `reach` must answer, worked out slowly and plainly with npm's own modules.

import pickManifest from 'npm-pick-manifest';
import semver from 'semver';
import { npmSpecOf } from './npm.js';

const AUDIT = { loose: true, includePrerelease: true };

const idOf = (name, version) => `${name}@${version}`;
const isVersion = (text) => semver.valid(text, true) !== null;

/** The edges of a manifest that an install follows, as pairs of name and spec. */
export function edgesOf(manifest, { omit = [] }) {
  const peers = Object.entries(manifest.peerDependencies ?? {}).filter(
    ([name]) => !omit.includes('peer') && !manifest.peerDependenciesMeta?.[name]?.optional,
  );
  return Object.entries({
    ...Object.fromEntries(peers),
    ...manifest.dependencies,
    ...manifest.optionalDependencies,
  });
}

/** The documents by name, with removed and missing targets published, and the ids of all targets. */
function withTargets(documents, advisories) {
  const byName = new Map(documents.map((document) => [document.name, document]));
  const targets = new Set();
  for (const { name, range } of advisories) {
    const document = byName.get(name) ?? { name, versions: {} };
    const known = Object.keys({ ...document.versions, ...document.time }).filter(isVersion);
    const exact = range.split('||').map((text) => semver.valid(text.trim(), true));
    const missing = exact.filter(
      (version) => version && !known.some((each) => semver.eq(each, version, true)),
    );
    const named = [...known, ...missing].filter((version) => semver.satisfies(version, range, AUDIT));
    const versions = { ...document.versions };
    for (const version of named) {
      versions[version] ??= {};
      targets.add(idOf(name, version));
    }
    byName.set(name, { ...document, versions });
  }
  return { byName, targets };
}

/** A document with what the picks need of it: the versions that were there at the time, ascending. */
export function asItStood(document, before) {
  const entries = Object.entries(document.versions).filter(([version]) => isVersion(version));
  const published = entries.filter(([version]) => !(Date.parse(document.time?.[version]) > before));
  const manifests = entries.map(([version, { deprecated }]) => [version, { version, deprecated }]);
  return {
    manifests: document.versions,
    versions: semver.sort(published.map(([version]) => semver.parse(version, true))),
    packument: { ...document, versions: Object.fromEntries(manifests) },
  };
}

function pickedAsNpm({ packument }, spec, before) {
  try {
    return [
      pickManifest(packument, spec, { before: before === undefined ? null : new Date(before) }).version,
    ];
  } catch (error) {
    if (error.code === 'ETARGET' || error.code === 'ENOVERSIONS') return [];
    throw error;
  }
}

/** The versions that an edge takes. */
export function picked(document, { type, rawSpec }, { pick = 'highest', before }) {
  if (pick === 'npm' || type === 'tag') return pickedAsNpm(document, rawSpec, before);
  const range = new semver.Range(rawSpec, true);
  const admitted = document.versions.filter((version) => range.test(version));
  if (pick === 'any' || admitted.length === 0) return admitted.map(({ raw }) => raw);
  const best = admitted.at(pick === 'highest' ? -1 : 0);
  return [admitted.find((version) => version.compare(best) === 0).raw];
}

function latestOf({ versions, packument }) {
  const tagged = versions.find(({ raw }) => raw === packument['dist-tags']?.latest);
  return (tagged ?? semver.maxSatisfying(versions, '*', true))?.raw;
}

/**
 * The answer at one moment. `options.before` is in milliseconds. `rows` has the name, version and depth of
 * each release, in the order of the output. `picks` has, for the id of each, the ids that each edge takes.
 */
export function oracleReach(documents, advisories, options = {}) {
  const { byName, targets } = withTargets(documents, advisories);
  const registry = new Map(
    [...byName].map(([name, document]) => [name, asItStood(document, options.before)]),
  );
  const edges = new Map();
  const edgeOf = ([name, spec]) => {
    const key = idOf(name, spec);
    if (!edges.has(key)) edges.set(key, { wanted: npmSpecOf(name, spec), ids: [] });
    return edges.get(key);
  };
  const releases = [...registry.keys()].sort().flatMap((name) => {
    const { versions, manifests } = registry.get(name);
    return versions.map(({ raw }) => {
      return { id: idOf(name, raw), name, version: raw, edges: edgesOf(manifests[raw], options).map(edgeOf) };
    });
  });

  const depths = new Map([...targets].map((id) => [id, 0]));
  const opened = new Set();
  let level = releases.filter(({ id }) => targets.has(id));
  for (let depth = 1; level.length > 0; depth++) {
    // An edge is resolved only once its package has a release that matters, which saves minutes on real data.
    const names = new Set(level.map(({ name }) => name).filter((name) => !opened.has(name)));
    for (const name of names) opened.add(name);
    for (const edge of edges.values()) {
      const { name } = edge.wanted;
      if (names.has(name))
        edge.ids = picked(registry.get(name), edge.wanted, options).map((v) => idOf(name, v));
      edge.leads = edge.ids.some((id) => depths.has(id));
    }
    level = releases.filter(({ id, edges }) => !depths.has(id) && edges.some(({ leads }) => leads));
    for (const { id } of level) depths.set(id, depth);
  }

  const byId = new Map(releases.map((release) => [release.id, release]));
  /** How many steps it is from a target to the nearest one of another package, or 0 if there is none. */
  function depthOfTarget(root) {
    const steps = new Map([[root.id, 0]]);
    for (const [id, depth] of steps) {
      if (targets.has(id) && byId.get(id).name !== root.name) return depth;
      for (const next of byId.get(id).edges.flatMap(({ ids }) => ids))
        if (!steps.has(next)) steps.set(next, depth + 1);
    }
    return 0;
  }
  for (const release of releases) if (targets.has(release.id)) depths.set(release.id, depthOfTarget(release));

  const reached = releases.filter(({ id }) => depths.get(id) > 0);
  const latest = new Set(
    options.latest ? [...opened].map((name) => idOf(name, latestOf(registry.get(name)))) : [],
  );
  return {
    targets,
    picks: new Map(releases.map(({ id, edges }) => [id, edges.map(({ ids }) => ids)])),
    rows: reached
      .filter(({ id }) => !options.latest || latest.has(id))
      .map(({ id, name, version }) => ({ name, version, depth: depths.get(id) })),
  };
}

/** Whether a row's path starts at the row, goes from pick to pick, and ends on a target after `depth` steps. */
export function isChainOfPicks({ name, version, depth, path }, { picks, targets }) {
  return (
    path.length === depth + 1 &&
    path[0] === idOf(name, version) &&
    targets.has(path[depth]) &&
    path.slice(1).every((id, step) => picks.get(path[step])?.some((ids) => ids.includes(id)))
  );
}
