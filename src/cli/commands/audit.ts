import { SEVERITIES } from '../../advisories/about.js';
import { UsageError } from '../../queries/arguments.js';
import { audit } from '../../queries/audit/query.js';
import type { AuditOptions } from '../../queries/options.js';
import type { Command } from '../command.js';
import { formatAnswer, PLAN_FORMATS } from '../findings.js';
import { ADVISORY_FLAGS, dumpFlags, READING_FLAGS } from '../flags.js';
import { GIT_FLAGS, runHistory } from '../history.js';
import { stdout } from '../output.js';
import { CommandRun } from '../run.js';
import { toInput } from '../sources.js';

const { strict, exclude, workers, quiet, format: formatFlag, 'on-invalid': onInvalid } = READING_FLAGS;

export const auditCommand: Command = {
  name: 'audit',
  operands: 'TARGET [PROJECT...]',
  summary: 'what your projects have locked, why, and what would fix it',
  flags: {
    data: {
      value: 'FILE',
      repeats: 'files',
      help: 'registry data, such as an index, against which each step of a plan is checked',
    },
    omit: {
      value: 'SCOPE',
      repeats: 'words',
      choices: ['dev'],
      help: 'leave out the findings of this scope:',
    },
    'audit-level': {
      value: 'LEVEL',
      choices: SEVERITIES,
      help: 'findings below this severity do not fail the run; unrated ones always do:',
    },
    accept: {
      value: 'FILE',
      repeats: 'files',
      help: 'a table of accepted findings: id, and perhaps name, version, file, until',
    },
    advisories: { value: 'FILE', repeats: 'files', help: 'more advisories, besides TARGET; repeatable' },
    ...GIT_FLAGS,
    output: {
      short: 'o',
      value: 'FORMAT',
      choices: ['text', 'markdown', 'sh', 'tsv', 'csv', 'ndjson', 'sarif', 'lines'],
      help: 'text on a terminal, and otherwise tsv:',
    },
    breaking: { help: 'with -o sh, run the breaking steps too; otherwise they are comments' },
    count: dumpFlags().count,
    'allow-unchecked': dumpFlags()['allow-unchecked'],
    'list-unchecked': READING_FLAGS['list-unchecked'],
    ...{ strict, exclude, format: formatFlag, 'on-invalid': onInvalid, workers, quiet },
    ...ADVISORY_FLAGS,
  },
  examples: [
    'semsieve audit all.zip --omit dev --audit-level high --exclude examples',
    "semsieve audit 'minimist@*' package-lock.json",
    'semsieve audit all.zip --base origin/main',
    'semsieve audit compromised.txt repositories --history --since 2025-09-01',
    'semsieve audit all.zip --data deps.sieve -o sh > fix.sh',
    'semsieve audit all.zip projects --data deps.sieve --accept accepted.csv -o sarif > audit.sarif',
  ],
  run(args) {
    const target = toInput(args.require('TARGET'));
    const projects = args.operands.length > 1 ? args.inputs(1) : ['.'];
    const options = args.options<AuditOptions & { breaking?: boolean }>();
    const output: string = options.output ?? (stdout.isTerminal ? 'text' : 'tsv');
    if (options.breaking && output !== 'sh') throw new UsageError('--breaking needs -o sh');
    if ('history' in options) return runHistory(target, projects, args.options(), output);
    return CommandRun.of({ ...options, isCheck: true }, [target, projects], async (run) => {
      const answer = await audit(run, target, projects, options, {
        withLines: output === 'ndjson' || output === 'sarif',
        withPlans: !options.count && PLAN_FORMATS.includes(output),
      });
      const { findings, failing, counts } = answer;
      run.isFailing = failing.length > 0;
      run.rows = findings.length;
      // The report has its own totals.
      if (output !== 'text')
        run.outcome = `findings: ${findings.length}${counts.accepted > 0 ? `, and ${counts.accepted} accepted` : ''}`;
      run.stopProgress();
      for (const piece of options.count
        ? []
        : await formatAnswer(run, answer, output, options.breaking === true))
        if (!run.write(piece, 0)) break;
    });
  },
};
