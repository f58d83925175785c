// Counts what a dump holds, and keeps its first rows.

import { EVERY_KIND } from '../../dumps/request.js';
import type { Batch } from '../../kernel/batch.js';
import { NO_TIME, RowType } from '../../kernel/rows.js';
import type { Job } from '../../pipeline/job.js';
import { countEdges } from '../../registry/edges.js';
import { listedRows } from '../../registry/rows.js';
import { clipped } from '../../source/errors.js';
import { columnsOf, counting, onlyVersions } from '../rows/index-answers.js';

export const FIRST_ROWS = 3;

export interface Census {
  documents: number;
  versions: number;
  edges: number;
  times: number;
  readonly firstVersions: string[];
  readonly firstEdges: string[];
}

export function emptyCensus(): Census {
  return { documents: 0, versions: 0, edges: 0, times: 0, firstVersions: [], firstEdges: [] };
}

function labelOf(batch: Batch, row: number): string {
  return [batch.textOf(row, 'name'), batch.textOf(row, 'version')]
    .flatMap((text) => (text ? clipped(text) : []))
    .join('@');
}

function addRow(census: Census, batch: Batch, row: number): void {
  const type = batch.typeOf(row);
  if (type === RowType.document) census.documents++;
  if (type === RowType.version && census.versions++ < FIRST_ROWS)
    census.firstVersions.push(labelOf(batch, row));
  if (type === RowType.edge && census.edges++ < FIRST_ROWS) {
    const asked = clipped(`${batch.textOf(row, 'dependency') ?? ''} ${batch.textOf(row, 'spec') ?? ''}`);
    census.firstEdges.push([labelOf(batch, row), asked].filter(Boolean).join(' > '));
  }
}

export const inspectJob: Job<undefined, Census> = {
  name: 'inspect',
  needs: () => ({ loose: true, names: 'validIfAny', effort: 8 }),
  start(_, batch) {
    let census = emptyCensus();
    return {
      take() {
        const { values, stride } = batch.times;
        for (let row = 0; row < batch.count; row++) {
          if (values[row * stride] > NO_TIME && batch.typeOf(row) !== RowType.edge) census.times++;
        }
        for (let row = 0; row < batch.count; row++) addRow(census, batch, row);
      },
      finish() {
        const output = { bytes: new Uint8Array(0), count: 0, extra: census };
        census = emptyCensus();
        return output;
      },
    };
  },
  fromIndex(_, dump) {
    const columns = columnsOf(dump);
    if (columns === undefined) return undefined;
    const { versions, dated } = columns.totals;
    const edges = countEdges(columns, EVERY_KIND, Infinity);
    const first: number[] = [];
    for (const row of listedRows(columns, { first: 0, end: columns.packageCount }))
      if (first.push(row) === FIRST_ROWS) break;
    // The job counts the rows that it is given.
    const given = new Set([...first, ...columns.raw.oddRows.read(0, columns.raw.oddRows.length)]).size;
    const census = { ...emptyCensus(), versions: versions - given, edges, times: dated };
    return { ...onlyVersions(columns, first, counting(0, census)), rows: versions + edges };
  },
};
