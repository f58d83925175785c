// What partitions add to JSON records. The kernel tells a record's shape by its own keys, so they cannot change that.

import type { Field } from '../../kernel/rows.js';
import { DEPENDENCY_LISTS } from '../../npm/manifest.js';
import { isAmong } from '../headings.js';
import {
  matchPartitions,
  notApplied,
  type PartitionCell,
  type PartitionFields,
  refuseForDocuments,
  toPartitionFields,
} from '../partitions.js';
import { holdsEdges, type Request } from '../request.js';
import { listRules } from './keys.js';

/** For one shape of record: the field of its rows that a key fills. `false` is one that cannot be applied, and a missing one means nothing there. */
type Meanings = Partial<Record<Field, Field | false>>;

const DOCUMENT: Meanings = { ecosystem: 'ecosystem', platform: 'platform', scope: 'scope', name: 'name' };
const VERSION: Meanings = {
  ...DOCUMENT,
  version: 'version',
  purl: 'purl',
  time: 'time',
  deprecated: 'deprecated',
  spec: false,
  dependency: false,
  dependent: false,
  dependentVersion: false,
};
const MANIFEST: Meanings = { ...VERSION, kind: false, optional: false };
/** Beside a `dependency`, plain `name` and `version` are the dependent's. */
const TURNED_EDGE: Meanings = {
  ...DOCUMENT,
  version: 'version',
  time: 'time',
  kind: 'kind',
  optional: 'optional',
  dependent: 'name',
  dependentVersion: 'version',
  spec: false,
  dependency: false,
};
const EDGE: Meanings = { ...TURNED_EDGE, name: 'dependency', scope: 'dependencyScope', version: undefined };

const LISTS = DEPENDENCY_LISTS.map(([key]) => key);

function chooseMeanings(has: (field: Field) => boolean, keys: readonly string[], request: Request): Meanings {
  if (keys.some((key) => isAmong(LISTS, key))) return MANIFEST;
  const hasEnd = has('dependent') || has('dependency');
  const hasRange = has('spec');
  // A record with no key of an edge is a manifest with no dependencies, whatever is wanted.
  if (!(hasRange || hasEnd) || !holdsEdges(request, { hasRange, hasVersion: has('version'), hasEnd }))
    return VERSION;
  return has('dependency') ? TURNED_EDGE : EDGE;
}

/** `keys` are those of the first record, unless that is a package document. */
export function placePartitions(keys: readonly string[] | undefined, request: Request): PartitionFields {
  const rules = listRules(request);
  const has = (wanted: Field): boolean =>
    rules.some(
      ({ field, headings, chosen }) =>
        field === wanted &&
        keys?.some((key) => (chosen === undefined ? isAmong(headings, key) : key === chosen)),
    );
  const meanings = keys ? chooseMeanings(has, keys, request) : DOCUMENT;
  const gaps = keys ? [] : refuseForDocuments(request);
  const cells: PartitionCell[] = [];
  // Of two that fill one field, the first counts, and `dependent` is more telling than `name`.
  for (const cell of matchPartitions(rules, request).reverse()) {
    const field = meanings[cell.field];
    if (field) cells.push({ ...cell, field });
    else if (field === false && !has(cell.field))
      gaps.push(
        notApplied(cell, 'these JSON records need that key themselves; write the shards with it in them'),
      );
  }
  const fromPartitions = toPartitionFields(
    cells,
    meanings === EDGE || meanings === TURNED_EDGE,
    undefined,
    request,
  );
  return { ...fromPartitions, gaps: [...gaps, ...fromPartitions.gaps] };
}
