// A sample of packages, repeated under new names to reach any size. A few much-used packages, and all
// that they depend on, are there only once, so that every copy leads to them.

import { createRandom } from './random.js';

const MUCH_USED = ['debug', 'ms', 'chalk'];
const DIGITS = 3;
/** Stands for the copy's number. No package name has this character, and JSON leaves it as it is. */
const BLANK = '\x7f';
const ALIAS = /^npm:(@?[^@]+)/;

/** The name of a package in one copy. */
export const nameIn = (copy, name) => `${name}-${String(copy).padStart(DIGITS, '0')}`;

/** What an install follows. Where both kinds name a package, the optional one counts. */
const installedBy = (manifest) =>
  Object.entries({ ...manifest.dependencies, ...manifest.optionalDependencies });

function sharedNames(documents) {
  const byName = new Map(documents.map((document) => [document.name, document]));
  const names = new Set(MUCH_USED);
  for (const name of names) {
    for (const manifest of Object.values(byName.get(name)?.versions ?? {})) {
      for (const [other, spec] of installedBy(manifest)) names.add(ALIAS.exec(spec)?.[1] ?? other);
    }
  }
  return names;
}

/** A document under new names, with only its versions, tags, times, deprecation and what an install follows. */
function slim({ name, 'dist-tags': tags, versions, time }, rename) {
  const renameAlias = (spec) => spec.replace(ALIAS, (_, target) => `npm:${rename(target)}`);
  const renameAll = (list) =>
    list &&
    Object.fromEntries(
      Object.entries(list)
        .filter(([, spec]) => typeof spec === 'string')
        .map(([key, spec]) => [rename(key), renameAlias(spec)]),
    );
  const manifests = Object.entries(versions).map(([version, manifest]) => [
    version,
    {
      dependencies: renameAll(manifest.dependencies),
      optionalDependencies: renameAll(manifest.optionalDependencies),
      deprecated: manifest.deprecated,
    },
  ]);
  return { name: rename(name), 'dist-tags': tags, versions: Object.fromEntries(manifests), time };
}

const linesOf = (rows) => rows.map((cells) => `${cells.join('\t')}\n`).join('');

/** The forms in which a registry is written: a header, and the text of one document. */
const FORMS = {
  documents: ['', (document) => `${JSON.stringify(document)}\n`],
  versions: [
    'name\tversion\n',
    ({ name, versions }) => linesOf(Object.keys(versions).map((version) => [name, version])),
  ],
  edges: [
    'dependent\tdependent_version\tname\trange\n',
    ({ name, versions }) =>
      linesOf(
        Object.entries(versions).flatMap(([version, manifest]) =>
          installedBy(manifest).map((edge) => [name, version, ...edge]),
        ),
      ),
  ],
};

/** A function that writes a copy's number into the blanks of a text, and gives the same buffer each time. */
function templateOf(text) {
  const bytes = Buffer.from(text);
  const blank = BLANK.repeat(DIGITS);
  const places = [];
  for (let at = bytes.indexOf(blank); at >= 0; at = bytes.indexOf(blank, at + DIGITS)) places.push(at);
  return (copy) => {
    const [hundreds, tens, ones] = Buffer.from(nameIn(copy, '').slice(-DIGITS));
    for (const at of places) {
      bytes[at] = hundreds;
      bytes[at + 1] = tens;
      bytes[at + 2] = ones;
    }
    return bytes;
  };
}

export class Copies {
  #shared;
  #repeated;
  #templates = new Map();

  constructor(documents) {
    const names = sharedNames(documents);
    const blanked = (name) => (names.has(name) ? name : `${name}-${BLANK.repeat(DIGITS)}`);
    const part = (isShared) =>
      documents.filter(({ name }) => names.has(name) === isShared).map((each) => slim(each, blanked));
    [this.#shared, this.#repeated] = [part(true), part(false)];
  }

  /** The sum over every version in that many copies of `countOf(manifest)`. */
  #total(copies, countOf) {
    const sum = (documents) =>
      documents
        .flatMap(({ versions }) => Object.values(versions).map(countOf))
        .reduce((total, count) => total + count, 0);
    return sum(this.#shared) + copies * sum(this.#repeated);
  }

  versionCount(copies) {
    return this.#total(copies, () => 1);
  }

  edgeCount(copies) {
    return this.#total(copies, (manifest) => installedBy(manifest).length);
  }

  /** The bytes of that many copies in one of the FORMS. Each buffer holds only until the next is asked for. */
  *bytes(form, copies) {
    if (copies > 10 ** DIGITS) throw new Error(`the sample is too small: it would take ${copies} copies`);
    const [header, textOf] = FORMS[form];
    if (!this.#templates.has(form)) {
      const texts = [header + this.#shared.map(textOf).join(''), this.#repeated.map(textOf).join('')];
      this.#templates.set(form, texts.map(templateOf));
    }
    const [shared, repeated] = this.#templates.get(form);
    yield shared(0);
    for (let copy = 0; copy < copies; copy++) yield repeated(copy);
  }

  /** A TSV of advisories, each for a stretch of one package's releases. */
  advisories(count, copies) {
    const random = createRandom(11);
    const packages = this.#repeated
      .map(({ name, versions }) => [name, Object.keys(versions).filter((text) => /^[\d.]+$/.test(text))])
      .filter(([, releases]) => releases.length > 2);
    const rows = Array.from({ length: count }, (_, index) => {
      const [name, releases] = random.pick(packages);
      const sorted = releases.toSorted((a, b) => a.localeCompare(b, 'en', { numeric: true }));
      const fixed = 1 + random.below(sorted.length - 1);
      return [
        `BENCH-${index + 1}`,
        nameIn(random.below(copies), name.slice(0, -DIGITS - 1)),
        `>=${sorted[random.below(fixed)]} <${sorted[fixed]}`,
      ];
    });
    return linesOf([['id', 'name', 'range'], ...rows]);
  }
}
