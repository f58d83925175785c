// Hands the answer of `audit` to the format that was asked for.

import { formatMarkdown } from '../output/findings/markdown.js';
import { buildReport, type Report } from '../output/findings/report.js';
import { formatSarif, MAX_RESULTS, MAX_SHOWN } from '../output/findings/sarif.js';
import { formatScript } from '../output/findings/script.js';
import { formatFindings } from '../output/findings/table.js';
import { formatText } from '../output/findings/text.js';
import type { TableFormat } from '../output/templates.js';
import type { AuditAnswer } from '../queries/audit/query.js';
import type { Outcome } from '../queries/outcome.js';
import { stdout } from './output.js';
import type { CommandRun } from './run.js';
import { readOwnVersion } from './version.js';

export const PLAN_FORMATS = ['text', 'markdown', 'sh'];

const MAX_WIDTH = 100;

async function writeSarif(run: CommandRun, { findings }: AuditAnswer): Promise<string> {
  const { length } = findings;
  if (length > MAX_RESULTS)
    run.report.note(
      `GitHub takes ${MAX_RESULTS} results at most, so only the worst of ${length} are written`,
    );
  else if (length > MAX_SHOWN)
    run.report.note(`GitHub shows only the worst ${MAX_SHOWN} of these ${length} results`);
  const { warnings, errors } = run.conclude(run.isFailing);
  return formatSarif(findings, { version: readOwnVersion(), warnings, errors });
}

export function layOutReport(report: Report, output: 'text' | 'markdown', outcome: Outcome): string {
  if (output === 'markdown') return formatMarkdown(report, outcome.errors, outcome.warnings);
  const hasColour = stdout.isTerminal && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  stdout.allowsControls = hasColour;
  return formatText(report, Math.min(process.stdout.columns || 80, MAX_WIDTH), hasColour);
}

export async function formatAnswer(
  run: CommandRun,
  answer: AuditAnswer,
  output: string,
  isBreaking: boolean,
): Promise<Iterable<string | Uint8Array>> {
  if (output === 'sarif') return [await writeSarif(run, answer)];
  if (output === 'sh') return [formatScript(answer.plans, isBreaking)];
  if (output !== 'text' && output !== 'markdown')
    return formatFindings(answer.findings, output as TableFormat);
  const outcome = run.conclude(run.isFailing);
  const report = buildReport({
    ...answer,
    files: [...run.report.files.keys()],
    unchecked: outcome.unchecked,
    failures: run.failures.length,
  });
  return [layOutReport(report, output, outcome)];
}
