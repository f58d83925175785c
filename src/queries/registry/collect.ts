// Turns each chunk into the rows from which a registry is built, on whichever thread reads it.

import { type Rows, RowType } from '../../kernel/rows.js';
import type { ChunkOutput, Job } from '../../pipeline/job.js';
import { RowCollector, toRows } from '../../registry/build/collector.js';
import { ArrayPacker, type ArrayPlace, viewOf } from './packed-arrays.js';

/** Where the columns of a chunk's rows lie in the output's bytes. */
export interface PackedColumns {
  readonly lists: readonly { readonly bytes: ArrayPlace; readonly spans: ArrayPlace }[];
  readonly ids: readonly (ArrayPlace | undefined)[];
  readonly flags: readonly ArrayPlace[];
  readonly times: ArrayPlace | undefined;
  /** The bad rows that are not among them. One with a name and an invalid version is. */
  readonly dropped: number;
}

export const collectJob: Job<{ readonly times: boolean }, PackedColumns> = {
  name: 'collect',
  needs: () => ({ loose: true, names: 'present', effort: 10 }),
  start({ times: hasTimes }, batch) {
    const [collector, packer] = [new RowCollector(batch, hasTimes), new ArrayPacker()];
    let dropped = 0;
    return {
      take() {
        // The bad rows are still marked.
        batch.marks.forEach((row) => {
          if (batch.typeOf(row) !== RowType.version || !batch.textOf(row, 'name')) dropped++;
        });
        collector.take();
      },
      finish() {
        const { lists, ids, flags, times } = collector.finish();
        const extra = {
          lists: lists.map(({ bytes, spans }) => ({ bytes: packer.add(bytes), spans: packer.add(spans) })),
          ids: ids.map((column) => column && packer.add(column)),
          flags: flags.map((column) => packer.add(column)),
          times: times && packer.add(times),
          dropped,
        };
        dropped = 0;
        return { bytes: packer.take(), count: 0, extra };
      },
    };
  },
};

/** They last as long as the output's bytes do. */
export function rowsOf({ bytes, extra: { lists, ids, flags, times } }: ChunkOutput<PackedColumns>): Rows {
  return toRows({
    lists: lists.map((list) => ({
      bytes: viewOf(Uint8Array, bytes, list.bytes),
      spans: viewOf(Uint32Array, bytes, list.spans),
    })),
    ids: ids.map((place) => place && viewOf(Int32Array, bytes, place)),
    flags: flags.map((place) => viewOf(Uint8Array, bytes, place)),
    times: times && viewOf(Float64Array, bytes, times),
  });
}
