import { closeSync, openSync, readSync, statSync } from 'node:fs';
import type { NamedSource } from '../source/source.js';
import { isAdvisories } from './signature.js';

const HEAD_BYTES = 2 ** 16;

/** Whether a regular file surely holds advisories. Any other source can be read only once, and so is not looked at. */
export function holdsAdvisories({ source }: NamedSource): boolean {
  try {
    if (typeof source !== 'string' || !statSync(source).isFile()) return false;
    const head = Buffer.alloc(HEAD_BYTES);
    const fd = openSync(source, 'r');
    const length = readSync(fd, head);
    closeSync(fd);
    return isAdvisories(head.toString('latin1', 0, length));
  } catch {
    // Opening it as a dump will say what is wrong.
    return false;
  }
}
