// Whether anything can satisfy an alternative. If anything can, then so can the lowest version that
// passes its lower bounds, and that is one of a few next to each bound. The real matcher tests them.

import { filterStrings } from '../kernel/encode.js';
import { type Alternative, formatVersion } from './comparator.js';
import { pack } from './pack.js';

function candidatesOf(alternative: Alternative): string[] {
  const triples = alternative.flatMap(({ major, minor, patch }) => [
    `${major}.${minor}.${patch}`,
    `${major}.${minor}.${patch + 1}`,
    `${major}.${minor + 1}.0`,
    `${major + 1}.0.0`,
  ]);
  const prereleases = alternative.filter(({ prerelease }) => prerelease !== '').map(formatVersion);
  return [
    ...['0.0.0', ...triples].flatMap((triple) => [triple, `${triple}-0`]),
    ...prereleases.flatMap((version) => [version, `${version}.0`]),
  ];
}

export function isSatisfiable(alternative: Alternative, includePrerelease: boolean): boolean {
  return filterStrings(candidatesOf(alternative), pack([alternative], includePrerelease), true).length > 0;
}
