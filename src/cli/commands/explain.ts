import { type Explanation, explain } from '../../explain/explain.js';
import type { MatchOptions } from '../../range/options.js';
import { printable } from '../../source/errors.js';
import type { Command } from '../command.js';
import { MATCH_FLAGS } from '../flags.js';
import { stdout } from '../output.js';

function formatLines({ range, desugared, meaning, warnings, versions }: Explanation): string[] {
  return [
    `${range.trim() || '""'}  means  ${desugared}`,
    meaning,
    ...warnings.map(({ message }) => `warning: ${message}`),
    ...(versions.length > 0 ? [''] : []),
    ...versions.map(({ satisfies, reason }) => `${satisfies ? 'in ' : 'out'}  ${reason}`),
  ];
}

export const explainCommand: Command = {
  name: 'explain',
  operands: 'RANGE [VERSION...]',
  summary: 'what a range means, and why each version is in or out',
  flags: { ...MATCH_FLAGS, json: { help: 'print JSON, for programs' } },
  examples: ["semsieve explain '^0.4.2' 0.4.9 0.5.0 0.4.3-rc.1", "semsieve explain --json -l '>=1.2, <2'"],
  async run(args) {
    const options = args.options<MatchOptions & { json?: true }>();
    const explanation = explain(args.require('RANGE'), args.operands.slice(1), options);
    stdout.write(
      `${options.json ? JSON.stringify(explanation, null, 2) : formatLines(explanation).map(printable).join('\n')}\n`,
    );
    return 0;
  },
};
