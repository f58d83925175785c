import type { Dump } from '../../inputs/dump.js';
import { coversOthers } from '../../kernel/join.js';
import { readText, stringsOf } from '../../kernel/text.js';
import type { Fields } from '../../output/templates.js';
import { versionJsonTemplate, versionLineTemplate } from '../../output/templates.js';
import { resolveSettings } from '../../range/options.js';
import type { Range } from '../../range/range.js';
import { NO_TIMES, UNDATED } from '../../registry/time.js';
import { counted, quoted } from '../../source/errors.js';
import { RangeMap } from '../../table/range-map.js';
import { listOf, readDate, readFormat, readShard, UsageError } from '../arguments.js';
import type { FilterOptions } from '../options.js';
import { joinAdvisories } from '../rows/advisory-join.js';
import { type AnswerPieces, beginTable, type Piece } from '../rows/answer.js';
import type { Inputs, Run } from '../run.js';
import { nameInputs } from '../run.js';
import { Arranger } from './arrange.js';
import { filterJob } from './job.js';
import { describeLostKey, expectOwnColumns, planOwnColumns } from './own-columns.js';
import { readRangesFile } from './ranges-file.js';
import { type FilterSettings, holdsRows, packOneRange, prefixOfGlob } from './settings.js';

const MAX_GLOBS = 1024;

/** `{a,b}-x` is `a-x` and `b-x`. */
function expandBraces(globs: string[]): string[] {
  const expanded = globs.flatMap((glob) => {
    const [, before, choices, after] = /^(.*)\{([^{}]*)\}(.*)$/s.exec(glob) ?? [];
    return choices === undefined ? [glob] : choices.split(',').map((choice) => before + choice + after);
  });
  if (expanded.length > MAX_GLOBS) throw new UsageError(`--name is over the limit of ${MAX_GLOBS} patterns`);
  return expanded.join() === globs.join() ? globs : expandBraces(expanded);
}

function* beginOutput(run: Run, named: boolean, fields: Fields): Generator<Piece, FilterSettings['output']> {
  const { output, count } = run.options;
  if (count) return undefined;
  if (output === 'packuments') return output;
  if (fields.length > 2) return yield* beginTable(run, fields);
  if (output === 'ndjson' || output === 'objects') {
    const table = versionJsonTemplate(output, run.withFile);
    yield { bytes: table.header, count: 0 };
    return table;
  }
  if (output !== 'tsv' && output !== 'csv')
    return versionLineTemplate('tsv', output === undefined, run.withFile);
  if (named) return yield* beginTable(run, fields);
  // Should a name turn up far down a list that began with none, it is kept, as name@version.
  yield* beginTable(run, fields.slice(1, 2));
  return versionLineTemplate(output, false, run.withFile);
}

/** Gives tables' own headers: once for files that share one, and again whenever it changes. */
class Headers {
  readonly #withFile: boolean;
  readonly #isOn: boolean;
  #last = '';

  constructor(withFile: boolean, isOn: boolean) {
    this.#withFile = withFile;
    this.#isOn = isOn;
  }

  get isUnused(): boolean {
    return this.#last === '';
  }

  of({ contents }: Dump): string {
    const header = this.#isOn && contents.kind === 'text' && contents.header ? readText(contents.header) : '';
    return header && this.#withFile ? `file\t${header}` : header;
  }

  *give(header: string): Generator<Piece> {
    if (header === '' || header.trimEnd() === this.#last) return;
    this.#last = header.trimEnd();
    yield { bytes: header, count: 0 };
  }
}

async function readRange(
  run: Run,
  range: Range | RangeMap | undefined,
  options: FilterOptions,
): Promise<Pick<FilterSettings, 'range' | 'loose'>> {
  if ((range === undefined) === (options.ranges === undefined))
    throw new UsageError('give either a range or --ranges');
  if (range instanceof RangeMap) return { range: range.data, loose: range.loose };
  if (range) return { range: packOneRange(range), loose: range.settings.loose };
  const [source, ...more] = nameInputs(options.ranges);
  if (more.length > 0) throw new UsageError('--ranges takes one file');
  const settings = resolveSettings(options);
  return { range: await readRangesFile(run, source, settings), loose: settings.loose };
}

/** Whether a bad row of this package could have been a match. */
function makeIsSought({ range, invert, globs }: FilterSettings): (name: string) => boolean {
  let named: Set<string> | undefined;
  return (name) => {
    if (globs && !globs.some((glob) => name.startsWith(prefixOfGlob(glob)))) return false;
    if ('packed' in range || invert || coversOthers(range)) return true;
    named ??= new Set(stringsOf(range.names));
    return named.has(name);
  };
}

export async function* filter(
  run: Run,
  sources: Inputs,
  given: Range | RangeMap | undefined,
  options: FilterOptions,
): AnswerPieces {
  const { output } = run.options;
  if (options.max && options.min) throw new UsageError('give --max or --min, not both');
  const extreme = options.max ? 'max' : options.min ? 'min' : undefined;
  const globs = options.name === undefined ? undefined : expandBraces(listOf(options.name));
  const before = readDate('before', options.before);
  const added = [...new Set(listOf(options.with))];
  const withTime = added.includes('time');
  const columns = run.options.count
    ? []
    : added.filter((each) => !['name', 'version', 'time'].includes(each));
  const needsTimes = before !== undefined || withTime;
  const misfit = options.withFile ? 'with-file' : options.sort ? 'sort' : added.length > 0 && 'with';
  if (misfit && output === 'packuments')
    throw new UsageError(`--${misfit} is for rows, and --output packuments prints documents`);
  const { range, loose } = await readRange(run, given, options);
  const denied = await run.readDenied(options);
  const deny = denied && joinAdvisories(denied);
  const shard = readShard(options);
  // These need every row, so the first shard is the whole input, and the others lie past its end.
  const isArranged = (extreme !== undefined || options.sort) && output !== 'packuments';
  const dumps = run.open(
    await run.expand(sources),
    {
      ...readFormat(options),
      subject: 'versions',
      times: needsTimes ? 'strict' : undefined,
      needsNames: globs !== undefined || extreme !== undefined || deny !== undefined || 'places' in range,
      isGate: deny !== undefined,
      with: columns,
    },
    { onOpen: expectOwnColumns, shard: shard && isArranged ? { ...shard, count: 1 } : shard },
  );
  const fixed = (['name', 'version', ...(withTime ? (['time'] as const) : [])] as const).map(
    (field) => [field, field] as const,
  );
  const planned = columns.length > 0 ? await planOwnColumns(run, dumps, fixed) : undefined;
  const first = await dumps.peek(({ contents }) => contents.named || (output !== 'tsv' && output !== 'csv'));
  const settings: FilterSettings = {
    range,
    loose,
    deny,
    mentions: run.mentions,
    invert: options.invert,
    globs,
    extreme,
    sort: options.sort,
    output: yield* beginOutput(run, first !== undefined, [...fixed, ...(planned?.fields ?? [])]),
    own: planned?.own,
    before,
    withTime,
    withFile: run.withFile,
  };
  run.isSought = makeIsSought(settings);
  const headers = new Headers(run.withFile, output === undefined && !withTime && !planned?.fields.length);
  const arranger = holdsRows(settings) ? new Arranger(settings) : undefined;
  let [isDated, undated] = [false, 0];
  const unfilled = new Set(planned?.own.named);
  let count = 0;
  for await (const { dump, extra, ...piece } of run.pipe(filterJob, settings, dumps)) {
    if (!arranger || (dump === first && !settings.sort)) yield* headers.give(headers.of(dump));
    if (extra.held) arranger?.add(extra.held, headers.of(dump));
    isDated ||= extra.isDated;
    undated += extra.undated ?? 0;
    run.meet(extra.met);
    for (const heading of extra.filled ?? []) unfilled.delete(heading);
    if (extra.lostKey !== undefined) run.report.addUnread([describeLostKey(dump, extra.lostKey)]);
    count += piece.count + (extra.held?.count ?? 0);
    yield piece;
  }
  if (needsTimes && !isDated && run.report.total('rows') > 0) throw new Error(NO_TIMES);
  if (before !== undefined && undated > 0)
    run.report.note(`${counted(undated, 'match has', 'matches have')} ${UNDATED}`);
  for (const heading of count > 0 ? unfilled : [])
    run.report.note(`--with asks for ${quoted(heading)}, but no row of the answer has it`);
  for (const page of arranger?.pages() ?? []) {
    yield* headers.give(page.header);
    yield page;
  }
  if (first && headers.isUnused) yield* headers.give(headers.of(first));
}
