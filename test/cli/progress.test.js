import { expect, test } from 'vitest';
import { run } from '../support/process.js';
import { env, hasTerminal, onTerminal } from '../support/terminal.js';

const slowRun = (flags) =>
  `for row in 1 2 3 4 5 6; do echo 1.0.$row; sleep 0.4; done | "$SEMSIEVE" filter 1 -c ${flags}`;

test.runIf(hasTerminal)('a long run shows its progress on a terminal, unless it is quiet', async () => {
  expect(await onTerminal(slowRun(''))).toMatch(/\d+ B, \d+ rows\/s.*6\r\n$/s);
  expect(await onTerminal(slowRun('-q'))).toBe('6\r\n');
});

test('there is no progress off a terminal', async () => {
  expect(await run('sh', ['-c', slowRun('')], { env })).toEqual({ status: 0, stdout: '6\n', stderr: '' });
});
