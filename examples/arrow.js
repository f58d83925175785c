// An Apache Arrow string column in, a Bool column out, and no string made on the way.

import { fileURLToPath } from 'node:url';
import { Bool, makeData, makeVector, Utf8, vectorFromArray } from 'apache-arrow';
import { VersionTable } from 'semsieve';

/** Whether each version of a Utf8 vector satisfies the range. A null stays null. */
export function satisfiesColumn(versions, range) {
  const chunks = versions.data.map((chunk) => {
    const { length, offset, values, valueOffsets } = chunk;
    // Slicing has already moved the start of the offsets, but their buffer may go on past the last row.
    const table = VersionTable.fromUtf8(values, valueOffsets.subarray(0, length + 1));
    // The null bitmap is the one buffer that slicing leaves where it was.
    const nullBitmap = new Uint8Array(Math.ceil(length / 8));
    for (let row = 0; row < length; row++) {
      const isValid =
        chunk.nullCount === 0 || (chunk.nullBitmap[(offset + row) >> 3] >> ((offset + row) & 7)) & 1;
      nullBitmap[row >> 3] |= isValid << (row & 7);
    }
    return makeData({
      type: new Bool(),
      length,
      data: table.match(range).bits,
      nullBitmap,
      nullCount: chunk.nullCount,
    });
  });
  return makeVector(chunks);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const versions = vectorFromArray(['0.1.0', '1.2.3', null, '1.9.0', 'next', '2.0.0'], new Utf8());
  console.log([...satisfiesColumn(versions.slice(1), '^1.2.3')]);
}
