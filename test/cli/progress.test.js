import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { COMMAND, run } from '../support/process.js';

const env = { ...process.env, SEMSIEVE: COMMAND };
const slowRun = (flags) =>
  `for row in 1 2 3 4 5 6; do echo 1.0.$row; sleep 0.4; done | "$SEMSIEVE" filter 1 -c ${flags}`;

/** util-linux's `script` gives a command a terminal. */
const hasTerminal = spawnSync('script', ['--version'], { encoding: 'utf8' }).stdout?.includes('util-linux');
const onTerminal = async (command) =>
  (await run('script', ['-qec', `stty cols 80; ${command}`, '/dev/null'], { env })).stdout;

test.runIf(hasTerminal)('a long run shows its progress on a terminal, unless it is quiet', async () => {
  expect(await onTerminal(slowRun(''))).toMatch(/\d+ B, \d+ rows\/s.*6\r\n$/s);
  expect(await onTerminal(slowRun('-q'))).toBe('6\r\n');
});

test('there is no progress off a terminal', async () => {
  expect(await run('sh', ['-c', slowRun('')], { env })).toEqual({ status: 0, stdout: '6\n', stderr: '' });
});
