// The partitions of a table whose own columns are known by what they hold, and not by their headings.

import { isAmong } from '../headings.js';
import { matchPartitions, notApplied, type PartitionCell, toPartitionFields } from '../partitions.js';
import type { Request } from '../request.js';
import { type ColumnFields, holdsVersion, type Layout, looksLikeName } from './columns.js';
import { wantedColumns } from './wanted.js';

/** The request without the flags that name a partition, and so no column of the shard. */
export function forOwnColumns(request: Request): Request {
  const headings = request.partitions?.map(({ heading }) => heading) ?? [];
  const own = (chosen: string | number | undefined): string | number | undefined =>
    chosen !== undefined && isAmong(headings, String(chosen)) ? undefined : chosen;
  const { nameColumn, versionColumn, timeColumn } = request;
  return {
    ...request,
    nameColumn: own(nameColumn),
    versionColumn: own(versionColumn),
    timeColumn: own(timeColumn),
  };
}

/** Where a partition and a guess claim one field, neither is sure, unless the cells of one of them cannot be that field. */
export function addPartitions(guessed: ColumnFields, rows: readonly string[][], request: Request): Layout {
  const areEdges = guessed.includes('spec');
  const headings = [
    areEdges ? 'range' : 'version',
    ...(areEdges ? ['dependent'] : []),
    ...(request.partitions ?? []).map(({ heading }) => heading),
  ];
  const cells = matchPartitions(wantedColumns(request, headings), request).filter(
    ({ field, text }) => !(field === 'version' && guessed.includes(field) && !holdsVersion(text)),
  );
  const hasNames = rows.some((row) => looksLikeName(row[guessed.indexOf('name')] ?? ''));
  const isNamed = !hasNames && cells.some(({ field }) => field === 'name');
  const columns = guessed.map((field) => (field === 'name' && isNamed ? undefined : field));
  const clashes = ({ field }: PartitionCell): boolean =>
    columns.includes(field) || field === 'spec' || field === 'dependency';
  const fromPartitions = toPartitionFields(
    cells.filter((cell) => !clashes(cell)),
    areEdges,
    columns,
    request,
  );
  const gaps = cells
    .filter(clashes)
    .map((cell) => notApplied(cell, 'with no header, it is not known which columns the shard lacks'));
  return { columns, fromPartitions, gaps: [...gaps, ...fromPartitions.gaps] };
}
