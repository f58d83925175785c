// Registries of awkward shapes, as package documents one a line.

const BAD = { bad: '1.0.0' };
export const BAD_RELEASE = 'bad@1.0.0';

const listOf = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** A release is [version, minutes since 2020, dependencies, optional dependencies]. */
function documentOf(name, releases) {
  const [versions, time] = [{}, {}];
  for (const [version, minutes, dependencies, optionalDependencies] of releases) {
    versions[version] = { dependencies, optionalDependencies };
    time[version] = new Date(Date.UTC(2020, 0, 1, 0, minutes)).toISOString();
  }
  return `${JSON.stringify({ name, versions, time })}\n`;
}

/** A package with a release a minute. `make` gives the version and the dependencies of each. */
function historyOf(name, size, make) {
  const releases = listOf(size, make).map(([version, needs], index) => [version, index + 1, needs]);
  return documentOf(name, releases);
}

const APP = documentOf('app', [['1.0.0', 0, { lib: '^1.0.0' }]]);

/** For an even size: the documents, and the number of rows that `reach --since` gives for BAD_RELEASE. */
export const SHAPES = {
  /** One release with very many dependencies of two kinds. */
  wide: {
    documents(size) {
      const many = (prefix) => Object.fromEntries(listOf(size, (at) => [`${prefix}${at}`, '^1']));
      return [documentOf('app', [['1.0.0', 0, { ...BAD, ...many('a') }, many('b')]])];
    },
    rows: () => 1,
  },
  /** Every other release is exposed, and so is the app, on and off. */
  flap: {
    documents: (size) => [historyOf('lib', size, (at) => [`1.${at}.0`, at % 2 ? BAD : {}]), APP],
    rows: (size) => size,
  },
  /** Releases that differ only in their build. */
  builds: {
    documents: (size) => [historyOf('lib', size, (at) => [`1.0.0+b${at}`, BAD]), APP],
    rows: (size) => size + 1,
  },
  /** Each release depends on the one before it. */
  selfchain: {
    documents: (size) => [
      historyOf('lib', size, (at) => [`1.${at}.0`, at ? { lib: `1.${at - 1}.0` } : BAD]),
      APP,
    ],
    rows: (size) => size + 1,
  },
  /** As many ranges as releases, each admitting all the earlier ones. */
  caps: {
    documents: (size) => [
      historyOf('lib', size, (at) => [`1.${at}.0`, BAD]),
      historyOf('app', size, (at) => [`1.${at}.0`, { lib: `<=1.${at}.0` }]),
    ],
    rows: (size) => 2 * size,
  },
  /** A chain of packages, each link of which adds one more span of time. */
  ladder: {
    documents: (size) =>
      listOf(size, (at) => [
        documentOf(`q${at}`, [
          ['1.0.0', 2 * at + 1, BAD],
          ['1.0.1', 2 * at + 3],
        ]),
        documentOf(`p${at}`, [['1.0.0', 0, { [`q${at}`]: '^1', ...(at && { [`p${at - 1}`]: '^1' }) }]]),
      ]).flat(),
    rows: (size) => 2 * size,
  },
};

export const shapeText = (shape, size) =>
  documentOf('bad', [['1.0.0', 0]]) + SHAPES[shape].documents(size).join('');

export const NIGHTLIES_PER_PACKAGE = 30;
const OPERATORS = ['^', '~', '', '>='];

/** Packages of nightlies, a third of which have a dependency. */
export class Nightlies {
  #packages;
  #histories;

  /** Packages take turns among `histories` lists of versions. With one each, no version or range occurs twice. */
  constructor(packages, histories = packages) {
    [this.#packages, this.#histories] = [packages, histories];
  }

  #version(owner, night) {
    const history = owner % this.#histories;
    const serial = history * NIGHTLIES_PER_PACKAGE + night;
    const commit = (Math.imul(serial, 2654435761) >>> 0).toString(16);
    return `${history % 3}.0.0-canary.${20200000 + serial}.g${commit}`;
  }

  #releases(owner) {
    return listOf(NIGHTLIES_PER_PACKAGE, (night) => {
      const version = this.#version(owner, night);
      if (night % 3 > 0) return { version };
      const [target, operator] = [(owner * 7919 + night) % this.#packages, OPERATORS[night % 4]];
      const pick = this.#version(target, operator ? NIGHTLIES_PER_PACKAGE - 1 : night);
      return { version, name: `p${target}`, range: operator + this.#version(target, night), pick };
    });
  }

  *documents() {
    for (let owner = 0; owner < this.#packages; owner++) {
      const releases = this.#releases(owner).map(({ version, name, range }, night) => [
        version,
        night,
        name ? { [name]: range } : {},
      ]);
      yield documentOf(`p${owner}`, releases);
    }
  }

  /** The versions as TSV. */
  *table() {
    yield 'name\tversion\n';
    for (let owner = 0; owner < this.#packages; owner++)
      yield listOf(NIGHTLIES_PER_PACKAGE, (night) => `p${owner}\t${this.#version(owner, night)}\n`).join('');
  }

  /** What `resolve` should print, as TSV. */
  *resolved() {
    yield 'dependent\tdependent_version\tname\trange\tresolved\tstatus\n';
    for (let owner = 0; owner < this.#packages; owner++) {
      for (const { version, name, range, pick } of this.#releases(owner))
        if (name) yield `p${owner}\t${version}\t${name}\t${range}\t${pick}\tresolved\n`;
    }
  }
}
