// Real registry data and recorded answers. They are not part of the project, so the tests that use
// them run only when SEMSIEVE_SHARED names their folder.

import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { test } from 'vitest';
import { linesOf } from './process.js';

const folder = process.env.SEMSIEVE_SHARED;

export const sharedTest = test.runIf(folder);

export const sharedPath = (name) => resolve(folder, name);

export function sharedLines(name) {
  const bytes = readFileSync(sharedPath(name));
  return linesOf((name.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString());
}

/** The cells of a TSV file, without its header. */
export function sharedTable(name) {
  return sharedLines(name)
    .slice(1)
    .map((line) => line.split('\t'));
}
