// The TARGET of `reach` and `audit`: NAME@RANGE, or advisories.

import { existsSync } from 'node:fs';
import type { AdvisorySet } from '../advisories/types.js';
import { isPackageName, splitName } from '../npm/spec.js';
import { parseTarget } from '../reach/targets.js';
import { quoted } from '../source/errors.js';
import type { NamedSource } from '../source/source.js';
import { readAdvisoryFlags } from './advisory-flags.js';
import { type Arguments, UsageError } from './command.js';
import type { Run } from './run.js';

export async function readTarget(
  source: NamedSource,
  args: Arguments,
  run: Run,
  describes = false,
): Promise<AdvisorySet> {
  const target = args.require('TARGET');
  const advisory = parseTarget(target);
  const isFile = target === '-' || existsSync(target);
  if (advisory && isFile) {
    throw new UsageError(
      `${quoted(target)} is both NAME@RANGE and a file; write ./${target} for the file, or '${advisory.name}@ ${advisory.range}' for the range`,
    );
  }
  const [name] = splitName(target);
  if (!advisory && !isFile && isPackageName(name))
    throw new UsageError(
      `${quoted(target)} is no file of advisories, and as a package it needs a range, as in '${name}@*'`,
    );
  return run.readAdvisories(source, { ...readAdvisoryFlags(args), describes });
}
