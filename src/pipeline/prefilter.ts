// Rows that come as columns often share a few texts, as when Parquet has a dictionary of them.
// A prefilter judges each text once, and only the rows with a text that matters go on to the job.

import type { Qualifier } from '../dumps/qualifier.js';
import type { Batch } from '../kernel/batch.js';
import type { Dictionary } from '../kernel/dictionary.js';
import { gatherRows } from '../kernel/gather.js';
import { rowsThatMatter, type Verdicts } from '../kernel/ids.js';
import type { Loader } from '../kernel/loader.js';
import type { Patterns } from '../kernel/marks.js';
import { type Field, type Rows, RowType, type TextColumn, type Texts, type Wants } from '../kernel/rows.js';
import { textsOf } from '../kernel/text.js';
import type { Handler, Needs } from './job.js';

/** With fewer rows for each text, judging the texts saves too little. */
const MIN_ROWS_PER_TEXT = 2;
/** If more of the rows are kept, it is quicker to pass on all of them than to copy those. */
const MAX_SHARE_KEPT = 0.75;

/** These may say that a row is of another ecosystem, and it must then be counted as such. */
const IDENTITY: readonly Field[] = ['name', 'ecosystem', 'platform'];
/** Any other field may make a row bad, or change what its version is. */
const KNOWN: readonly Field[] = [...IDENTITY, 'version', 'dependency', 'spec', 'scope'];

/** A row that lacked its field's partner would always matter, so it gets a stand-in. */
const PARTNERS: Partial<Record<Field, Field>> = { name: 'version', dependency: 'spec', spec: 'dependency' };
/** It is a version, a range and a name. */
const STAND_IN = textsOf(['0.0.0']);

/** How many of the rows the job would be given. NaN if some are neither a version nor an edge. */
function countWanted({ count, types, kinds }: Rows, wants: Wants): number {
  if (types === undefined) return wants.versions ? count : 0;
  const isUniform = kinds === undefined && Buffer.compare(types.subarray(1), types.subarray(0, -1)) === 0;
  const wantedKinds = wants.edges ? wants.kinds : 0;
  let wanted = 0;
  for (let row = 0; row < (isUniform ? Math.min(count, 1) : count); row++) {
    if (types[row] > RowType.edge) return Number.NaN;
    wanted += types[row] === RowType.edge ? (wantedKinds >> (kinds?.[row] ?? 0)) & 1 : Number(wants.versions);
  }
  return isUniform ? wanted * count : wanted;
}

export class Prefilter {
  readonly #batch: Batch;
  readonly #loader: Loader;
  readonly #qualifier: Qualifier;
  readonly #handler: Handler<unknown>;
  readonly #needs: Needs;
  readonly #dependency: Patterns | undefined;
  /** 0, 1, 2 and so on. */
  #numbers = new Int32Array();

  constructor(batch: Batch, loader: Loader, qualifier: Qualifier, handler: Handler<unknown>, needs: Needs) {
    this.#batch = batch;
    this.#loader = loader;
    this.#qualifier = qualifier;
    this.#handler = handler;
    this.#needs = needs;
    this.#dependency =
      needs.dependency === undefined ? undefined : batch.marks.patternsOf([needs.dependency]);
  }

  /** Fills the batch with a row for each text, and lets `judge` give the verdicts of those that it holds. */
  #judge(field: Field, texts: Texts, type: number, judge: (verdicts: Verdicts) => void): Verdicts {
    const count = texts.spans.length / 2;
    if (count > this.#numbers.length) this.#numbers = new Int32Array(2 * count).map((_, id) => id);
    const fields: Partial<Record<Field, TextColumn>> = {
      [field]: { texts, ids: this.#numbers.subarray(0, count) },
    };
    const partner = PARTNERS[field];
    if (partner) fields[partner] = { texts: STAND_IN, ids: new Int32Array(count) };
    const verdicts = new Uint8Array(count + 1);
    let first = 1;
    this.#loader.load(
      { count, fields, types: type === RowType.edge ? new Uint8Array(count).fill(type) : undefined },
      () => {
        const end = first + this.#batch.count;
        judge(verdicts.subarray(first, end));
        first = end;
        return true;
      },
    );
    // A row with no version is bad, and one that names no package may be about any.
    const isNeeded = field === 'name' && this.#handler.packages !== undefined;
    verdicts[0] = Number(field === 'version' || field === 'dependency' || isNeeded);
    return verdicts;
  }

  #noteMarked(verdicts: Verdicts): void {
    this.#batch.marks.forEach((row) => {
      verdicts[row] = 1;
    });
  }

  /** Notes the texts that drop a row. With `packages`, also the names that are among them, or are bad. */
  #noteIdentities(verdicts: Verdicts, wants: Wants, packages: Dictionary | undefined): void {
    const batch = this.#batch;
    const first = this.#loader.numberOf(0);
    const mayDrop = this.#qualifier.apply(wants, { others: 0, views: [] });
    if (packages) {
      batch.marks.bad(this.#needs.names, undefined, true);
      this.#noteMarked(verdicts);
      const ids = batch.lookUp('name', packages, false);
      for (let row = 0; row < ids.length; row++) verdicts[row] |= Number(ids[row] >= 0);
    }
    if (!mayDrop) return;
    const ofKept = verdicts.slice();
    batch.closeGaps();
    verdicts.fill(1);
    for (let row = 0; row < batch.count; row++) {
      const text = this.#loader.numberOf(row) - first;
      verdicts[text] = ofKept[text];
    }
  }

  /** How to find the texts of a field that matter. Undefined if none does. */
  #chooseJudge(field: Field, type: number, wants: Wants): ((verdicts: Verdicts) => void) | undefined {
    const { marks } = this.#batch;
    const packages = field === 'name' ? this.#handler.packages : undefined;
    if (IDENTITY.includes(field)) return (verdicts) => this.#noteIdentities(verdicts, wants, packages);
    if (type === RowType.version && field === 'version') {
      return (verdicts) => {
        marks.bad('any', this.#needs.loose ? 'loose' : 'strict', true);
        this.#noteMarked(verdicts);
        this.#handler.markVersions?.();
        this.#noteMarked(verdicts);
      };
    }
    if (field !== 'dependency' && field !== 'spec') return undefined;
    return (verdicts) => {
      marks.edges(this.#dependency);
      if (field === 'dependency') return this.#noteMarked(verdicts);
      // Most row groups have some alias, and few have one for this package.
      marks.forEach((row) => {
        verdicts[row] = Number(
          this.#batch.textOf(row, 'spec')?.includes(this.#needs.dependency ?? '') ?? false,
        );
      });
    };
  }

  #canJudge({ count, fields }: Rows, wants: Wants): boolean {
    if (wants.times || wants.details || !Object.keys(fields).every((field) => KNOWN.includes(field as Field)))
      return false;
    const hasFew = (column: TextColumn | undefined): boolean =>
      column !== undefined && (column.texts.spans.length / 2) * MIN_ROWS_PER_TEXT <= count;
    if (wants.edges)
      return this.#dependency !== undefined && hasFew(fields.dependency) && hasFew(fields.spec);
    if (this.#handler.packages) return hasFew(fields.name) && fields.version !== undefined && !fields.scope;
    return this.#handler.markVersions !== undefined && hasFew(fields.version);
  }

  /** Passes over rows that are surely good, of npm, and no part of the answer. The others keep their numbers as `records`. */
  narrow(rows: Rows, wants: Wants): { kept: Rows; passed: number } {
    const { count, fields } = rows;
    const wanted = this.#canJudge(rows, wants) ? countWanted(rows, wants) : Number.NaN;
    if (Number.isNaN(wanted)) return { kept: rows, passed: 0 };
    const type = wants.edges ? RowType.edge : RowType.version;
    const columns = (Object.entries(fields) as [Field, TextColumn][]).map(([field, column]) => {
      const judge = this.#chooseJudge(field, type, wants);
      const verdicts = judge && this.#judge(field, column.texts, type, judge);
      return { column, verdicts: verdicts?.includes(1) ? verdicts : undefined };
    });
    const numbers = rowsThatMatter(count, columns);
    if (numbers.length > count * MAX_SHARE_KEPT) return { kept: rows, passed: 0 };
    const kept = gatherRows(rows, numbers);
    return { kept, passed: wanted - countWanted(kept, wants) };
  }
}
