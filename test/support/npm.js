// What npm's own modules make of an edge.

import npa from 'npm-package-arg';
import pickManifest from 'npm-pick-manifest';
import semver from 'semver';

const unresolved = (status) => ({ resolved: null, status });

/** The real package and its spec, or else the status that ends the matter. */
export function npmSpecOf(name, spec) {
  try {
    const parsed = npa.resolve(name, spec);
    return parsed.registry ? (parsed.subSpec ?? parsed) : 'not-registry';
  } catch (error) {
    return error.code === 'EUNSUPPORTEDPROTOCOL' && !/^npm:/i.test(spec) ? 'not-registry' : 'invalid';
  }
}

/** A document with its engines taken out, and each manifest's version set to its key. */
export function forPicking(document) {
  const entries = Object.entries(document.versions).map(([version, { deprecated }]) => [
    version,
    { version, deprecated },
  ]);
  return {
    name: document.name,
    'dist-tags': { __proto__: null, ...document['dist-tags'] },
    time: { __proto__: null, ...document.time },
    versions: Object.fromEntries(entries),
  };
}

/** `documents` maps names to what `forPicking` gives. `before` is a Date. */
export function npmResolution(documents, name, spec, pick, before) {
  const wanted = npmSpecOf(name, spec);
  if (typeof wanted === 'string') return unresolved(wanted);
  const resolution = pickAsNpm(documents, name, wanted, pick, before);
  return npa.resolve(name, spec).type === 'alias' ? { ...resolution, name: wanted.name } : resolution;
}

function pickAsNpm(documents, name, wanted, pick, before) {
  const document = documents.get(wanted.name);
  if (document === undefined) return unresolved('unknown-package');
  if (wanted.type === 'tag' && document['dist-tags'][wanted.fetchSpec] === undefined)
    return unresolved('unknown-tag');
  let resolved = null;
  if (pick === 'npm' || wanted.type === 'tag') {
    try {
      // npm-pick-manifest tells the kind of spec again, and once trimmed, ` .1` would be a path to it.
      const text = typeof npmSpecOf(name, wanted.fetchSpec) === 'string' ? wanted.rawSpec : wanted.fetchSpec;
      resolved = pickManifest(document, text, { before }).version;
    } catch (error) {
      if (error.code !== 'ETARGET' && error.code !== 'ENOVERSIONS') throw error;
    }
  } else {
    resolved = semver[pick === 'highest' ? 'maxSatisfying' : 'minSatisfying'](
      Object.keys(document.versions).filter(
        (version) => !(Date.parse(document.time[version]) > (before ?? Infinity)),
      ),
      wanted.fetchSpec,
      true,
    );
  }
  return { resolved, status: resolved === null ? 'unsatisfied' : 'resolved' };
}
