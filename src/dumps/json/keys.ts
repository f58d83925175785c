// What the keys of a JSON record mean to the kernel, which matches them exactly.

import { type KeyMeaning, type Keys, packKeys } from '../../kernel/dialect.js';
import type { Field } from '../../kernel/rows.js';
import {
  DEPENDENCY,
  DEPENDENT,
  DEPENDENT_VERSION,
  DEPRECATED,
  ECOSYSTEM,
  KIND,
  NAME,
  OPTIONAL,
  PLATFORM,
  PURL,
  RANGE,
  SCOPE,
  TIME,
  VERSION,
} from '../headings.js';
import { DEPENDENCY_LISTS } from '../kinds.js';
import { type Request, readsKinds, wantsOf } from '../request.js';

const TOP_RANK = 255;

/** The keys under which an envelope lists its records. */
export const RECORDS_KEYS: readonly string[] = ['rows', 'results', 'docs'];

/** Where other tools nest the packages that a project has. A row with such a list must not pass for just a row. */
const PACKAGES_KEYS =
  'packages components artifacts children modules libraries items data deps unsavedDependencies'.split(' ');

/** In a package document, `name` must outrank every other key. In a manifest, `module` is a path. */
const JSON_NAME = ['name', ...NAME.filter((heading) => heading !== 'module')];

/** `package name` as `package_name`, `packageName`, `PACKAGE_NAME`, `Package Name` and so on. */
function spellingsOf(heading: string): string[] {
  const words = heading.split(' ');
  const capitalised = words.map((word) => word[0].toUpperCase() + word.slice(1));
  if (words.length === 1) return [heading, capitalised[0], heading.toUpperCase()];
  const joined = ['_', '', ' ', '-'].flatMap((joint) => [words.join(joint), capitalised.join(joint)]);
  return [...joined, words[0] + capitalised.slice(1).join(''), words.join('_').toUpperCase()];
}

function fieldKeys(field: Field, headings: readonly string[], chosen?: string | number): KeyMeaning[] {
  if (chosen !== undefined) return [{ key: String(chosen), role: 'field', field, rank: TOP_RANK }];
  return [...new Set(headings)].flatMap((heading, index) =>
    spellingsOf(heading).map((key) => ({
      key,
      role: 'field',
      field,
      rank: key === headings[0] ? TOP_RANK : TOP_RANK - 1 - index,
    })),
  );
}

/** npm reads only its own spelling of a list. deps.dev's has a capital, and no manifest has that. */
function listKeys(): KeyMeaning[] {
  return DEPENDENCY_LISTS.flatMap(([key, kind]) => {
    return [key, key[0].toUpperCase() + key.slice(1)].map((spelling) => ({
      key: spelling,
      role: 'dependencies',
      kind,
    }));
  });
}

function structureKeys(): KeyMeaning[] {
  return [
    ...listKeys(),
    ...RECORDS_KEYS.map((key) => ({ key, role: 'rows' }) as const),
    ...PACKAGES_KEYS.map((key) => ({ key, role: 'packages' }) as const),
    { key: 'versions', role: 'versions' },
    { key: 'dist-tags', role: 'distTags' },
    { key: 'time', role: 'time' },
    { key: 'unpublished', role: 'unpublished' },
    { key: 'peerDependenciesMeta', role: 'peerMeta' },
    { key: 'doc', role: 'doc' },
    { key: 'error', role: 'error' },
    { key: '_deleted', role: 'deleted' },
    { key: 'deleted', role: 'tombstone' },
    { key: 'last_seq', role: 'lastSeq' },
    // The name of last resort.
    { key: '_id', role: 'id', field: 'name', rank: 0 },
  ];
}

function edgeKeys(request: Request): KeyMeaning[] {
  const isAlone = request.subject === 'edges';
  return [
    ...(isAlone ? fieldKeys('version', ['version']) : []),
    ...(readsKinds(request) ? [...fieldKeys('kind', KIND), ...fieldKeys('optional', OPTIONAL)] : []),
    ...fieldKeys('spec', RANGE, isAlone ? request.versionColumn : undefined),
    ...fieldKeys('dependency', DEPENDENCY),
    ...fieldKeys('dependent', DEPENDENT),
    ...fieldKeys('dependentVersion', DEPENDENT_VERSION),
  ];
}

function listAll(request: Request): KeyMeaning[] {
  const { nameColumn, versionColumn, timeColumn } = request;
  const wants = wantsOf(request);
  const times = wants.times ? fieldKeys('time', TIME, timeColumn) : [];
  return [
    ...structureKeys(),
    ...fieldKeys(
      'ecosystem',
      ECOSYSTEM.filter((heading) => !PLATFORM.includes(heading)),
    ),
    ...fieldKeys('platform', PLATFORM),
    ...fieldKeys('scope', SCOPE),
    ...(nameColumn === undefined ? fieldKeys('purl', PURL) : []),
    // In a manifest, only npm's own spelling of `deprecated` counts.
    ...(wants.details
      ? [...fieldKeys('deprecated', DEPRECATED), { key: 'deprecated', role: 'deprecated' } as const]
      : []),
    ...times.map((meaning): KeyMeaning => (meaning.key === 'time' ? { ...meaning, role: 'time' } : meaning)),
    ...fieldKeys('name', JSON_NAME, nameColumn),
    ...(wants.versions ? fieldKeys('version', VERSION, versionColumn) : []),
    ...(wants.edges ? edgeKeys(request) : []),
  ];
}

const known = new WeakMap<Request, Keys>();

/** The same for the same request, so that a kernel that has it need not be given it again. */
export function keysFor(request: Request): Keys {
  const keys = known.get(request) ?? packKeys(listAll(request));
  known.set(request, keys);
  return keys;
}
