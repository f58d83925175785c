import { Unreadable } from '../source/errors.js';
import type { DumpFormat } from './format.js';

/** Known only so that it is not taken for a table. */
export const markup: DumpFormat = {
  names: [],
  detect: ({ text }) => /^\s*<(?:!doctype|html|\?xml)/i.test(text),
  read() {
    throw new Unreadable('this is HTML or XML, not a dump; did a download fail?', 1);
  },
};
