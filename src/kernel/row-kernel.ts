import { type Exports, WASM_BASE64 } from './generated/whole.js';
import { Kernel } from './kernel.js';

/** A kernel that can also split, number and print rows. Its code is twice as large. */
export class RowKernel extends Kernel<Exports> {
  constructor() {
    super(0, WASM_BASE64);
  }
}
