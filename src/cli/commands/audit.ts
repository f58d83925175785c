import { SEVERITIES } from '../../advisories/about.js';
import { formatSarif, MAX_RESULTS } from '../../output/findings/sarif.js';
import { formatFindings } from '../../output/findings/table.js';
import { formatReport } from '../../output/findings/text.js';
import type { TableFormat } from '../../output/templates.js';
import type { AuditAnswer } from '../../queries/audit/query.js';
import { audit } from '../../queries/audit/query.js';
import type { AuditOptions } from '../../queries/options.js';
import type { Command } from '../command.js';
import { ADVISORY_FLAGS, dumpFlags, READING_FLAGS } from '../flags.js';
import { GIT_FLAGS, runHistory } from '../history.js';
import { stdout } from '../output.js';
import { CommandRun } from '../run.js';
import { toInput } from '../sources.js';
import { readOwnVersion } from '../version.js';

const MAX_WIDTH = 100;

async function format(
  run: CommandRun,
  { findings, counts }: AuditAnswer,
  output: string,
  hasData: boolean,
): Promise<Iterable<string | Uint8Array>> {
  if (output !== 'text' && output !== 'sarif') return formatFindings(findings, output as TableFormat);
  if (output === 'sarif' && findings.length > MAX_RESULTS)
    run.report.note(
      `GitHub takes ${MAX_RESULTS} results at most, so only the worst of ${findings.length} are written`,
    );
  const { warnings, errors, unchecked } = run.conclude(run.isFailing);
  if (output === 'sarif')
    return [await formatSarif(findings, { version: readOwnVersion(), hasData, warnings, errors })];
  const hasColour = stdout.isTerminal && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  stdout.allowsControls = hasColour;
  const totals = {
    ...counts,
    files: run.report.files.size,
    unchecked: unchecked.reduce((sum, { count = 1 }) => sum + count, run.failures.length),
  };
  return [
    formatReport(findings, totals, {
      width: Math.min(process.stdout.columns || 80, MAX_WIDTH),
      hasColour,
      hasData,
    }),
  ];
}

const { strict, exclude, workers, quiet, format: formatFlag, 'on-invalid': onInvalid } = READING_FLAGS;

export const auditCommand: Command = {
  name: 'audit',
  operands: 'TARGET [PROJECT...]',
  summary: 'what your projects have locked, why, and what would fix it',
  flags: {
    data: {
      value: 'FILE',
      repeats: 'files',
      help: 'registry data, best an index: more fixes, upgrades, and missing ranges',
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
      help: 'exit 1 only from this severity up, or for none:',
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
      choices: ['text', 'tsv', 'csv', 'ndjson', 'sarif', 'lines'],
      help: 'text on a terminal, and otherwise tsv:',
    },
    count: dumpFlags().count,
    'allow-unchecked': dumpFlags()['allow-unchecked'],
    'list-unchecked': READING_FLAGS['list-unchecked'],
    ...{ strict, exclude, format: formatFlag, 'on-invalid': onInvalid, workers, quiet },
    ...ADVISORY_FLAGS,
  },
  examples: [
    'semsieve audit all.zip --omit dev --audit-level high --exclude examples',
    "semsieve audit 'minimist@*' package-lock.json",
    'semsieve audit all.zip projects --data deps.sieve --accept accepted.csv -o sarif > audit.sarif',
  ],
  run(args) {
    const target = toInput(args.require('TARGET'));
    const projects = args.operands.length > 1 ? args.inputs(1) : ['.'];
    const options = args.options<AuditOptions>();
    const output = options.output ?? (stdout.isTerminal ? 'text' : 'tsv');
    if ('history' in options) return runHistory(target, projects, args.options(), output);
    return CommandRun.of({ ...options, isCheck: true }, [target, projects], async (run) => {
      const answer = await audit(run, target, projects, options, output === 'ndjson' || output === 'sarif');
      const { findings, failing, counts } = answer;
      run.isFailing = failing.length > 0;
      run.rows = findings.length;
      // The report has its own totals.
      if (output !== 'text')
        run.outcome = `findings: ${findings.length}${counts.accepted > 0 ? `, and ${counts.accepted} accepted` : ''}`;
      run.stopProgress();
      for (const piece of options.count ? [] : await format(run, answer, output, options.data !== undefined))
        if (!run.write(piece, 0)) break;
    });
  },
};
