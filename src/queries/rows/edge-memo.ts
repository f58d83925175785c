import type { Batch } from '../../kernel/batch.js';
import { Dictionary } from '../../kernel/dictionary.js';
import { MEBIBYTE } from '../../kernel/limits.js';
import { Trait } from '../../kernel/rows.js';
import { MISSING_SPEC, readSpec, type Spec } from '../../npm/spec.js';
import { BoundedMemo } from '../../registry/bounded-memo.js';
import { withRoom } from '../../registry/build/arrays.js';
import { Pairs } from '../../registry/build/pairs.js';

/** Few enough pairs to stay in the processor's cache. */
const MAX_PAIRS = 2 ** 16;
const MAX_TEXTS = 2 ** 19;
const MAX_TEXT_BYTES = 16 * MEBIBYTE;

// What is kept for each text as a declared name. A spec of 0 means that the name is new.
const [LAST_SPEC, LAST_ANSWER, TARGET, NOTES] = [0, 1, 2, 4];
const ODD_SPEC = 1;
/** Added to the id of a spec's text, which is -1 for a row with none. */
const SPEC_OFFSET = 3;

export interface Judge {
  /** Whatever the answer needs to know of a declared name. */
  targetOf(name: string): number;
  answer(target: number, spec: Spec): number;
}

/** Answers each distinct pair of name and spec once, and makes strings only for those. Its memory is bounded. */
export class EdgeMemo {
  /** Holds the names and specs. An answer may add texts of its own, which last as long as it does. */
  readonly texts: Dictionary;
  readonly #batch: Batch;
  readonly #judge: Judge;
  #specs = new BoundedMemo<number, Spec>();
  /** Whether each spec was read before. Keeping those that come only once would cost more than it saves. */
  #wasRead = new Uint8Array(0);
  readonly #pairs = new Pairs();
  #answers = new Int32Array(0);
  #notes = new Int32Array(0);

  constructor(batch: Batch, judge: Judge) {
    this.texts = new Dictionary(batch.kernel);
    this.#batch = batch;
    this.#judge = judge;
  }

  #textOf(id: number): string {
    return id < 0 ? '' : this.texts.textOf(id);
  }

  #specOf(code: number): Spec {
    if (code === ODD_SPEC) return MISSING_SPEC;
    const known = this.#specs.get(code);
    if (known !== undefined) return known;
    const text = this.#textOf(code - SPEC_OFFSET);
    if (this.#wasRead[code]) return this.#specs.keep(code, readSpec(text), text.length);
    this.#wasRead[code] = 1;
    return readSpec(text);
  }

  #note(name: number, spec: number): void {
    const notes = this.#notes;
    const at = NOTES * (name + 1);
    if (notes[at + LAST_SPEC] === 0) notes[at + TARGET] = this.#judge.targetOf(this.#textOf(name));
    const known = this.#pairs.count;
    const pair = this.#pairs.intern(name + 1, spec);
    if (pair === known) {
      this.#answers = withRoom(this.#answers, pair + 1);
      this.#answers[pair] = this.#judge.answer(notes[at + TARGET], this.#specOf(spec));
    }
    notes[at + LAST_SPEC] = spec;
    notes[at + LAST_ANSWER] = this.#answers[pair];
  }

  /** The marked rows must be edges. */
  forEachMarked(visit: (row: number, answer: number) => void): void {
    const { texts } = this;
    const batch = this.#batch;
    const isFull = texts.size > MAX_TEXTS || texts.bytes > MAX_TEXT_BYTES;
    if (isFull) {
      texts.clear();
      this.#notes.fill(0);
      this.#wasRead.fill(0);
      this.#specs = new BoundedMemo();
    }
    if (isFull || this.#pairs.count > MAX_PAIRS) this.#pairs.clear();
    const names = batch.marks.lookUp('dependency', texts);
    const specs = batch.marks.lookUp('spec', texts);
    this.#notes = withRoom(this.#notes, NOTES * (texts.size + 1));
    this.#wasRead = withRoom(this.#wasRead, texts.size + SPEC_OFFSET);
    const notes = this.#notes;
    batch.marks.forEach((row) => {
      const spec = batch.traitsOf(row) & Trait.oddSpec ? ODD_SPEC : specs[row] + SPEC_OFFSET;
      const at = NOTES * (names[row] + 1);
      // Most edges have the spec that their name had last time.
      if (notes[at + LAST_SPEC] !== spec) this.#note(names[row], spec);
      visit(row, notes[at + LAST_ANSWER]);
    });
  }
}
