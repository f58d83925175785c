import type { ParquetPart } from '../../parquet/part.js';
import { Unreadable } from '../../source/errors.js';
import type { DumpFormat } from '../format.js';

const MARK = 'PAR1';

/** The reader is loaded only for such a file. */
export const parquet: DumpFormat = {
  names: ['parquet'],
  mark: MARK,
  detect: ({ text }) => text.startsWith(MARK),
  async read(head, request, { input }) {
    if (!parquet.detect(head)) throw new Unreadable('this is not a Parquet file');
    return (await import('./open.js')).openParquet(input, request);
  },
  readPart: async (data) => (await import('../../parquet/group.js')).readPart(data as ParquetPart),
};
