import { copyFileSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Digest } from '../../bench/digest.js';
import { here, measure } from '../../bench/process.js';
import { publish, saveReport } from '../../bench/publish.js';
import { race } from '../../bench/race.js';
import { Report } from '../../bench/report.js';
import { Nightlies } from '../../bench/shapes.js';
import { QUICK } from '../../bench/sizes.js';

const answerTo = (...pieces) =>
  pieces.reduce((digest, piece) => digest.add(Buffer.from(piece)), new Digest()).answer;

test('outputs agree if they have the same lines, in any order and cut anywhere', () => {
  expect(answerTo('a\t1\nb\t2\n')).toBe(answerTo('b\t', '2\na', '\t1\n'));
  expect(answerTo('a\t1\nb\t2\n')).not.toBe(answerTo('a\t2\nb\t1\n'));
  expect(answerTo('a\na\nb\n')).not.toBe(answerTo('a\nb\nb\n'));
  expect(answerTo('42\n')).toBe('42');
});

test('a process that fails gives no answer', async () => {
  await expect(measure(['-e', 'console.log(42); process.exitCode = 1'])).rejects.toThrow('failed');
});

test('nothing is timed if one contestant is wrong', async () => {
  const run = vi.fn();
  const contestant = (answer) => ({ run, check: () => answer, expected: '1', units: 1 });
  await expect(race('sum', { right: contestant('1'), wrong: contestant('2') }, QUICK.timing)).rejects.toThrow(
    'wrong gives a different answer',
  );
  expect(run).not.toHaveBeenCalled();
});

test('nightlies repeat only if their packages share histories', () => {
  const distinctVersions = (nightlies) =>
    new Set([...nightlies.documents()].flatMap((line) => Object.keys(JSON.parse(line).versions))).size;
  expect(distinctVersions(new Nightlies(100))).toBe(3000);
  expect(distinctVersions(new Nightlies(100, 3))).toBe(90);
});

test('publishing fills the page and the chart, and names what was missed or not run', () => {
  const folder = mkdtempSync(join(tmpdir(), 'semsieve-publish-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  copyFileSync(here('../docs/performance.md'), join(folder, 'performance.md'));
  const report = new Report();
  report.job('a job', { median: 1e9 }, [
    { peer: 'a peer', time: { median: 3e9 }, faster: 4, headline: 'A job' },
    { peer: 'half the input', time: { median: 5e8 }, within: 3 },
    { peer: 'a quicker peer', time: { median: 2.5e8 } },
  ]);
  report.atMost('its memory', 5, 9, 'MB');
  saveReport(folder, 'first', report, 'A machine.');

  publish(folder, ['first', 'second'], folder);
  const page = readFileSync(join(folder, 'performance.md'), 'utf8');
  expect(page).toContain('| A job | 1 s | a peer | 3 s | 3× faster | 4× faster: **missed** |');
  const [, main, limits, smaller] = page.split('\n### ');
  expect(main).not.toContain('| a job');
  expect(limits).toContain(
    '| a job | 1 s | half the input | 500 ms | 2× as long | at most 3× as long: met |',
  );
  expect(limits).toContain('| its memory | 5 MB |  |  |  | at most 9 MB: met |');
  expect(smaller).toContain('| a job | 1 s | a quicker peer | 250 ms | 4× slower |  |');
  expect(page).toContain('Not measured: `second`.');
  expect(readFileSync(join(folder, 'speed.svg'), 'utf8')).toContain('3× faster');

  saveReport(folder, 'second', report, 'Another machine.');
  expect(() => publish(folder, ['first', 'second'], folder)).toThrow('different set-ups');
});
