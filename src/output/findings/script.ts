// Plans as a POSIX shell script.

import type { Plan, PlanStage } from '../../audit/plan/fields.js';
import { counted, labelled, printable } from '../../source/errors.js';
import { describeRemaining, describeStep, enterFolder, formatCommand, listCaveats } from './plan.js';

/** `printable` spells out a line break, so no text can end the comment. */
const comment = (text: string): string => `# ${printable(text)}`;

function formatStage({ steps, commands, removes }: PlanStage, title: string, isRun: boolean): string[] {
  if (steps.length === 0) return [];
  return [
    comment(`${title} ${counted(removes.length, 'finding')}${isRun ? '' : '. Give --breaking to run them'}:`),
    ...steps.map((step) =>
      comment(`  ${step.kind} ${describeStep(step)}${step.isBreaking ? ' (breaking)' : ''}`),
    ),
    ...commands.map(formatCommand).map((line) => (isRun ? line : comment(line))),
  ];
}

function formatPlan(plan: Plan, isBreaking: boolean): string[] {
  const stages = [
    ...formatStage(plan.compatible, 'These steps remove', true),
    ...formatStage(plan.breaking, 'These breaking steps remove', isBreaking),
  ];
  const isRun = plan.compatible.steps.length > 0 || (isBreaking && plan.breaking.steps.length > 0);
  const inner = [...enterFolder(plan).map((line) => (isRun ? line : comment(line))), ...stages];
  // If the script is piped into a shell, a package manager must not read the rest of it.
  const body = isRun
    ? ['(', ...inner.map((line) => `  ${line}`), ') </dev/null']
    : stages.length > 0
      ? inner
      : [];
  return [
    '',
    comment(labelled(plan.file)),
    ...body,
    ...describeRemaining(plan).map((text) => comment(`Remaining: ${text}`)),
  ];
}

export function formatScript(plans: readonly Plan[], isBreaking: boolean): string {
  const lines = [
    '#!/bin/sh',
    comment('Run this once, in the folder where semsieve was run.'),
    ...listCaveats(plans).map(comment),
    'set -e',
    ...plans.flatMap((plan) => formatPlan(plan, isBreaking)),
  ];
  return `${lines.join('\n')}\n`;
}
