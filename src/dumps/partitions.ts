// Hive, Spark and DuckDB take a column out of the shards, and name their folders for it: `kind=dev/`.
// Such a partition is read as one more column, which has the same cell in every row of a shard.

import { dirname, sep } from 'node:path';
import type { Field } from '../kernel/rows.js';
import { parseTime } from '../kernel/time.js';
import { classifyEcosystem } from '../npm/ecosystem.js';
import { decodePercents } from '../npm/purl.js';
import { quoted } from '../source/errors.js';
import type { NamedSource } from '../source/source.js';
import type { Gap } from '../source/unread.js';
import { type FieldRule, fieldRules } from './fields.js';
import { isAmong, KIND } from './headings.js';
import { holdsKinds } from './kinds.js';
import type { Partition, Request } from './request.js';

const NULL_MARKER = '__HIVE_DEFAULT_PARTITION__';

/** A partition, and the field that it fills. */
export interface PartitionCell extends Partition {
  readonly field: Field;
}

/** What a shard's partitions add to its rows. */
export interface PartitionFields {
  readonly cells: readonly PartitionCell[];
  /** Whether the shard's records are edges, and not versions that may list some. */
  readonly areEdges: boolean;
  readonly gaps: readonly Gap[];
}

export const NO_PARTITION_FIELDS: PartitionFields = { cells: [], areEdges: false, gaps: [] };

/** Undefined for the name of any other folder. A null is an empty cell. */
export function parsePartition(folder: string): Partition | undefined {
  const [, heading, text] = /^([^=]+)=(.*)$/s.exec(folder) ?? [];
  if (heading === undefined) return undefined;
  return { heading: decodePercents(heading), text: text === NULL_MARKER ? '' : decodePercents(text) };
}

/** Those under the folder that was given, and those with which the given path ends. Of two with one heading, the inner. */
export function findPartitions({ name, source, foundIn }: NamedSource): Partition[] {
  if (!name.includes('=') || !(typeof source === 'string' || source instanceof URL)) return [];
  const split = (path: string): string[] => path.replaceAll(sep, '/').split('/').filter(Boolean);
  const folders = split(dirname(name)).map(parsePartition);
  const given = foundIn === undefined ? folders.length : split(foundIn).length;
  const all = folders.slice(folders.slice(0, given).lastIndexOf(undefined) + 1).flatMap((each) => each ?? []);
  const hasKind = all.some(({ heading }) => isAmong(KIND, heading));
  return all
    .filter(({ heading }, index) => !all.slice(index + 1).some((inner) => isAmong([heading], inner.heading)))
    .map((partition) =>
      // As in a column of that heading, only the cell tells a kind of dependency from an ecosystem.
      !hasKind && isAmong(['type'], partition.heading) && holdsKinds([partition.text])
        ? { ...partition, heading: 'kind' }
        : partition,
    );
}

/** For each rule in turn, the partition with the most telling of its headings. */
export function matchPartitions(rules: readonly FieldRule[], { partitions = [] }: Request): PartitionCell[] {
  const left = new Set(partitions);
  const byChoice = rules.toSorted((a, b) => Number(a.chosen === undefined) - Number(b.chosen === undefined));
  return byChoice.flatMap(({ field, headings, chosen }) => {
    const [partition] = (chosen === undefined ? headings : [String(chosen)]).flatMap((heading) =>
      [...left].filter((each) => isAmong([heading], each.heading)),
    );
    return left.delete(partition) ? { ...partition, field } : [];
  });
}

export function notApplied({ heading, text }: Partition, why: string): Gap {
  return { reason: `the partition ${quoted(`${heading}=${text}`)} was not applied: ${why}` };
}

/** Package documents and indexes say these things of each version or edge for themselves. */
export function refuseForDocuments(request: Request): Gap[] {
  const { kind, optional, deprecated } = fieldRules(request);
  return matchPartitions([kind, optional, deprecated], request).map((cell) =>
    notApplied(cell, 'this holds whole packages, and not rows'),
  );
}

/** Leaves out the cells that cannot be read, and those that would change nothing. `fields` are the shard's own, if they are known. */
export function toPartitionFields(
  cells: readonly PartitionCell[],
  areEdges: boolean,
  fields: readonly (Field | undefined)[] | undefined,
  request: Request,
): PartitionFields {
  const all = [...(fields ?? ['scope']), ...cells.map(({ field }) => field)];
  const hasScopes = all.includes('scope') || all.includes('dependencyScope');
  const isIdle = ({ field, text }: PartitionCell): boolean =>
    (field === 'ecosystem' || field === 'platform') &&
    !hasScopes &&
    classifyEcosystem(text, field === 'platform') !== 'other';
  const unreadable = cells.filter(
    ({ field, text }) =>
      field === 'time' && request.times === 'strict' && text !== '' && Number.isNaN(parseTime(text)),
  );
  return {
    cells: cells.filter((cell) => !isIdle(cell) && !unreadable.includes(cell)),
    areEdges,
    gaps: unreadable.map((cell) => notApplied(cell, 'a time must be ISO 8601, such as 2025-09-08')),
  };
}

export function partitionText({ cells }: PartitionFields, ...fields: Field[]): string | undefined {
  return cells.find(({ field }) => fields.includes(field))?.text;
}

/** Whether a row as it stands in the shard does not say which release it is, and so must not be printed that way. */
export function completesRows(fromPartitions: PartitionFields): boolean {
  return partitionText(fromPartitions, 'name', 'version', 'scope', 'purl') !== undefined;
}

/** For `inspect`. */
export function describePartitions({ cells }: PartitionFields): [label: string, text: string] {
  return ['partitions', cells.map(({ heading, text }) => `${heading} = ${quoted(text)}`).join(', ')];
}
