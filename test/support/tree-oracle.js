// What `tree` must answer, worked out slowly and plainly with npm's own modules.

import semver from 'semver';
import { npmSpecOf } from './npm.js';
import { asItStood, edgesOf, picked } from './reach-oracle.js';

const idOf = ({ name, version }) => `${name}@${version}`;

/** The registry with only the versions that `isLeft` keeps. `take` gives the releases that an edge takes. */
export function openRegistry(documents, options, isLeft = () => true) {
  const open = (keeps) =>
    new Map(
      documents.map((document) => {
        const entries = Object.entries(document.versions).filter(([version]) =>
          keeps({ name: document.name, version }),
        );
        return [
          document.name,
          asItStood({ ...document, versions: Object.fromEntries(entries) }, options.before),
        ];
      }),
    );
  const [whole, left] = [open(() => true), open(isLeft)];
  function takeTag(wanted) {
    const [version] = picked(whole.get(wanted.name), wanted, options);
    if (version === undefined || isLeft({ name: wanted.name, version })) return version ? [version] : [];
    const lower = left.get(wanted.name).versions.filter((each) => each.prerelease.length === 0);
    return wanted.rawSpec === 'latest'
      ? [
          semver.maxSatisfying(
            lower.map(({ raw }) => raw),
            `<=${version}`,
          ) ?? [],
        ].flat()
      : [];
  }
  const releases = [...whole.keys()]
    .sort()
    .flatMap((name) =>
      whole
        .get(name)
        .versions.map(({ raw }) => ({ name, version: raw, manifest: whole.get(name).manifests[raw] })),
    );
  function take(name, spec) {
    const wanted = npmSpecOf(name, spec);
    if (!whole.has(wanted.name)) return [];
    const versions = wanted.type === 'tag' ? takeTag(wanted) : picked(left.get(wanted.name), wanted, options);
    return releases.filter((each) => each.name === wanted.name && versions.includes(each.version));
  }
  return { releases, take };
}

/** Takes away what is denied, and then each release that has lost a required dependency, until nothing changes. */
function openWithout(documents, denied, options) {
  const whole = openRegistry(documents, options);
  const isCovered = ({ name, version }) =>
    denied.some(
      (each) =>
        each.name === name && semver.satisfies(version, each.range, { loose: true, includePrerelease: true }),
    );
  const gone = new Set(whole.releases.filter(isCovered).map(idOf));
  for (;;) {
    const left = openRegistry(documents, options, (release) => !gone.has(idOf(release)));
    const isLost = ([name, spec]) => whole.take(name, spec).length > 0 && left.take(name, spec).length === 0;
    const lost = whole.releases.filter(
      (release) =>
        !gone.has(idOf(release)) &&
        edgesOf(release.manifest, options).some(
          (edge) => !(edge[0] in (release.manifest.optionalDependencies ?? {})) && isLost(edge),
        ),
    );
    if (lost.length === 0) return left;
    for (const release of lost) gone.add(idOf(release));
  }
}

/** The rows of `tree NAME@SPEC`. `options.deny` is a list of advisories, and `options.before` is in milliseconds. */
export function oracleTree(documents, [name, spec], options) {
  const { releases, take } = openWithout(documents, options.deny ?? [], options);
  const paths = new Map(take(name, spec).map((release) => [release, [idOf(release)]]));
  for (const [release, path] of paths) {
    const below = edgesOf(release.manifest, options).flatMap((edge) => take(...edge));
    for (const next of releases)
      if (below.includes(next) && !paths.has(next)) paths.set(next, [...path, idOf(next)]);
  }
  return releases.flatMap((release) => {
    const path = paths.get(release);
    return path
      ? { name: release.name, version: release.version, depth: path.length - 1, path: path.join(' > ') }
      : [];
  });
}
