import { holdsAdvisories } from '../../advisories/sniff.js';
import type { Dump } from '../../inputs/dump.js';
import { describeRange } from '../../npm/advisory.js';
import { clipped, counted, printable } from '../../source/errors.js';
import type { NamedSource } from '../../source/source.js';
import { readFormat } from '../arguments.js';
import type { AdvisoryColumns, DumpOptions } from '../options.js';
import type { AnswerPieces, Piece } from '../rows/answer.js';
import { type Inputs, nameInputs, Run } from '../run.js';
import { type Census, emptyCensus, FIRST_ROWS, inspectJob } from './job.js';

export interface InspectOptions extends DumpOptions, AdvisoryColumns {
  /** Read tables and lists as advisories. */
  readonly advisories?: boolean;
}

type Line = readonly [label: string, text: string];

const LABEL_WIDTH = 12;

function describe(name: string, lines: readonly Line[]): Piece {
  const shown = lines.filter(([, text]) => text !== '');
  const body = shown.map(([label, text]) => `  ${label.padEnd(LABEL_WIDTH)} ${printable(text)}\n`);
  return { bytes: `${printable(name)}\n${body.join('')}`, count: 0 };
}

const listed = (label: string, texts: readonly string[]): Line[] =>
  texts.map((text, index) => [index === 0 ? label : '', text]);
const leftOut = (others: number): Line => ['left out', others > 0 ? `${others} of other ecosystems` : ''];

async function inspectAdvisories(run: Run, source: NamedSource, options: InspectOptions): Promise<Piece> {
  // Nothing is checked against them, so an entry that cannot be read is only a warning.
  const set = await new Run({}).readAdvisories(source, options);
  const { advisories, format, details, unreadable, others } = set;
  run.report.addUnread(set.unread);
  const packages = new Set(advisories.map(({ name }) => name)).size;
  return describe(source.name, [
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

function describeDump(run: Run, { name, contents }: Dump, census: Census): Piece {
  const counts = run.report.files.get(name);
  const held = (['documents', 'versions', 'edges', 'times'] as const).filter((what) => census[what] > 0);
  const holds = held.map((what) => counted(census[what], what.slice(0, -1))).join(', ') || 'no rows';
  // A file that proved unreadable still shows how it was taken.
  return describe(name, [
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

async function* inspectDumps(run: Run, source: NamedSource, options: InspectOptions): AnswerPieces {
  const request = {
    subject: 'everything',
    times: 'lenient',
    checksAll: true,
    unknownRanges: 'ignored',
  } as const;
  const censuses = new Map<Dump, Census>();
  const dumps = run.open(
    await run.expand(source),
    { ...readFormat(options), ...request },
    { onOpen: (dump) => censuses.set(dump, emptyCensus()) },
  );
  try {
    for await (const { dump, extra } of run.pipe(inspectJob, undefined, dumps)) {
      const census = censuses.get(dump) ?? extra;
      for (const what of ['documents', 'versions', 'edges', 'times'] as const) census[what] += extra[what];
      for (const what of ['firstVersions', 'firstEdges'] as const)
        if (census[what].length < FIRST_ROWS) census[what].push(...extra[what]);
    }
  } catch (error) {
    run.failWith(error);
  }
  for (const [dump, census] of censuses) yield describeDump(run, dump, census);
}

export async function* inspect(run: Run, sources: Inputs, options: InspectOptions): AnswerPieces {
  for (const source of nameInputs(sources)) {
    try {
      if (options.advisories || holdsAdvisories(source)) yield await inspectAdvisories(run, source, options);
      else yield* inspectDumps(run, source, options);
    } catch (error) {
      run.failWith(error);
    }
  }
}
