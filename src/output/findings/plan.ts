// A plan in words, as the report and the script both show it.

import { isAbsolute } from 'node:path';
import type { Plan, PlanStep } from '../../audit/plan/fields.js';
import { groupBy } from '../../npm/groups.js';
import { counted, labelled } from '../../source/errors.js';
import { quoteForShell } from '../../source/shell.js';

export const formatCommand = (words: readonly string[]): string => words.map(quoteForShell).join(' ');

/** Nothing if the plan is for the current folder. A path that starts with `./` is no option, and ignores CDPATH. */
export const enterFolder = ({ folder }: Plan): string[] =>
  folder === '.'
    ? []
    : [formatCommand(['cd', isAbsolute(folder) || /^\.\.?\//.test(folder) ? folder : `./${folder}`])];

export function describeStep({ kind, name, from, to, where }: PlanStep): string {
  const [old, next] = [from, to].map((versions) => versions.map(labelled).join(' and '));
  const place = where === null ? '' : kind === 'override' ? `, for ${where}` : `, in ${labelled(where)}`;
  return `${name}${old && ` ${old}`}${next && ` to ${next}`}${place}`;
}

/** One sentence for each reason, after the versions that it is about. */
export function describeRemaining({ remaining }: Plan): string[] {
  return [...groupBy(remaining, ({ detail }) => detail)].map(([detail, findings]) => {
    const labels = new Set(findings.map(({ name, version }) => labelled(`${name}@${version}`)));
    return `${[...labels].join(', ')}: ${detail}`;
  });
}

/** What holds for several plans is said once. */
export function listCaveats(plans: readonly Plan[]): string[] {
  const cut = plans.filter(({ isCutShort }) => isCutShort).length;
  return [
    plans.some(({ isForeseen }) => !isForeseen) &&
      'Some steps take releases that are not in the registry data, so their new dependencies were not foreseen. Give --data from `semsieve fetch`, or audit again afterwards.',
    cut > 0 &&
      `For ${counted(cut, 'lockfile')}, the search stopped at its bound, so a smaller or a fuller plan may exist.`,
  ].filter((caveat) => caveat !== false);
}
