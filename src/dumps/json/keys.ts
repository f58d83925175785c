// What the keys of a JSON record mean to the kernel, which matches them exactly.

import { type KeyMeaning, type Keys, packKeys } from '../../kernel/dialect.js';
import { DOCUMENT_KEYS } from '../../npm/document-keys.js';
import { DEPENDENCY_LISTS } from '../../npm/manifest.js';
import { type FieldRule, fieldRules } from '../fields.js';
import { isAmong } from '../headings.js';
import { matchPartitions } from '../partitions.js';
import { deriveWants, type Request } from '../request.js';

const TOP_RANK = 255;
/** The name of last resort. */
const ID_KEY: KeyMeaning = { key: '_id', role: 'id', field: 'name', rank: 0 };

/** The keys under which an envelope lists its records. */
export const RECORDS_KEYS: readonly string[] = ['rows', 'results', 'docs'];

/** Where other tools nest the packages that a project has. A row with such a list must not pass for just a row. */
const PACKAGES_KEYS =
  'packages components artifacts children modules libraries items data deps unsavedDependencies'.split(' ');

/** `package name` as `package_name`, `packageName`, `PACKAGE_NAME`, `Package Name` and so on. */
function listSpellings(heading: string): string[] {
  const words = heading.split(' ');
  const capitalised = words.map((word) => word[0].toUpperCase() + word.slice(1));
  if (words.length === 1) return [heading, capitalised[0], heading.toUpperCase()];
  const joined = ['_', '', ' ', '-'].flatMap((joint) => [words.join(joint), capitalised.join(joint)]);
  return [...joined, words[0] + capitalised.slice(1).join(''), words.join('_').toUpperCase()];
}

function fieldKeys({ field, headings, chosen }: FieldRule): KeyMeaning[] {
  if (chosen !== undefined) return [{ key: String(chosen), role: 'field', field, rank: TOP_RANK }];
  return [...new Set(headings)].flatMap((heading, index) =>
    listSpellings(heading).map((key) => ({
      key,
      role: 'field',
      field,
      rank: key === headings[0] ? TOP_RANK : TOP_RANK - 1 - index,
    })),
  );
}

/**
 * npm reads only its own spelling of a list. deps.dev's has a capital, and no manifest has that. Any other has a rank,
 * and counts only outside package documents, as the column of a table that was exported.
 */
function listKeys(): KeyMeaning[] {
  return DEPENDENCY_LISTS.flatMap(([own, kind]) => {
    const sure = [own, own[0].toUpperCase() + own.slice(1)];
    const spellings = [...listSpellings(own.replace('D', ' d')), own.toLowerCase(), own.toUpperCase()];
    return spellings.map((key) => ({ key, role: 'dependencies', kind, rank: sure.includes(key) ? 0 : 1 }));
  });
}

function structureKeys(): KeyMeaning[] {
  return [
    ...listKeys(),
    ...RECORDS_KEYS.map((key) => ({ key, role: 'rows' }) as const),
    ...PACKAGES_KEYS.map((key) => ({ key, role: 'packages' }) as const),
    ...DOCUMENT_KEYS,
    { key: 'doc', role: 'doc' },
    { key: 'error', role: 'error' },
    { key: '_deleted', role: 'deleted' },
    { key: 'deleted', role: 'tombstone' },
    { key: 'last_seq', role: 'lastSeq' },
  ];
}

/** For the keys of a record. The kernel turns a row that proves to be an edge. */
export function listRules(request: Request): FieldRule[] {
  const rules = fieldRules(request);
  const { name, version } = rules;
  return Object.values({
    ...rules,
    // In a package document, `name` must outrank every other key. In a manifest, `module` is a path.
    name: { ...name, headings: ['name', ...name.headings.filter((heading) => heading !== 'module')] },
    version: deriveWants(request).versions ? version : { ...version, headings: ['version'] },
  });
}

/** A document's `time` is an object. In a manifest, only npm's own spelling of `deprecated` counts. */
function withOwnRole(meaning: KeyMeaning): KeyMeaning {
  const { key, field } = meaning;
  if (key === 'time' && field === 'time') return { ...meaning, role: 'time' };
  return key === 'deprecated' && field === 'deprecated' ? { key, role: 'deprecated' } : meaning;
}

/** A row's own key is taken before a partition, so those that are less telling than one must mean nothing. */
function withoutOutranked(rule: FieldRule, { partitions = [] }: Request): FieldRule {
  const headings = partitions.map(({ heading }) => heading);
  const last = rule.headings.findIndex((heading) => isAmong(headings, heading));
  return last < 0 ? rule : { ...rule, headings: rule.headings.slice(0, last + 1) };
}

function listAll(request: Request): KeyMeaning[] {
  const rules = listRules(request).map((rule) => withoutOutranked(rule, request));
  const isNamed = matchPartitions(rules, request).some(({ field }) => field === 'name');
  return [...structureKeys(), ...(isNamed ? [] : [ID_KEY]), ...rules.flatMap(fieldKeys).map(withOwnRole)];
}

const known = new WeakMap<Request, Keys>();

/** The same for the same request, so that a kernel that has it need not be given it again. */
export function keysFor(request: Request): Keys {
  const keys = known.get(request) ?? packKeys(listAll(request));
  known.set(request, keys);
  return keys;
}
