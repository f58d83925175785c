// The kernel's escaping, for texts that are in no batch. It is the only one there is.

import * as layout from './generated/layout.js';
import { Region } from './kernel.js';
import { RowKernel } from './row-kernel.js';

export const ESCAPES = { tsv: layout.ESCAPE_TSV, json: layout.ESCAPE_JSON, csv: layout.ESCAPE_CSV };
export type Escaping = keyof typeof ESCAPES;

export class Escaper {
  readonly #kernel = new RowKernel();
  readonly #output = new Region(this.#kernel);
  readonly #format: number;

  constructor(escaping: Escaping) {
    this.#format = ESCAPES[escaping];
  }

  /** Good until the next call. */
  escape(text: string | Uint8Array): Uint8Array {
    const kernel = this.#kernel;
    const end =
      typeof text === 'string' ? kernel.writeTemporary(text) : kernel.temporary.load(text) + text.length;
    const start = kernel.temporary.pointer;
    const out = this.#output.reserve(6 * (end - start) + 64);
    return kernel.bytes.subarray(out, kernel.wasm.escapeText(start, end, this.#format, out));
  }
}
