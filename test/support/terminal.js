import { spawnSync } from 'node:child_process';
import { COMMAND, run } from './process.js';

export const env = { ...process.env, SEMSIEVE: COMMAND };

/** util-linux's `script` gives a command a terminal. */
export const hasTerminal = spawnSync('script', ['--version'], { encoding: 'utf8' }).stdout?.includes(
  'util-linux',
);

/** All that a shell command sends to its terminal. The built command is `$SEMSIEVE` there. */
export async function onTerminal(command) {
  return (await run('script', ['-qec', `stty cols 80; ${command}`, '/dev/null'], { env })).stdout;
}
