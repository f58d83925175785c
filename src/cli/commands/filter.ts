import type { Dump } from '../../inputs/dump.js';
import { readText } from '../../kernel/text.js';
import type { Extreme } from '../../kernel/version.js';
import { versionJsonTemplate, versionLineTemplate } from '../../output/templates.js';
import { Arranger } from '../../queries/filter/arrange.js';
import { filterJob } from '../../queries/filter/job.js';
import { type FilterSettings, holdsRows, packMatching } from '../../queries/filter/settings.js';
import { compileRange } from '../../range/range.js';
import { NO_TIMES } from '../../registry/time.js';
import { type Arguments, type Command, UsageError } from '../command.js';
import {
  dumpFlags,
  MATCH_FLAGS,
  readDateFlag,
  readFormatFlags,
  readMatchFlags,
  readWithFlag,
  TIME_COLUMN_FLAG,
  withFlag,
} from '../flags.js';
import { Run } from '../run.js';
import { nameSources } from '../sources.js';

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

function readExtremeFlag(args: Arguments): Extreme | undefined {
  if (args.has('max') && args.has('min')) throw new UsageError('give --max or --min, not both');
  return args.has('max') ? 'max' : args.has('min') ? 'min' : undefined;
}

function beginOutput(
  run: Run,
  output: string | undefined,
  named: boolean,
  withTime: boolean,
): FilterSettings['output'] {
  const { withFile } = run;
  if (!run.prints) return undefined;
  if (output === 'packuments') return output;
  if (withTime) return run.beginTable((['name', 'version', 'time'] as const).map((field) => [field, field]));
  if (output === 'ndjson') return versionJsonTemplate('\n', withFile);
  if (output !== 'tsv' && output !== 'csv') return versionLineTemplate('tsv', output === undefined, withFile);
  if (named)
    return run.beginTable([
      ['name', 'name'],
      ['version', 'version'],
    ]);
  // Should a name turn up far down a list that began with none, it is kept, as name@version.
  run.beginTable([['version', 'version']]);
  return versionLineTemplate(output, false, withFile);
}

/** Prints tables' own headers: once for files that share one, and again whenever it changes. */
class Headers {
  readonly #run: Run;
  readonly #isOn: boolean;
  #printed = '';

  constructor(run: Run, isOn: boolean) {
    this.#run = run;
    this.#isOn = isOn;
  }

  get isUnused(): boolean {
    return this.#printed === '';
  }

  of({ contents }: Dump): string {
    const header = this.#isOn && contents.kind === 'text' && contents.header ? readText(contents.header) : '';
    return header && this.#run.withFile ? `file\t${header}` : header;
  }

  print(header: string): void {
    if (header === '' || header.trimEnd() === this.#printed) return;
    this.#run.write(header, 0);
    this.#printed = header.trimEnd();
  }
}

async function filter(args: Arguments, run: Run): Promise<void> {
  const range = compileRange(args.require('RANGE'), readMatchFlags(args));
  const extreme = readExtremeFlag(args);
  const globs = args.has('name') ? expandBraces(args.all('name')) : undefined;
  const output = args.get('output');
  const before = readDateFlag(args, 'before');
  const withTime = readWithFlag(args, ['time']).length > 0;
  const needsTimes = before !== undefined || withTime;
  const misfit = ['with-file', 'sort', 'with'].find((flag) => output === 'packuments' && args.has(flag));
  if (misfit) throw new UsageError(`--${misfit} is for rows, and --output packuments prints documents`);
  const dumps = run.open(await run.expand(nameSources(args.operands.slice(1))), {
    ...readFormatFlags(args),
    subject: 'versions',
    times: needsTimes ? 'strict' : undefined,
    needsNames: globs !== undefined || extreme !== undefined,
  });
  const first = await dumps.peek(({ contents }) => contents.named || (output !== 'tsv' && output !== 'csv'));
  const settings: FilterSettings = {
    ...packMatching(range),
    invert: args.has('invert'),
    globs,
    extreme,
    sort: args.has('sort'),
    output: beginOutput(run, output, first !== undefined, withTime),
    before,
    withTime,
    withFile: run.withFile,
  };
  const headers = new Headers(run, output === undefined && !withTime);
  const arranger = holdsRows(settings) ? new Arranger(settings) : undefined;
  let isDated = false;
  await run.pipe(filterJob, settings, dumps, ({ dump, extra }) => {
    if (!arranger || (dump === first && !settings.sort)) headers.print(headers.of(dump));
    if (extra?.held) arranger?.add(extra.held, headers.of(dump));
    isDated ||= extra?.isDated || (dump.contents.kind === 'index' && dump.contents.columns.hasTimes);
  });
  if (needsTimes && !isDated && run.report.total('rows') > 0) throw new Error(NO_TIMES);
  for (const { header, bytes, count } of arranger?.pages() ?? []) {
    headers.print(header);
    if (!run.write(bytes, count)) break;
  }
  if (first && headers.isUnused) headers.print(headers.of(first));
}

export const filterCommand: Command = {
  name: 'filter',
  operands: 'RANGE [FILE...]',
  summary: 'the rows whose version satisfies RANGE',
  flags: {
    ...MATCH_FLAGS,
    invert: { short: 'v', help: 'the valid versions that do not satisfy it' },
    name: { value: 'GLOB', help: 'only packages whose name matches; may be repeated' },
    max: { help: 'only the highest match of each package' },
    min: { help: 'only the lowest match of each package' },
    sort: { help: 'from the lowest version to the highest, over all the input' },
    before: { value: 'DATE', help: 'only versions that were published by then' },
    ...withFlag('time'),
    ...TIME_COLUMN_FLAG,
    ...dumpFlags('packuments'),
  },
  examples: [
    "semsieve filter '^1.2.3' versions.tsv.gz",
    "semsieve filter '>=7' --name '@babel/*' --max packuments.ndjson",
    "npm view react versions --json | semsieve filter '^18' -c",
  ],
  run: (args) => Run.of(args, (run) => filter(args, run)),
};
