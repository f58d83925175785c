import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { audit } from 'semsieve/node';
import { expect, test } from 'vitest';
import { project } from '../git/projects.js';
import { linesOf, semsieve } from '../support/process.js';
import { treeWriter } from '../support/tree.js';

const cwd = treeWriter()({
  ...project(['pen@1.0.0', 'ink@1.0.0'], { folder: 'shop/' }),
  'first.txt': 'pen@1.0.0\n',
  'second.txt': 'pen@<2\n',
  'more/second.txt': 'pen@*\nink@1.0.0\n',
  'named.csv': 'id,name,range\nPEN-1,pen,<2\n',
  'accepted.csv': 'id,name\n1,pen\nsecond.txt#1,pen\n',
  'nameless.csv': 'id\nsecond.txt#1\n',
  'empty.txt': '',
});

async function listIds(...args) {
  const { stdout } = await semsieve(['audit', ...args, 'shop'], { cwd });
  return linesOf(stdout)
    .slice(1)
    .map((line) => line.split('\t')[1])
    .sort();
}

const ALL = ['first.txt', '--advisories', './second.txt', '--advisories', 'more'];

test('the numbered entries of several files keep apart', async () => {
  expect(await listIds(...ALL)).toEqual(['1', 'more/second.txt#1', 'more/second.txt#2', 'second.txt#1']);
  expect(await listIds(...ALL, '--accept', 'accepted.csv')).toEqual([
    'more/second.txt#1',
    'more/second.txt#2',
  ]);
});

test('an advisory that two files have under one id is one finding', async () => {
  expect(await listIds('named.csv', '--advisories', 'named.csv')).toEqual(['PEN-1']);
});

test('the numbered entries of several streams keep apart', async () => {
  const advisories = ['first.txt', 'second.txt'].map((name) => readFileSync(join(cwd, name)));
  const findings = await audit('nib@*', join(cwd, 'shop'), { advisories });
  expect(new Set(findings.map(({ id }) => id)).size).toBe(2);
});

test.each([
  [['--advisories', 'empty.txt'], 'empty.txt: this file is empty'],
  [['--advisories', 'second.txt', '--accept', 'nameless.csv'], "add a column with the package's name"],
])('%j is an error', async (flags, message) => {
  const result = await semsieve(['audit', 'nib@*', 'shop', ...flags], { cwd });
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
