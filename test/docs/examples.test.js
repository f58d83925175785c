import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { compileRange } from 'semsieve';
import { expect, test } from 'vitest';
import { blocksOf, PAGES, shellWithCommand } from '../support/docs.js';
import { linesOf, runScript, semsieve, temporaryFolder } from '../support/process.js';

const folder = temporaryFolder();
const examplesIn = (language) =>
  PAGES.flatMap((page) => blocksOf(page, language).map((text, index) => [`${page} ${index + 1}`, text]));

/** The docs line up with spaces what the command separates with tabs. */
const aligned = (text) => text.replace(/\t| {2,}/g, '  ');

test.each(examplesIn('console'))('the commands of %s print what it shows', async (_, text) => {
  const lines = linesOf(text);
  const script = lines
    .filter((line) => line.startsWith('$ '))
    .map((line) => line.slice(2))
    .join('\n');
  const { stdout, stderr } = await shellWithCommand(
    folder,
    script,
    script.startsWith('cd ') ? {} : { cwd: 'examples/data' },
  );
  expect([linesOf(aligned(stdout)), stderr]).toEqual([
    lines.filter((line) => !line.startsWith('$ ')).map(aligned),
    '',
  ]);
});

test.each(examplesIn('js'))('the code of %s gives what it shows', async (_, text) => {
  const claim = /^\s*(.*); \/\/ → (.*)$/gm;
  const script = text.replace(claim, "assert.deepEqual($1, $2); console.log('holds');");
  const { stdout, stderr } = await runScript(`import assert from 'node:assert/strict';\n${script}`);
  expect([stdout, stderr]).toEqual(['holds\n'.repeat(text.match(claim).length), '']);
});

test("the README's first command finds rows", async () => {
  const [, command] = /^npm ci && npx (semsieve .*?) +#/m.exec(blocksOf('README.md', 'sh')[0]);
  expect(linesOf((await shellWithCommand(folder, command)).stdout)).toContain('quill-pen@1.2.3');
});

test('the cheat sheet is what the compiler gives', () => {
  const rows = [
    ...readFileSync('docs/ranges.md', 'utf8').matchAll(/^\| `(.+?)` \| `(.+?)` \| (?:`(.+?)` )?\|$/gm),
  ];
  expect(rows.length).toBeGreaterThan(25);
  for (const row of rows) {
    const [, range, plain, withPrereleases = plain] = row.map((cell) => cell?.replaceAll('\\|', '|'));
    expect([
      range,
      String(compileRange(range)),
      String(compileRange(range, { includePrerelease: true })),
    ]).toEqual([range, plain, withPrereleases]);
  }
});

test.each([
  'filter',
  'audit',
  'affected',
  'resolve',
  'dependents',
  'reach',
  'tree',
  'fetch',
  'index',
  'inspect',
  'explain',
])('every flag of %s is in the manual', async (command) => {
  const manual = readFileSync('docs/command.md', 'utf8');
  for (const flag of (await semsieve([command, '--help'])).stdout.match(/--[a-z-]+/g))
    expect(manual).toContain(`\`${flag}`);
});

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  for (const [, path, anchor] of readFileSync(page, 'utf8').matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)) {
    const target = path ? join(dirname(page), path) : page;
    expect(existsSync(target), target).toBe(true);
    if (anchor)
      expect(readFileSync(target, 'utf8')).toMatch(new RegExp(`^#+ ${anchor.replaceAll('-', ' ')}$`, 'im'));
  }
});
