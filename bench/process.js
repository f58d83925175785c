// Whole processes as contestants.

import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { Digest } from './digest.js';

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));

export const COMMAND = here('../dist/cli/semsieve.cjs');

/** Extra certificates would add the same long pause to every start of Node, and flatter the start-up ratio. */
const ENVIRONMENT = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined };

/** Checking more output than this slows the process that prints it. */
const SMALL_OUTPUT = 2 ** 16;

/** Node gives a child a socket for its output, which DuckDB cannot open as /dev/stdout. */
const THROUGH_A_PIPE = ['--norc', '-o', 'pipefail', '-c', '"$@" | cat', 'bash'];

export const hashOf = (bytes) => createHash('sha256').update(bytes).digest('hex');

function runProgram([program, ...args], output = 'ignore') {
  const { status } = spawnSync(program, args, { stdio: ['ignore', output, 'inherit'], env: ENVIRONMENT });
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} failed`);
}

/** `output` is a file descriptor; without one, the output is thrown away. */
export const runNode = (args, output) => runProgram([process.execPath, ...args], output);

/** Runs Node once on a stream of texts, and gives its time, its peak RSS in MB, and a digest of its output. */
export async function measure(args, texts = [], options = {}) {
  const start = performance.now();
  const child = spawn(
    'bash',
    [...THROUGH_A_PIPE, process.execPath, '--require', here('probes/peak.cjs'), ...args],
    {
      stdio: ['pipe', 'pipe', 'inherit', 'pipe'],
      env: ENVIRONMENT,
      ...options,
    },
  );
  const output = new Digest();
  child.stdout.on('data', (bytes) => output.add(bytes));
  let kibibytes = '';
  child.stdio[3].on('data', (bytes) => {
    kibibytes += bytes;
  });
  // Each write is waited for, since the next text may be the same buffer. A failed one rejects by itself.
  const send = promisify(child.stdin.on('error', () => {}).write).bind(child.stdin);
  const write = async () => {
    for (const text of texts) await send(text);
    child.stdin.end();
  };
  const [[status]] = await Promise.all([once(child, 'close'), write()]);
  if (status !== 0) throw new Error(`node ${args.join(' ')} failed`);
  return {
    time: { median: (performance.now() - start) * 1e6 },
    megabytes: (Number(kibibytes) * 1024) / 1e6,
    output,
  };
}

export const answerOf = async (args) => (await measure(args)).output.answer;

/**
 * Node with these arguments. Its answer is its output, which is thrown away when it is timed; or, for one
 * that writes a file, the output of `question`. The checked run is kept in `checked`.
 */
export function processContestant(args, expected, question) {
  const contestant = { run: () => runNode(args), expected, units: 1 };
  contestant.check = async () => {
    contestant.checked = await measure(args);
    const { output, time } = contestant.checked;
    if (output.size < SMALL_OUTPUT) contestant.checkMs = time.median / 1e6;
    return question ? answerOf(question) : output.answer;
  };
  return contestant;
}

/** The answer that a contestant earlier in the same race gave. */
export const sameAs = (contestant) => () => contestant.checked.output.answer;

/**
 * A program that exits 1 when it finds something, and has warnings that are no failure. Its answer is what
 * `read` makes of its output.
 */
export function scannerContestant([program, ...args], read, variables) {
  const env = { ...ENVIRONMENT, ...variables };
  const start = (output) => {
    const { status, stdout, stderr } = spawnSync(program, args, {
      stdio: ['ignore', output, 'pipe'],
      env,
      maxBuffer: 2 ** 29,
    });
    if (status !== 0 && status !== 1) throw new Error(`${program} ${args.join(' ')} failed:\n${stderr}`);
    return stdout;
  };
  return { run: () => void start('ignore'), check: () => read(String(start('pipe'))), units: 1 };
}

/** A program that times its own work, and prints JSON with `overriddenDuration` and its `answer`. */
export function selfTimedContestant([program, ...args], units, expected) {
  const run = () => JSON.parse(execFileSync(program, args, { env: ENVIRONMENT, maxBuffer: 2 ** 30 }));
  return { run, check: () => run().answer, expected, units };
}

export const emptyScript = () => processContestant([here('peers/empty.cjs')]);

export const readingAlone = (path) => processContestant([here('peers/read.cjs'), path]);
