// What ROOT stands for: `NAME@RANGE`, a package.json, or a folder of projects.

import { existsSync } from 'node:fs';
import { isPackageName, readSpec, readWanted, splitName } from '../../npm/spec.js';
import { compileRange } from '../../range/range.js';
import type { ProjectRoot } from '../../reach/projects.js';
import { DumpError, quoted } from '../../source/errors.js';
import { UsageError } from '../arguments.js';

/** Undefined if ROOT is a path. */
export function parseRequest(root: string): ProjectRoot | undefined {
  const [name, spec = ''] = splitName(root);
  if (!isPackageName(name)) return undefined;
  const hasSpec = spec.trim() !== '';
  const { kind, alias } = readSpec(spec);
  if (existsSync(root)) {
    if (!hasSpec || kind === 'not-registry') return undefined;
    throw new UsageError(
      `${quoted(root)} is both NAME@RANGE and a file; write ./${root} for the file, or '${name}@ ${spec}' for the range`,
    );
  }
  if (!hasSpec)
    throw new DumpError(root, undefined, `no such file; as a package it needs a range, as in '${name}@*'`);
  // npm would drop a word that it cannot read, and so take another range. This throws, with the place of the fault.
  if (kind === 'invalid' || (kind === 'range' && !alias && readWanted(spec) === undefined))
    compileRange(spec);
  if (kind !== 'range' && kind !== 'tag') return undefined;
  return { name: root, version: '', edges: [{ name, spec }], isBare: true };
}
