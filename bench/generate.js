// Package documents in the shape of a sample of today's registry. There, half of all versions are
// prereleases, 20 characters long on average, and few versions are distinct. Most prereleases come from
// monorepos, whose packages are released together and pin each other. A version has four dependencies: a
// seventh of them are pinned siblings, and as many lead out of the sample.

import { createRandom } from './random.js';

const WORDS =
  'parse stream core plugin util json path glob string async color loader type map cli fs is get'.split(' ');
const [FIRST_TIME, LAST_TIME] = [Date.UTC(2014, 0), Date.UTC(2026, 5)];
const PACKAGES_PER_FAMILY = 150;
const FAMILY_SIZE = 7;

/** The packages that the benchmark asks about, with the release that it names. */
const KNOWN = { ms: '2.1.3', debug: '4.3.4', chalk: '4.1.2', react: '16.14.0' };

const dayOf = (time) => new Date(time).toISOString().slice(0, 10).replaceAll('-', '');

const numbered = (channel) => (_, triple, count) => `${triple}-${channel}.${count}`;
/** How monorepos name their prereleases. */
const CHANNELS = [
  (random) => `0.0.0-insiders.${random.hex(7)}`,
  numbered('alpha'),
  (random, triple, _, time) =>
    `${triple}-canary-${random.hex(7)}-${dayOf(time)}${100000 + random.below(9e5)}`,
  numbered('rc'),
  (random, _, __, time) => `0.0.0-experimental-${random.hex(9)}-${dayOf(time)}`,
  numbered('beta'),
  (random, triple) => `${triple}-rc.${1.6e12 + random.below(1e9)}`,
  numbered('next'),
];

/** Versions with their times. After a release, each is a prerelease of the next with the chance `previews`. */
function historyOf(random, count, channel, previews) {
  const start = FIRST_TIME + random.below((LAST_TIME - FIRST_TIME) * 0.6);
  const majors = random.chance(0.1) ? 0.2 : 0.04;
  const minors = random.pick([0.03, 0.25, 0.3, 0.8]);
  let [major, minor, patch, preview] = [random.skewed(30), 0, 0, 0];
  return Array.from({ length: count }, (_, index) => {
    const time = Math.floor(start + ((LAST_TIME - start) * index) / count);
    const triple = `${major}.${minor}.${patch}`;
    if (index > 0 && random.chance(previews)) return [channel(random, triple, preview++, time), time];
    if (random.chance(majors)) [major, minor, patch] = [major + 1, 0, 0];
    else if (random.chance(minors)) [minor, patch] = [minor + 1, 0];
    else patch++;
    preview = 0;
    return [triple, time];
  });
}

function packagesOf(random, count) {
  const nameOf = (index) => `${random.pick(WORDS)}-${random.pick(WORDS)}-${random.pick(WORDS)}${index}`;
  const known = Object.entries(KNOWN).map(([name, version]) => ({
    name,
    history: [
      ['0.1.0', FIRST_TIME],
      [version, Date.UTC(2020, 11)],
    ],
  }));
  const loners = Array.from({ length: count }, (_, index) => {
    const versions = 1 + random.skewed(45, 1.5) + (random.chance(0.2) ? random.skewed(320) : 0);
    return { name: nameOf(index), history: historyOf(random, versions, numbered('beta'), 0.07) };
  });
  const families = Array.from({ length: Math.ceil(count / PACKAGES_PER_FAMILY) }, (_, family) => {
    const history = historyOf(random, 1050, CHANNELS[family % CHANNELS.length], 0.87);
    const names = Array.from({ length: FAMILY_SIZE }, (_, index) => `@family${family}/${nameOf(index)}`);
    // A member joins later than those that it depends on.
    return names.map((name, index) => ({
      name,
      history: history.slice(60 * index),
      siblings: names.slice(Math.max(index - 2, 0), index),
      prefix: family % 3 === 2 ? '^' : '',
    }));
  });
  return [...known, ...loners, ...families.flat()];
}

/** A range on the version that was newest at the time. */
function rangeOn(random, { history }, now) {
  const [version] = history.findLast(([, time]) => time <= now) ?? history[0];
  const [major, minor] = version.split('.');
  if (random.chance(0.7)) return `^${version}`;
  if (random.chance(0.85)) return random.chance(0.9) ? version : `~${version}`;
  return random.pick([
    '*',
    `${major}.x`,
    `${major}.${minor}.x`,
    `>= ${version}`,
    `>=${version} <${Number(major) + 2}`,
    `^${major} || ^${Number(major) + 1}`,
  ]);
}

/** A package depends on earlier ones, mostly the very first, and now and then moves a range on. */
function documentOf(random, { name, history, siblings = [], prefix }, earlier) {
  const targets = Array.from({ length: earlier.length && random.skewed(11, 2) }, () => {
    const target = earlier[random.skewed(earlier.length)];
    const isOutside = random.chance(0.17) && !Object.hasOwn(KNOWN, name);
    return isOutside ? { ...target, name: `outside-${target.name}` } : target;
  });
  const ranges = {};
  const versions = history.map(([version, time], index) => {
    for (const target of targets) {
      if (index === 0 || random.chance(siblings.length > 0 ? 0.02 : 0.2))
        ranges[target.name] = rangeOn(random, target, time);
    }
    for (const sibling of siblings) ranges[sibling] = prefix + version;
    return [version, { dependencies: { ...ranges } }];
  });
  return {
    name,
    'dist-tags': { latest: history.findLast(([version], index) => !version.includes('-') || index === 0)[0] },
    versions: Object.fromEntries(versions),
    time: Object.fromEntries(history.map(([version, time]) => [version, new Date(time).toISOString()])),
  };
}

/** About `count` documents, with only versions, tags, times and dependencies. */
export function generateDocuments(count) {
  const random = createRandom(2013);
  const packages = packagesOf(random, count);
  return packages.map((each, index) => documentOf(random, each, packages.slice(0, index)));
}

/** Some of the documents, with all else that the registry serves: about 2 kB a version. */
export function fullDocumentsFrom(documents) {
  const random = createRandom(2015);
  const prose = (words) => Array.from({ length: words }, () => random.pick(WORDS)).join(' ');
  const person = () => ({ name: prose(2), email: `${random.hex(8)}@example.com` });
  return documents
    .filter((_, index) => index % 8 === 0)
    .map(({ name, versions, ...rest }) => {
      const maintainers = Array.from({ length: 1 + random.skewed(12) }, person);
      const description = prose(12);
      const manifestOf = (version) => ({
        name,
        version,
        description,
        keywords: description.split(' ').slice(0, 6),
        repository: { type: 'git', url: `git+https://example.com/${name}.git` },
        scripts: { test: 'tap "test/*.js" --cov', build: `node build.js ${description}` },
        ...versions[version],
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
      });
      return {
        _id: name,
        name,
        versions: Object.fromEntries(Object.keys(versions).map((version) => [version, manifestOf(version)])),
        readme: Array.from({ length: 40 }, () => `${prose(12)} {"a": [1]}`).join('\n'),
        maintainers,
        ...rest,
      };
    });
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
  return [
    { label: 'all date-like', versions: fill(dates), range: '>=1.0.20200315 <2022.6.1' },
    {
      label: 'all `0.0.0-…`',
      versions: fill(previews).map((preview) => `0.0.0-${preview}`),
      range: '>=0.0.0-experimental-8',
    },
  ];
}
