import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { labelsOf, readDump } from '../support/dumps.js';
import { linesOf, semsieve } from '../support/process.js';

const pathOf = (name) => `test/fixtures/locks/${name}`;
const textOf = (name) => readFileSync(pathOf(name), 'utf8');

const LOCKED = [
  '@types/ms@0.7.31',
  'ajv-keywords@3.5.2',
  'ajv@6.12.6',
  'debug@4.3.1',
  'fast-deep-equal@3.1.3',
  'fast-json-stable-stringify@2.1.0',
  'json-schema-traverse@0.4.1',
  'lodash._reinterpolate@3.0.0',
  'ms@2.0.0',
  'ms@2.1.2',
  'ms@2.1.3',
  'punycode@2.3.1',
  'uri-js@4.4.1',
];
const WITH_RANGES = ['npm-1.json', 'npm-2.json', 'npm-3.json', 'yarn-classic.lock', 'yarn-berry.lock'];

test.each([...WITH_RANGES, 'pnpm-5.yaml', 'pnpm-6.yaml', 'pnpm-9.yaml'])('%s', async (name) => {
  // pnpm answers ^2.1.2 with the 2.1.2 that it needs anyway.
  const expected = LOCKED.filter((label) => label !== 'ms@2.1.3' || !name.startsWith('pnpm'));
  const text = textOf(name);
  for (const content of [
    text,
    text.replaceAll('\n', '  \n'),
    `\ufeff${text.replaceAll('\n', '\r\n')}`,
    text.replaceAll('\n', '\r').trimEnd(),
    gzipSync(Buffer.from(`\ufeff${text}`, 'utf16le')),
  ]) {
    expect((await labelsOf(content)).sort()).toEqual(expected);
  }
});

test.each(WITH_RANGES)('%s has edges', async (name) => {
  const { stdout } = await semsieve(['dependents', 'uri-js@4.9.0', pathOf(name), '-o', 'lines']);
  expect(linesOf(stdout)).toEqual(['ajv\t6.12.6\turi-js\t^4.2.2']);
});

test("a pnpm lockfile has only the project's ranges, and says so", async () => {
  const ask = (...flags) => semsieve(['dependents', 'ms@2.1.3', pathOf('pnpm-9.yaml'), '-c', ...flags]);
  expect(await ask()).toEqual({
    status: 0,
    stdout: '1\n',
    stderr: expect.stringContaining('for 6 edges it records'),
  });
  expect((await ask('--strict')).status).toBe(2);
});

test('a shrinkwrap from before lockfileVersion is no manifest', async () => {
  const lock = {
    name: 'app',
    version: '1.0.0',
    dependencies: { a: { version: '2.0.0', dependencies: { b: { version: '3.0.0' } } } },
  };
  expect(await labelsOf(JSON.stringify(lock))).toEqual(['a@2.0.0', 'b@3.0.0']);
});

test('a dependency that is locked to a commit is counted, at its line', async () => {
  const lock = {
    lockfileVersion: 1,
    dependencies: { a: { version: '1.0.0' }, b: { version: 'github:o/b#1f' } },
  };
  expect((await readDump(JSON.stringify(lock, null, 2))).warning).toContain(
    ':8: version "github:o/b#1f" of "b"',
  );
});

test.each(
  [
    [textOf('npm-3.json').slice(0, 2000), /:\d+: the file ends inside a JSON document/],
    [textOf('npm-3.json').replace('"requires": true', '"requires": yes'), ':5: this is not valid JSON'],
    [textOf('yarn-classic.lock').replace('ajv@6', '<<<<<<< HEAD\najv@6'), 'merge conflict'],
    [textOf('yarn-classic.lock').replace('"0.7.31"', '"0.7.31'), ':6: this lockfile cannot be parsed'],
    [textOf('pnpm-9.yaml').replace('packages:', 'packages: ['), /:\d+: this is not valid YAML/],
    ["lockfileVersion: '12.0'\n", 'version 5, 6 or 9'],
  ].map((each, index) => [index, ...each]),
)('broken lockfile %i', async (_, content, message) => {
  await expect(labelsOf(content)).rejects.toThrow(message);
});
