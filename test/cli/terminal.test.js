import { describe, expect, test } from 'vitest';
import { ndjson, packument } from '../support/dumps.js';
import { semsieve, temporaryFolder } from '../support/process.js';
import { hasTerminal, onTerminal } from '../support/terminal.js';

const folder = temporaryFolder();
const ODD = '\u001b[2J\u0007\b\u007f\u009b2J\u202e\u{e0041}';
const NAME = `pen${ODD}`;
const documents = folder.write(
  'documents.ndjson',
  ndjson([packument('ink', { '1.0.0': {} }), packument(NAME, { '1.0.0': { dependencies: { ink: '1' } } })]),
);
const TABLE = `name,version,note\r\nink,1.0.0,${ODD}\r\n`;
const table = folder.write('table.csv', TABLE);
const packages = { '': { name: NAME, dependencies: { ink: '1' } }, 'node_modules/ink': { version: '1.0.0' } };
const lockfile = folder.write('lock.json', JSON.stringify({ name: NAME, lockfileVersion: 3, packages }));

const inFormats = (command, ...formats) => formats.map((format) => [`${command} -o ${format}`]);
const ROWS = ['tsv', 'csv', 'ndjson'];

describe.runIf(hasTerminal).concurrent('on a terminal', () => {
  test.each([
    ['filter 1 TABLE'],
    ...inFormats('filter 1 DOCUMENTS', ...ROWS, 'lines', 'packuments'),
    ...inFormats('resolve DOCUMENTS', ...ROWS),
    ...inFormats('dependents ink@1 DOCUMENTS', ...ROWS),
    ...inFormats('reach ink@1 DOCUMENTS', ...ROWS),
    ...inFormats('audit ink@1 LOCKFILE', ...ROWS, 'text'),
  ])('%s spells out control characters', async (command) => {
    const paths = { TABLE: table, DOCUMENTS: documents, LOCKFILE: lockfile };
    const shown = await onTerminal(
      `NO_COLOR=1 "$SEMSIEVE" ${command.replace(/[A-Z]+/, (word) => paths[word])}`,
    );
    expect(shown).toContain('\\u009b2J');
    expect(shown.replace(/\r*\n|\t/g, '')).not.toMatch(/[\p{Cc}\p{Cf}]/u);
  });

  test('ndjson keeps its values', async () => {
    const shown = await onTerminal(`"$SEMSIEVE" dependents ink@1 ${documents} -q -o ndjson`);
    expect(JSON.parse(shown).dependent).toBe(NAME);
  });

  test("audit's report has its own colours, and none from a file", async () => {
    const shown = await onTerminal(`NO_COLOR= TERM=xterm "$SEMSIEVE" audit ink@1 ${lockfile}`);
    expect([shown.includes('\u001b[1m'), shown.includes('\u001b[2J')]).toEqual([true, false]);
  });
});

test.each(['tsv', 'ndjson'])('in a pipe too, %s has no control character in a field', async (format) => {
  for (const command of [
    ['filter', '1'],
    ['reach', 'ink@1'],
  ]) {
    const { stdout } = await semsieve([...command, documents, '-o', format]);
    expect(stdout).toContain('pen\\u001b[2J\\u0007\\u0008\\u007f\\u009b2J');
  }
});

test('a pipe gets a line as it was', async () => {
  expect((await semsieve(['filter', '1', table])).stdout).toBe(TABLE);
});
