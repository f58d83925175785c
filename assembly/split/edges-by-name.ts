// A hash table of one manifest's edges of one kind, by the name that they ask for. It lies in the rows
// themselves, in a field that is not set until they are resolved:
//
//   FIELD_RESOLVED   the first row of the bucket that has this row's number:ptr   the next row of its own bucket:ptr

import { byteAt } from '../bytes';
import { hashOf } from '../dictionary';
import { FIELD_DEPENDENCY, FIELD_RESOLVED, ROW_KIND, TYPE_EDGE } from '../layout';
import { sameSpans, spanEnd, spanStart, typeOf } from '../rows/row';
import { added, rowAt } from './batch';

const BUCKET = FIELD_RESOLVED;
const NEXT = FIELD_RESOLVED + 4;

export function isEdgeOfKind(row: usize, kind: u32): bool {
  return typeOf(row) === TYPE_EDGE && byteAt(row + ROW_KIND) === kind;
}

function bucketOf(first: u32, name: usize): usize {
  return rowAt(first + (hashOf(spanStart(name), spanEnd(name), 0) % (added - first))) + BUCKET;
}

/** Makes the table from the rows from `first` on. It is good until a row is added or moved. */
export function fileEdges(first: u32, kind: u32): void {
  for (let index = first; index < added; index++) store<u32>(rowAt(index), 0, BUCKET);
  for (let index = first; index < added; index++) {
    const row = rowAt(index);
    if (!isEdgeOfKind(row, kind)) continue;
    const bucket = bucketOf(first, row + FIELD_DEPENDENCY);
    store<u32>(row, load<u32>(bucket), NEXT);
    store<u32>(bucket, row);
  }
}

/** Gives a new kind to the edges that ask for this name, and takes them out of the table. */
export function changeKind(first: u32, name: usize, kind: u32): void {
  if (added === first) return;
  let link = bucketOf(first, name);
  for (let row = <usize>load<u32>(link); row; row = load<u32>(link)) {
    if (sameSpans(row + FIELD_DEPENDENCY, name)) {
      store<u8>(row, kind, ROW_KIND);
      store<u32>(link, load<u32>(row, NEXT));
    } else {
      link = row + NEXT;
    }
  }
}
