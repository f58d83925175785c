// Reads the file of `--ranges`. A table is split as any dump is; a list and a JSON object are simple enough to read here.

import { Qualifier } from '../../dumps/qualifier.js';
import { deriveWants, EVERY_KIND, type Request } from '../../dumps/request.js';
import { type Dump, openDump } from '../../inputs/dump.js';
import { rowsOfPart } from '../../inputs/formats.js';
import { Batch } from '../../kernel/batch.js';
import { Context } from '../../kernel/dialect.js';
import { Dictionary } from '../../kernel/dictionary.js';
import { Loader } from '../../kernel/loader.js';
import { RowType } from '../../kernel/rows.js';
import { Splitter } from '../../kernel/splitter.js';
import { withRoom } from '../../registry/build/arrays.js';
import { DumpError, FAULTS, Unreadable } from '../../source/errors.js';
import type { Gap } from '../../source/unread.js';

const COLUMN_ADVICE = /; [^;]*--(?:name|version)-column.*/;
const OWN_ADVICE = '; a table of ranges needs one column headed "name", and one headed "range" or "version"';

/** Each row of a table, as the numbers of its name and of its range. A cell that is missing has -1. */
export interface RangeRows {
  readonly names: Dictionary;
  readonly ranges: Dictionary;
  readonly nameIds: Int32Array;
  readonly rangeIds: Int32Array;
  /** It may take a second pass, so it is only for errors. */
  findLine(row: number): Promise<number | undefined>;
}

/** Calls `take` for each batch, with a function that gives the line of a row. */
async function split(
  { contents, opened, request }: Dump,
  bytes: Buffer,
  batch: Batch,
  take: (lineOf: (row: number) => number) => void,
): Promise<void> {
  const wants = deriveWants(request);
  const qualifier = new Qualifier(batch);
  const takeAll = (lineOf: (row: number) => number): boolean => {
    if (qualifier.apply(wants, { others: 0, views: [] }, !contents.hasNoScopes)) batch.closeGaps();
    take(lineOf);
    return true;
  };
  if (contents.kind === 'text') {
    const splitter = new Splitter(batch);
    const first = contents.skippedLines + 1;
    const text = bytes.subarray((opened?.start ?? 0) + contents.skip);
    splitter.load(text.length, (room) => room.set(text));
    const { fault, faultLine, context } = splitter.split(contents.dialect, wants, Context.top, true, () =>
      takeAll((row) => first + splitter.linesBefore(row)),
    );
    if (fault || context !== Context.top) throw new Unreadable(FAULTS[fault ?? 'cutOff'], first + faultLine);
    return;
  }
  const loader = new Loader(batch);
  let first = 1;
  for (const { part } of contents.parts) {
    for (const rows of await rowsOfPart(part)) {
      loader.load(rows, () => takeAll((row) => first + loader.numberOf(row)));
      first += rows.count;
    }
  }
}

/** A table with a column of ranges is one of edges. Failing that, the ranges stand in the column of versions. */
async function open(name: string, bytes: Buffer): Promise<Dump> {
  const as = (subject: Request['subject']): Promise<Dump> =>
    openDump({ name, source: bytes }, { subject, kinds: EVERY_KIND, needsNames: true, isGate: true });
  const either = await as('everything').catch(() => undefined);
  if (either?.contents.kind === 'text' && either.contents.dialect.kind === 'json') return either;
  return as('edges')
    .catch(() => as('versions'))
    .catch((error: unknown) => {
      if (!(error instanceof DumpError)) throw error;
      // The flags that choose columns are for the dump, and would not help here.
      throw new Unreadable(error.reason.replace(COLUMN_ADVICE, OWN_ADVICE), error.line);
    });
}

export async function readRangeTable(
  name: string,
  bytes: Buffer,
): Promise<RangeRows & { gaps: readonly Gap[] }> {
  const dump = await open(name, bytes);
  const { kind, gaps = [] } = dump.contents;
  if (kind === 'project' || kind === 'index')
    throw new Unreadable(
      "this is no table of ranges; `semsieve filter '*' -p -o tsv FILE` makes one of its versions",
    );
  const batch = new Batch();
  const [names, ranges] = [new Dictionary(batch.kernel), new Dictionary(batch.kernel)];
  let [nameIds, rangeIds] = [new Int32Array(0), new Int32Array(0)];
  let count = 0;
  await split(dump, bytes, batch, (lineOf) => {
    const type = batch.count > 0 ? batch.typeOf(0) : RowType.version;
    for (let row = 0; row < batch.count; row++) {
      if (batch.typeOf(row) !== type || type > RowType.edge)
        throw new Unreadable(
          'each row must have a name and either a range or a version, like the first',
          lineOf(row),
        );
    }
    [nameIds, rangeIds] = [withRoom(nameIds, count + batch.count), withRoom(rangeIds, count + batch.count)];
    batch.lookUp(type === RowType.edge ? 'dependency' : 'name', names, true, nameIds.subarray(count));
    batch.lookUp(type === RowType.edge ? 'spec' : 'version', ranges, true, rangeIds.subarray(count));
    count += batch.count;
  });
  async function findLine(sought: number): Promise<number | undefined> {
    let [line, left]: [number | undefined, number] = [undefined, sought];
    await split(await open(name, bytes), bytes, batch, (lineOf) => {
      if (left >= 0 && left < batch.count) line = lineOf(left);
      left -= batch.count;
    });
    return line;
  }
  return {
    names,
    ranges,
    nameIds: nameIds.subarray(0, count),
    rangeIds: rangeIds.subarray(0, count),
    findLine,
    gaps,
  };
}
