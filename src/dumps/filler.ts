// Writes the cells of a shard's partitions into its rows, whatever format they came in.

import type { Batch } from '../kernel/batch.js';
import { Dictionary } from '../kernel/dictionary.js';
import { type Field, RowType } from '../kernel/rows.js';
import { completesRows, type PartitionFields, partitionText } from './partitions.js';

/** These are about a record's own version or edge. The others say whose it is, and so hold for all its rows. */
const DETAILS: readonly Field[] = ['time', 'deprecated', 'kind', 'optional', 'dependency', 'spec'];

export class Filler {
  readonly #batch: Batch;
  readonly #texts: Dictionary;

  constructor(batch: Batch) {
    this.#batch = batch;
    this.#texts = new Dictionary(batch.kernel);
  }

  /** A row keeps what it says for itself. */
  fill(fromPartitions: PartitionFields): void {
    const batch = this.#batch;
    const { cells, areEdges } = fromPartitions;
    if (cells.length === 0) return;
    this.#texts.clear();
    const ids = cells.map(({ text }) => this.#texts.intern(text));
    batch.isIrregular = true;
    batch.qualify();
    // A table with no ranges of its own was split as one of versions.
    if (partitionText(fromPartitions, 'spec') !== undefined)
      for (let row = 0; row < batch.count; row++) batch.setType(row, RowType.edge);
    if (completesRows(fromPartitions)) for (let row = 0; row < batch.count; row++) batch.clearVerbatim(row);
    const type = areEdges ? RowType.edge : RowType.version;
    for (const [index, { field }] of cells.entries()) {
      const isDetail = DETAILS.includes(field);
      const mayHave = batch.has(field);
      for (let row = 0; row < batch.count; row++) {
        if (isDetail && (batch.typeOf(row) !== type || batch.isInPackument(row))) continue;
        if (!mayHave || batch.textOf(row, field) === undefined)
          batch.setField(row, field, this.#texts, ids[index]);
      }
    }
  }
}
