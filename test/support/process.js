import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const COMMAND = join(ROOT, 'dist/cli/semsieve.cjs');

export function run(program, args, { input = '', ...options } = {}) {
  return new Promise((resolve, reject) => {
    const child = spawn(program, args, { cwd: ROOT, ...options });
    const [stdout, stderr] = [[], []];
    child.stdout.on('data', (bytes) => stdout.push(bytes));
    child.stderr.on('data', (bytes) => stderr.push(bytes));
    // A program that fails early does not read its input.
    child.stdin.on('error', () => {}).end(input);
    child.on('error', reject).on('close', (status) => {
      resolve({ status, stdout: Buffer.concat(stdout).toString(), stderr: Buffer.concat(stderr).toString() });
    });
  });
}

/** Runs the built command. */
export function semsieve(args, options) {
  return run(process.execPath, [COMMAND, ...args], options);
}

/** Runs an ES module in a process of its own, where it can import the package by name. */
export function runScript(source, options) {
  return run(process.execPath, ['--input-type=module', '--eval', source], options);
}

/** A folder for one test file, removed after it. */
export function temporaryFolder() {
  const path = mkdtempSync(join(tmpdir(), 'semsieve-test-'));
  afterAll(() => rmSync(path, { recursive: true, force: true }));
  return {
    path,
    write(name, content) {
      const file = join(path, name);
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, content);
      return file;
    },
  };
}

export const linesOf = (text) => text.split('\n').slice(0, -1);
