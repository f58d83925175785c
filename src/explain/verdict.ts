// Why a version is in or out. Every test here is a call to the kernel, on the range or a part of it.

import { isVersion, testVersion } from '../kernel/version.js';
import {
  type Alternative,
  type Comparator,
  formatAlternative,
  formatComparator,
} from '../range/comparator.js';
import { resolveSettings } from '../range/options.js';
import { pack } from '../range/pack.js';
import { Range } from '../range/range.js';
import { compileRecent } from '../range/recent.js';
import { readVersion } from '../range/version.js';
import { formatTriple, isBelowTriple } from './meaning.js';

export interface Verdict {
  version: string;
  satisfies: boolean;
  /** What decides: the alternative that takes it, a comparator that does not, the prerelease rule, or that it is no version. */
  rule: 'alternative' | 'comparator' | 'prerelease' | 'invalid';
  reason: string;
}

const MAX_FAILURES_TOLD = 5;

function findFault(comparator: Comparator, triple: string): string {
  if (comparator.operator === '') return 'another version';
  if (comparator.operator.startsWith('>')) return 'too low';
  const isOnBound = isBelowTriple(comparator) && formatTriple(comparator) === triple;
  return isOnBound ? `${triple} and its prereleases are too high` : 'too high';
}

export function judgeVersion(version: string, text: string, range: Range): Verdict {
  const { alternatives } = range.parsed;
  const { loose, includePrerelease } = range.settings;
  const passes = (alternative: Alternative, prereleases: boolean): boolean =>
    testVersion(version, pack([alternative], prereleases), loose);
  const out = (rule: Verdict['rule'], reason: string): Verdict => ({
    version,
    satisfies: false,
    rule,
    reason,
  });

  const parts = readVersion(version, loose);
  if (parts === undefined) {
    const hint = isVersion(version, true) ? '; `-l` accepts it' : '';
    return out('invalid', `${JSON.stringify(version)} is not a valid version${hint}`);
  }
  const shown = version.trim();
  if (range.test(version)) {
    const taken = formatAlternative(
      alternatives.find((alternative) => passes(alternative, includePrerelease)) ?? [],
    );
    return { version, satisfies: true, rule: 'alternative', reason: `${shown} satisfies ${taken}` };
  }

  const triple = formatTriple(parts);
  const around = alternatives.find((alternative) => passes(alternative, true));
  if (around) {
    const subject = alternatives.length > 1 ? `its alternative, ${formatAlternative(around)},` : 'the range';
    const withPrereleases = compileRecent(text, resolveSettings({ loose, includePrerelease: true }));
    const hint = withPrereleases instanceof Range && withPrereleases.test(version) ? '; `-p` admits it' : '';
    return out(
      'prerelease',
      `${shown} is inside the bounds, but it is a prerelease and ${subject} names no prerelease of ${triple}${hint}`,
    );
  }

  const failed = alternatives
    .slice(0, MAX_FAILURES_TOLD)
    .map((alternative) => alternative.find((comparator) => !passes([comparator], true)) as Comparator);
  const told = failed.map(
    (comparator) => `${formatComparator(comparator)} (${findFault(comparator, triple)})`,
  );
  const rest = alternatives.length - failed.length;
  return out(
    'comparator',
    `${shown} fails ${[...told, ...(rest > 0 ? [`${rest} more alternatives`] : [])].join(' and ')}`,
  );
}
