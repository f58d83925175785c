import { readAdvisories } from '../../advisories/index.js';
import { holdsAdvisories } from '../../advisories/sniff.js';
import type { Dump } from '../../inputs/dump.js';
import { describeRange } from '../../npm/advisory.js';
import { type Census, emptyCensus, FIRST_ROWS, inspectJob } from '../../queries/inspect/job.js';
import { clipped, counted, printable } from '../../source/errors.js';
import type { NamedSource } from '../../source/source.js';
import { ADVISORY_FLAGS, readAdvisoryFlags } from '../advisory-flags.js';
import type { Arguments, Command } from '../command.js';
import { READING_FLAGS, readFormatFlags, TIME_COLUMN_FLAG } from '../flags.js';
import { Run } from '../run.js';
import { nameSources } from '../sources.js';

type Line = readonly [label: string, text: string];

const LABEL_WIDTH = 12;

function print(run: Run, name: string, lines: readonly Line[]): void {
  const shown = lines.filter(([, text]) => text !== '');
  const body = shown.map(([label, text]) => `  ${label.padEnd(LABEL_WIDTH)} ${printable(text)}\n`);
  run.write(`${printable(name)}\n${body.join('')}`, 0);
}

const listed = (label: string, texts: readonly string[]): Line[] =>
  texts.map((text, index) => [index === 0 ? label : '', text]);
const leftOut = (others: number): Line => ['left out', others > 0 ? `${others} of other ecosystems` : ''];

async function inspectAdvisories(source: NamedSource, args: Arguments, run: Run): Promise<void> {
  const { advisories, format, details, unread, notes, unreadable, others } = await readAdvisories(
    source,
    readAdvisoryFlags(args),
  );
  run.report.add({ unread, notes });
  const packages = new Set(advisories.map(({ name }) => name)).size;
  print(run, source.name, [
    ['format', `advisories: ${format}`],
    ...details,
    ['holds', `${counted(advisories.length, 'range')} of ${counted(packages, 'package')}`],
    leftOut(others),
    ['unreadable', unreadable.length > 0 ? String(unreadable.length) : ''],
    ...listed(
      'first rows',
      advisories
        .slice(0, FIRST_ROWS)
        .map((each) => clipped(`${each.id} ${each.name} ${describeRange(each)}`)),
    ),
  ]);
}

function printDump(run: Run, { name, contents }: Dump, census: Census): void {
  const counts = run.report.files.get(name);
  const held = (['documents', 'versions', 'edges', 'times'] as const).filter((what) => census[what] > 0);
  const holds = held.map((what) => counted(census[what], what.slice(0, -1))).join(', ') || 'no rows';
  // A file that proved unreadable still shows how it was taken.
  print(run, name, [
    ['format', contents.format],
    ...(contents.details ?? []),
    ['holds', counts ? holds : ''],
    [
      'note',
      contents.kind === 'text' && counts?.bad === counts?.rows && counts?.bad
        ? 'if these are advisories, add --advisories'
        : '',
    ],
    leftOut(counts?.others ?? 0),
    ['bad rows', counts?.bad ? String(counts.bad) : ''],
    ...listed('first rows', [
      ...census.firstVersions.slice(0, FIRST_ROWS),
      ...census.firstEdges.slice(0, FIRST_ROWS),
    ]),
  ]);
}

async function inspectDumps(source: NamedSource, args: Arguments, run: Run): Promise<void> {
  let current: { dump: Dump; census: Census } | undefined;
  const begin = (dump?: Dump): void => {
    if (current) printDump(run, current.dump, current.census);
    current = dump && { dump, census: emptyCensus() };
  };
  const dumps = run.open(
    await run.expand([source]),
    {
      ...readFormatFlags(args),
      subject: 'everything',
      times: 'lenient',
      checksAll: true,
      unknownRanges: 'ignored',
    },
    begin,
  );
  try {
    await run.pipe(inspectJob, undefined, dumps, ({ extra }) => {
      const census = current?.census ?? extra;
      for (const what of ['documents', 'versions', 'edges', 'times'] as const) census[what] += extra[what];
      for (const what of ['firstVersions', 'firstEdges'] as const)
        if (census[what].length < FIRST_ROWS) census[what].push(...extra[what]);
    });
  } finally {
    begin();
  }
}

async function inspect(args: Arguments, run: Run): Promise<void> {
  run.noun = undefined;
  for (const source of nameSources(args.operands)) {
    const isAdvisories = args.has('advisories') || holdsAdvisories(source);
    await (isAdvisories ? inspectAdvisories : inspectDumps)(source, args, run).catch((error: unknown) =>
      run.failWith(error),
    );
  }
}

export const inspectCommand: Command = {
  name: 'inspect',
  operands: 'FILE...',
  summary: 'how each file is read: format, columns, counts, first rows',
  flags: {
    advisories: { help: 'read tables and lists as advisories; JSON and zip archives of them are recognised' },
    ...ADVISORY_FLAGS,
    ...TIME_COLUMN_FLAG,
    ...READING_FLAGS,
  },
  examples: ['semsieve inspect export.csv projects/', 'semsieve inspect --advisories pasted.txt'],
  run: (args) => Run.of(args, (run) => inspect(args, run)),
};
