// Package documents shaped like a sample of the npm registry: about 28 versions a package with a long
// tail, a sixth of them prereleases, some ten dependencies and 2.5 kB a version.

import { createRandom } from './random.js';

const PACKAGES = 1100;
const WORDS =
  'parse stream core plugin util json path glob string async color loader type map cli fs is get'.split(' ');

function versionsOf(random) {
  const count = 1 + random.skewed(25, 2) + (random.chance(0.2) ? random.skewed(380) : 0);
  const versions = [];
  let [major, minor, patch] = [random.below(2), 0, 0];
  while (versions.length < count) {
    if (random.chance(0.08)) [major, minor, patch] = [major + 1, 0, 0];
    else if (random.chance(0.3)) [minor, patch] = [minor + 1, 0];
    else patch++;
    const triple = `${major}.${minor}.${patch}`;
    const channel = random.pick(['alpha', 'beta', 'rc']);
    const previews = patch === 0 && count > 30 && random.chance(0.15) ? random.skewed(20, 2) : 0;
    for (let preview = 0; preview < previews; preview++) versions.push(`${triple}-${channel}.${preview}`);
    versions.push(triple);
  }
  return versions;
}

function rangeOn(random, { versions }) {
  const version = random.pick(versions);
  const [major, minor] = version.split('.');
  if (random.chance(0.6)) return `^${version}`;
  if (random.chance(0.8)) return random.pick(['', '', '~']) + version;
  return random.pick([
    '*',
    `${major}.x`,
    `${major}.${minor}.x`,
    `>= ${version}`,
    `>=${version} <${Number(major) + 2}`,
    `^${major} || ^${Number(major) + 1}`,
  ]);
}

function documentOf(random, { name, versions }, packages) {
  const prose = (words) => Array.from({ length: words }, () => random.pick(WORDS)).join(' ');
  const person = () => ({ name: prose(2), email: `${random.hex(8)}@example.com` });
  const maintainers = Array.from({ length: 1 + random.skewed(12) }, person);
  const lists = { dependencies: {}, devDependencies: {} };
  const change = () => {
    const target = packages[random.skewed(packages.length, 2)];
    lists[random.pick(Object.keys(lists))][target.name] = rangeOn(random, target);
  };
  for (let count = random.skewed(20, 2); count > 0; count--) change();
  const description = prose(12);
  const manifests = versions.map((version, index) => {
    if (index < 12 && random.chance(0.6)) change();
    const manifest = {
      name,
      version,
      description,
      keywords: description.split(' ').slice(0, 6),
      repository: { type: 'git', url: `git+https://example.com/${name}.git` },
      scripts: { test: 'tap "test/*.js" --cov', build: `node build.js ${description}` },
      ...structuredClone(lists),
      engines: { node: '>=8' },
      gitHead: random.hex(40),
      _id: `${name}@${version}`,
      _npmUser: maintainers[0],
      maintainers,
      dist: {
        shasum: random.hex(40),
        tarball: `https://example.com/${name}/-/${name}-${version}.tgz`,
        signature: `${random.hex(76)}\r\n`.repeat(12),
      },
      directories: {},
    };
    return [version, manifest];
  });
  const time = Object.fromEntries(
    versions.map((version) => [version, new Date(1.4e12 + random.below(2e11)).toISOString()]),
  );
  const readme = Array.from({ length: 40 }, () => `${prose(12)} {"a": [1]}`).join('\n');
  return {
    _id: name,
    name,
    'dist-tags': { latest: versions.at(-1) },
    versions: Object.fromEntries(manifests),
    readme,
    maintainers,
    time,
  };
}

export function generateDocuments() {
  const random = createRandom(2013);
  const packages = Array.from({ length: PACKAGES }, (_, index) => ({
    name: `${random.chance(0.2) ? `@${random.pick(WORDS)}/` : ''}${random.pick(WORDS)}-${random.pick(WORDS)}${index}`,
    versions: versionsOf(random),
  }));
  return packages.map((each) => documentOf(random, each, packages));
}

/** Two kinds of version that the key abbreviates worst, each with a range whose bounds lie among them. */
export function generateHardSets(rows) {
  const random = createRandom(1999);
  const date = () => [2015 + random.below(11), 1 + random.below(12), 1 + random.below(28)];
  const stamp = () =>
    date()
      .map((part) => String(part).padStart(2, '0'))
      .join('');
  const dates = [() => date().join('.'), () => `1.0.${stamp()}`, () => `${stamp()}.0.${random.below(4)}`];
  const previews = [
    () => `${random.hex(7)}a`,
    () => `experimental-${random.hex(9)}-${stamp()}`,
    () => `nightly.${stamp()}`,
    () => `canary.${random.below(9000)}`,
  ];
  const fill = (makers) => Array.from({ length: rows }, () => random.pick(makers)());
  return {
    dates: { versions: fill(dates), range: '>=1.0.20200315 <2022.6.1' },
    prereleases: {
      versions: fill(previews).map((preview) => `0.0.0-${preview}`),
      range: '>=0.0.0-experimental-8',
    },
    oneChannel: {
      versions: fill([() => `0.0.0-experimental-${random.hex(9)}`]),
      range: '>=0.0.0-experimental-8',
    },
  };
}
