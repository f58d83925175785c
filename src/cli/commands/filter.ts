import type { Dump } from '../../inputs/dump.js';
import { Arranger } from '../../jobs/filter/arrange.js';
import { filterJob } from '../../jobs/filter/job.js';
import { type FilterSettings, holdsRows, matchingOf } from '../../jobs/filter/settings.js';
import { readText } from '../../kernel/text.js';
import type { Extreme } from '../../kernel/version.js';
import { versionJsonTemplate, versionLineTemplate } from '../../output/templates.js';
import { compileRange } from '../../range/range.js';
import { type Arguments, type Command, UsageError } from '../command.js';
import { dumpFlags, formatOptionsOf, MATCH_FLAGS, matchOptionsOf } from '../flags.js';
import { Run } from '../run.js';
import { sourcesOf } from '../sources.js';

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

function extremeOf(args: Arguments): Extreme | undefined {
  if (args.has('max') && args.has('min')) throw new UsageError('give --max or --min, not both');
  return args.has('max') ? 'max' : args.has('min') ? 'min' : undefined;
}

function beginOutput(run: Run, output: string | undefined, named: boolean): FilterSettings['output'] {
  const { withFile } = run;
  if (!run.prints) return undefined;
  if (output === 'packuments') return output;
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
  const range = compileRange(args.require('RANGE'), matchOptionsOf(args));
  const extreme = extremeOf(args);
  const globs = args.has('name') ? expandBraces(args.all('name')) : undefined;
  const output = args.get('output');
  const misfit = ['with-file', 'sort'].find((flag) => output === 'packuments' && args.has(flag));
  if (misfit) throw new UsageError(`--${misfit} is for rows, and --output packuments prints documents`);
  const dumps = run.open(run.expand(sourcesOf(args.operands.slice(1))), {
    ...formatOptionsOf(args),
    subject: 'versions',
    needsNames: globs !== undefined || extreme !== undefined,
  });
  const first = await dumps.peek(({ contents }) => contents.named || (output !== 'tsv' && output !== 'csv'));
  const settings: FilterSettings = {
    ...matchingOf(range),
    invert: args.has('invert'),
    globs,
    extreme,
    sort: args.has('sort'),
    output: beginOutput(run, output, first !== undefined),
    withFile: run.withFile,
  };
  const headers = new Headers(run, output === undefined);
  const arranger = holdsRows(settings) ? new Arranger(settings) : undefined;
  await run.pipe(filterJob, settings, dumps, ({ dump, extra }) => {
    if (!arranger || (dump === first && !settings.sort)) headers.print(headers.of(dump));
    if (extra) arranger?.add(extra, headers.of(dump));
  });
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
    ...dumpFlags('packuments'),
  },
  examples: [
    "semsieve filter '^1.2.3' versions.tsv.gz",
    "semsieve filter '>=7' --name '@babel/*' --max packuments.ndjson",
    "npm view react versions --json | semsieve filter '^18' -c",
  ],
  run: (args) => Run.of(args, (run) => filter(args, run)),
};
