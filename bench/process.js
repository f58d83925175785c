import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));

export const COMMAND = here('../dist/cli/semsieve.cjs');

/** Extra certificates would add the same long pause to every start of Node, and flatter the start-up ratio. */
export const ENVIRONMENT = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined };

function runNode(args, output) {
  const { status } = spawnSync(process.execPath, args, {
    stdio: ['ignore', output, 'inherit'],
    env: ENVIRONMENT,
  });
  if (status !== 0) throw new Error(`node ${args.join(' ')} failed`);
}

/** A whole process as a contestant. Its answer is a hash of its output, which is thrown away when it is timed. */
export function processContestant(args, folder, expected) {
  const check = () => {
    const path = join(folder, 'output');
    const fd = openSync(path, 'w');
    runNode(args, fd);
    closeSync(fd);
    return createHash('sha256').update(readFileSync(path)).digest('hex');
  };
  return { run: () => runNode(args, 'ignore'), check, expected, units: 1 };
}

/** Two copies of a process side by side, counted as two: the most that two cores can give. */
export function twiceAtOnce(args) {
  const script = '"$@" & "$@" && wait $!';
  return {
    run: () =>
      void execFileSync('sh', ['-c', script, 'sh', process.execPath, ...args], {
        stdio: 'ignore',
        env: ENVIRONMENT,
      }),
    units: 2,
  };
}
