/** Puts `text` in the place of the characters from `start` to `end`. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** One alternative of a range while it is rewritten. It remembers its edits, so that an error can point at the original. */
export class EditedText {
  text: string;
  readonly #history: (readonly Edit[])[] = [];

  constructor(text: string) {
    this.text = text;
  }

  /** The edits are in order and do not overlap. */
  apply(edits: readonly Edit[]): void {
    if (edits.length === 0) return;
    let edited = '';
    let copied = 0;
    for (const { start, end, text } of edits) {
      edited += this.text.slice(copied, start) + text;
      copied = end;
    }
    this.text = edited + this.text.slice(copied);
    this.#history.push(edits);
  }

  /** Where the character now at `index` stood at first. What an edit wrote stands for what it replaced. */
  originOf(index: number): number {
    return this.#history.reduceRight((later, edits) => {
      let at = later;
      for (const { start, end, text } of edits) {
        if (at < start) break;
        if (at < start + text.length) return start;
        at += end - start - text.length;
      }
      return at;
    }, index);
  }
}
