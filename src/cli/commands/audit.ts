import { SEVERITIES, type Severity } from '../../advisories/about.js';
import { meetsLevel } from '../../audit/finding.js';
import { formatSarif, MAX_RESULTS } from '../../output/findings/sarif.js';
import { formatFindings } from '../../output/findings/table.js';
import { formatReport } from '../../output/findings/text.js';
import type { TableFormat } from '../../output/templates.js';
import { loadData, readAccepted } from '../../queries/audit/inputs.js';
import { AUDIT_REQUEST, type AuditAnswer, auditProjects } from '../../queries/audit/work.js';
import { counted } from '../../source/errors.js';
import { ADVISORY_FLAGS } from '../advisory-flags.js';
import type { Arguments, Command } from '../command.js';
import { dumpFlags, READING_FLAGS, readFormatFlags } from '../flags.js';
import { stdout } from '../output.js';
import { Run } from '../run.js';
import { nameSources } from '../sources.js';
import { readTarget } from '../target.js';
import { readOwnVersion } from '../version.js';

type Output = TableFormat | 'text' | 'sarif';

const MAX_WIDTH = 100;

async function format(
  { findings, counts }: AuditAnswer,
  output: Output,
  args: Arguments,
  run: Run,
): Promise<Iterable<string | Uint8Array>> {
  const { report, failures } = run;
  const hasData = args.has('data');
  if (output === 'sarif') {
    if (findings.length > MAX_RESULTS)
      report.note(
        `GitHub takes ${MAX_RESULTS} results at most, so only the worst of ${findings.length} are written`,
      );
    const { warnings, errors } = run.conclude(run.isFailing);
    return [
      await formatSarif(findings, {
        version: readOwnVersion(),
        hasData,
        warnings,
        errors,
      }),
    ];
  }
  if (output !== 'text') return formatFindings(findings, output);
  const { isTTY, columns } = process.stdout;
  const unchecked = run
    .conclude(run.isFailing)
    .unchecked.reduce((sum, { count = 1 }) => sum + count, failures.length);
  const hasColour = isTTY === true && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  stdout.allowsControls = hasColour;
  // The report has its own totals.
  run.noun = undefined;
  return [
    formatReport(
      findings,
      { ...counts, files: report.files.size, unchecked },
      { width: Math.min(columns || 80, MAX_WIDTH), hasColour, hasData },
    ),
  ];
}

async function audit(args: Arguments, run: Run): Promise<void> {
  const lists = [
    [args.require('TARGET')],
    args.operands.length > 1 ? args.operands.slice(1) : ['.'],
    args.all('data'),
    args.all('accept'),
  ];
  const named = nameSources(lists.flat());
  const [[targetSource], projects, data, tables] = lists.map((list) => named.splice(0, list.length));
  const output = args.get<Output>('output') ?? (process.stdout.isTTY ? 'text' : 'tsv');
  const accepted = await readAccepted(tables, (fault) => run.failWith(fault));
  const target = await readTarget(targetSource, args, run, true);
  const dumps = run.open(await run.expand(projects), { ...readFormatFlags(args), ...AUDIT_REQUEST });
  const loaded =
    data.length > 0 ? await loadData(await run.expand(data), run.options, run.report) : undefined;
  const withLines = output === 'ndjson' || output === 'sarif';
  const question = {
    target,
    mentions: run.mentions,
    data: loaded?.columns,
    accepted,
    omitsDev: args.has('omit'),
    withLines,
  };
  const answer = await auditProjects(dumps, question, run.options, run.report);
  run.meet(answer.met);

  run.against = counted(new Set(target.advisories.map(({ id }) => id)).size, 'advisory', 'advisories');
  run.noun = ['finding', 'findings'];
  run.isFailing = answer.findings.some((finding) => meetsLevel(finding, args.get<Severity>('audit-level')));
  run.write('', answer.findings.length);
  run.bar.stop();
  if (run.prints) run.writeAll(await format(answer, output, args, run));
  if (output !== 'text' && answer.counts.accepted > 0)
    run.outcome = `findings: ${answer.findings.length}, and ${answer.counts.accepted} accepted`;
}

const { strict, exclude, workers, quiet, format: formatFlag, 'on-invalid': onInvalid } = READING_FLAGS;

export const auditCommand: Command = {
  name: 'audit',
  operands: 'TARGET [PROJECT...]',
  summary: 'what your projects have locked, why, and what would fix it',
  flags: {
    data: { value: 'FILE', help: 'registry data, best an index: more fixes, upgrades, and missing ranges' },
    omit: { value: 'SCOPE', choices: ['dev'], help: 'leave out the findings of this scope:' },
    'audit-level': {
      value: 'LEVEL',
      choices: SEVERITIES,
      help: 'exit 1 only from this severity up, or for none:',
    },
    accept: {
      value: 'FILE',
      help: 'a table of accepted findings: id, and perhaps name, version, file, until',
    },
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
  run: (args) => Run.of(args, (run) => audit(args, run), true),
};
