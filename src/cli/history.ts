// `semsieve audit --history`, whose rows and report differ from those of a plain audit.

import { buildHistoryReport, formatHistoryRows } from '../output/findings/history.js';
import { readChoices } from '../queries/arguments.js';
import { auditHistory } from '../queries/audit/git/history.js';
import type { HistoryOptions } from '../queries/options.js';
import type { Inputs, RunSettings, TargetInput } from '../queries/run.js';
import type { Flags } from './command.js';
import { layOutReport } from './findings.js';
import { CommandRun } from './run.js';

export const GIT_FLAGS: Flags = {
  base: { value: 'REV', help: 'list only the findings that are new since this git revision' },
  history: { help: 'report what was ever locked, in any commit of any branch or tag' },
  since: { value: 'DATE', help: 'with --history, leave out what had gone before this date' },
};

export function runHistory(
  target: TargetInput,
  projects: Inputs,
  options: HistoryOptions & RunSettings,
  given: string,
): Promise<number> {
  const [output] = readChoices('output with --history', given, [
    'text',
    'markdown',
    'tsv',
    'csv',
    'ndjson',
    'lines',
  ]);
  return CommandRun.of({ ...options, isCheck: true }, [target, projects], async (run) => {
    const { rows, failing, counts } = await auditHistory(run, target, projects, options);
    run.isFailing = failing.length > 0;
    run.rows = rows.length;
    run.stopProgress();
    if (options.count) return;
    if (output === 'text' || output === 'markdown') {
      const outcome = run.conclude(run.isFailing);
      const unchecked = outcome.unchecked.length + run.failures.length;
      run.write(layOutReport(buildHistoryReport(rows, { ...counts, unchecked }), output, outcome), 0);
      return;
    }
    run.noun = 'findings';
    for (const piece of formatHistoryRows(rows, output)) if (!run.write(piece, 0)) break;
  });
}
