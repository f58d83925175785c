import { describe, expect, test } from 'vitest';
import { ndjson } from '../support/dumps.js';
import { semsieve } from '../support/process.js';

const ROWS = [
  ['easel', '3.0.0', 'brush', '^2.0.0'],
  ['brush', '2.1.0', 'paint', '~1.4.0'],
];
const FORMS = {
  csv: (headings, rows) => [headings, ...rows].map((cells) => `${cells}\n`).join(''),
  json: (headings, rows) =>
    ndjson(rows.map((cells) => Object.fromEntries(headings.map((key, at) => [key, cells[at]])))),
};
const RIGHT = { status: 0, stdout: 'easel\t3.0.0\tbrush\t^2.0.0\n', stderr: '' };

const ask = (input, ...flags) => semsieve(['dependents', 'brush@2.1.0', '-o', 'lines', ...flags], { input });

test.concurrent.each([
  'source_name,source_version,target_name,target_version',
  'source,source_version,target,constraint',
  'From,FromVersion,To,ToRange',
  'parent package,parent version,child package,requirement',
])('%s names both ends', async (header) => {
  expect(await ask(FORMS.csv(header.split(','), ROWS), '--strict')).toEqual(RIGHT);
});

test('the two ends win over the name of the root that a graph is of', async () => {
  const headings = ['Name', 'Version', 'From.Name', 'From.Version', 'To.Name', 'Requirement'];
  expect(
    await ask(
      FORMS.csv(
        headings,
        ROWS.map((cells) => ['studio', '1.0.0', ...cells]),
      ),
      '--strict',
    ),
  ).toEqual(RIGHT);
});

describe.concurrent.each(Object.entries(FORMS))('a second column of names, in %s', (_, write) => {
  test.each(['target', 'depends_on', 'requires'])('is refused under %s', async (heading) => {
    expect(await ask(write(['package', 'version', heading, 'constraint'], ROWS))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`"${heading}" holds package names too`),
    });
  });

  test('is a doubt under any other heading, which fails --strict', async () => {
    const input = write(['package', 'version', 'paket', 'range'], ROWS);
    const stderr = expect.stringContaining('"paket" holds package names too');
    expect(await ask(input)).toMatchObject({ status: 0, stderr });
    expect(await ask(input, '--strict')).toMatchObject({ status: 2, stderr });
  });

  test('is not seen in kinds, answers, ids, dates or one label', async () => {
    const rows = [
      ['brush', '^2', 'dev', 'true', 'a3f09bc1', '2024-01-01t00', 'weekly'],
      ['paint', '^1', 'runtime', 'no', 'ee01d2c7', '2024-01-02t00', 'weekly'],
    ];
    const input = write(['name', 'range', 'section', 'pinned', 'commit', 'seen', 'scan'], rows);
    expect(await ask(input, '--strict', '-c')).toEqual({ status: 0, stdout: '1\n', stderr: '' });
  });
});

test.each(['target', '3'])(
  '--name-column %s settles it, and the other column is the dependent',
  async (column) => {
    const input = FORMS.csv(['package', 'version', 'target', 'constraint'], ROWS);
    expect(await ask(input, '--strict', '--name-column', column)).toEqual(RIGHT);
  },
);
