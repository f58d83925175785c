// Valid ranges that are probably mistakes.

import { formatAlternative } from '../range/comparator.js';
import type { Range } from '../range/range.js';
import { isEmpty, toSet } from '../range/set.js';
import { namesPrerelease } from './meaning.js';

export interface RangeWarning {
  kind: 'unsatisfiable' | 'dropped' | 'swallowed' | 'pessimistic';
  message: string;
}

/** With one number or three, `~>` means the same in npm and Ruby. */
const TILDE_ARROW_ON_TWO_NUMBERS = /~\s*>\s*[v=]*(\d+)\.(\d+)(?![\d.])/g;

export function findWarnings(text: string, range: Range): RangeWarning[] {
  const { parsed, settings } = range;
  const { alternatives, dropped, swallowed } = parsed;
  const warnings: RangeWarning[] = [];
  const empty = alternatives.filter((alternative) =>
    isEmpty(toSet([alternative], settings.includePrerelease)),
  );
  if (empty.length === alternatives.length) {
    warnings.push({ kind: 'unsatisfiable', message: 'no version can satisfy this range' });
  } else {
    for (const alternative of empty) {
      warnings.push({
        kind: 'unsatisfiable',
        message: `no version can satisfy the alternative ${formatAlternative(alternative)}`,
      });
    }
  }
  if (dropped.length > 0) {
    const words = dropped.map((word) => JSON.stringify(word)).join(', ');
    warnings.push({ kind: 'dropped', message: `loose mode dropped ${words}, which it could not read` });
  }
  for (const alternative of settings.includePrerelease ? [] : swallowed) {
    if (!alternative.some(namesPrerelease)) continue;
    const message = `${formatAlternative(alternative)} is swallowed by *, which admits no prerelease, so its prereleases do not match`;
    warnings.push({ kind: 'swallowed', message });
  }
  for (const [, major, minor] of text.matchAll(TILDE_ARROW_ON_TWO_NUMBERS)) {
    const version = `${major}.${minor}`;
    const ruby = `>=${version} <${Number(major) + 1}`;
    warnings.push({
      kind: 'pessimistic',
      message: `in npm ~>${version} is ~${version}, which holds the minor, and not Ruby's ${ruby}`,
    });
  }
  return warnings;
}
