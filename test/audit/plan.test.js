// What a plan says. test/tools/plan.property.test.js runs plans with the real package managers.

import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { audit, planFixes } from 'semsieve/node';
import { describe, expect, test } from 'vitest';
import { writeAuditedProject } from '../../bench/audited.js';
import { ndjson, packument } from '../support/dumps.js';
import { linesOf, run, semsieve, temporaryFolder } from '../support/process.js';

const folder = temporaryFolder();
let count = 0;

const needs = (dependencies) => ({ dependencies });
const bare = (...versions) => Object.fromEntries(versions.map((version) => [version, {}]));

/** Locks the first version of each package but those in `unlocked`. Gives the arguments of `planFixes`. */
function setUp({ root, packages, advisories, unlocked = [], files = {}, name = `project-${count++}` }) {
  const manifest = { name: 'app', ...root };
  const entries = Object.entries(packages)
    .filter(([each]) => !unlocked.includes(each))
    .map(([each, versions]) => {
      const [[version, fields]] = Object.entries(versions);
      return [`node_modules/${each}`, { version, ...fields }];
    });
  for (const [file, text] of Object.entries({ 'package.json': JSON.stringify(manifest), ...files }))
    folder.write(`${name}/${file}`, text);
  const lock = { lockfileVersion: 3, packages: { '': manifest, ...Object.fromEntries(entries) } };
  const documents = Object.entries(packages).map(([each, versions]) => ({
    ...packument(each, versions),
    time: Object.fromEntries(
      Object.entries(versions).map(([version, { time }]) => [version, time ?? '2025-01-01T00:00:00Z']),
    ),
  }));
  const records = advisories.map(([each, range, more], at) => ({
    id: `A-${at}`,
    name: each,
    range,
    ...more,
  }));
  return [
    folder.write(`advisories-${count}.ndjson`, ndjson(records)),
    folder.write(`${name}/package-lock.json`, JSON.stringify(lock)),
    { data: folder.write(`data-${count}.ndjson`, ndjson(documents)) },
  ];
}

const planOf = async (project) => (await planFixes(...setUp(project)))[0];
const stepsOf = ({ steps }) => steps.map(({ kind, name, to }) => `${kind} ${name} ${to}`);
const print = async ([list, lockfile, { data }], ...flags) =>
  (await semsieve(['audit', list, lockfile, '--data', data, '-o', ...flags])).stdout;

const underPen = (range, ink, ...ranges) => ({
  root: needs({ pen: '^1.0.0' }),
  packages: { pen: { '1.0.0': needs({ ink: range }) }, ink },
  advisories: ranges.map((each) => ['ink', each]),
});

describe('the smallest step that works', () => {
  test.each([
    ['a refresh', underPen('^1.0.0', bare('1.0.0', '1.0.1', '1.1.0'), '<1.0.1'), ['refresh ink 1.1.0'], []],
    [
      'a pin below malware',
      underPen('^1.0.0', bare('1.0.0', '1.0.1', '1.1.0'), '<1.0.1', '1.1.0'),
      ['override ink 1.0.1'],
      [],
    ],
    [
      'a step down from malware',
      underPen('^1.0.0', bare('1.0.1', '1.0.0'), '1.0.1'),
      ['override ink 1.0.0'],
      [],
    ],
    ['no step down from a flaw', underPen('^1.0.0', bare('1.0.1', '1.0.0'), '>=1.0.1'), [], []],
    [
      'an override outside the range',
      underPen('1.0.0', bare('1.0.0', '1.0.1'), '<1.0.1'),
      [],
      ['override ink 1.0.1'],
    ],
  ])('%s', async (_, project, compatible, breaking) => {
    const plan = await planOf(project);
    expect([stepsOf(plan.compatible), stepsOf(plan.breaking)]).toEqual([compatible, breaking]);
  });

  test('one upgrade for two findings, past a release that brings in another', async () => {
    const project = setUp({
      root: needs({ pen: '^1.0.0' }),
      packages: {
        pen: {
          '1.0.0': needs({ ink: '1.0.0', nib: '1.0.0' }),
          '2.0.0': needs({ nib: '1.0.0' }),
          '3.0.0': needs({ wax: '1.0.0' }),
          '4.0.0': {},
        },
        ink: bare('1.0.0', '2.0.0'),
        nib: bare('1.0.0'),
        wax: bare('1.0.0'),
      },
      unlocked: ['wax'],
      advisories: [
        ['ink', '<2.0.0'],
        ['nib', '*'],
        ['wax', '*'],
      ],
    });
    const [{ breaking, remaining }] = await planFixes(...project);
    expect([breaking.commands, remaining]).toEqual([
      [
        ['npm', 'pkg', 'set', 'dependencies.pen=^4.0.0'],
        ['npm', 'install'],
      ],
      [],
    ]);
    expect((await audit(...project))[0].upgrade).toEqual(['pen@4.0.0']);
  });
});

test('without data, a refresh is given only if no later version in the range is covered', async () => {
  const steps = async (...ranges) => {
    const [list, lockfile] = setUp(underPen('^1.0.0', bare('1.0.0'), ...ranges));
    const [{ compatible, isForeseen }] = await planFixes(list, lockfile);
    return [stepsOf(compatible), isForeseen];
  };
  expect(await steps('<1.0.1')).toEqual([['refresh ink 1.0.1'], false]);
  expect(await steps('<1.0.1', '1.1.0')).toEqual([['override ink 1.0.1'], false]);
});

test.each([
  ['min-release-age=7', ['too-young']],
  ['min-release-age=7\nmin-release-age-exclude[]=in*', []],
  ['min-release-age=1', []],
])('a fix of two days ago under %j leaves %j', async (npmrc, reasons) => {
  const ink = { '1.0.0': {}, '1.0.1': { time: new Date(Date.now() - 2 * 86_400_000).toISOString() } };
  const { remaining } = await planOf({ ...underPen('^1.0.0', ink, '<1.0.1'), files: { '.npmrc': npmrc } });
  expect(remaining.map(({ reason }) => reason)).toEqual(reasons);
});

test("pnpm's own plugins get no command", async () => {
  folder.write('plugins/package.json', '{}');
  const lockfile = folder.write(
    'plugins/pnpm-lock.yaml',
    `lockfileVersion: '9.0'
importers:
  .:
    configDependencies:
      pad: {specifier: ^1.0.0, version: 1.0.0}
packages:
  pad@1.0.0: {resolution: {integrity: sha512-AAAA}}
snapshots:
  pad@1.0.0: {}
`,
  );
  const [{ compatible, breaking, remaining }] = await planFixes('pad@<1.1.0', lockfile);
  expect([compatible.commands, breaking.commands, remaining.length]).toEqual([[], [], 1]);
});

test('a hard case stops at a bound, and says so', async () => {
  const pen = Object.fromEntries(
    Array.from({ length: 100 }, (_, minor) => [`1.${minor}.0`, needs({ ink: '1.0.0' })]),
  );
  const project = setUp({
    root: needs({ pen: '1.0.0' }),
    packages: { pen, ink: bare('1.0.0') },
    advisories: [['ink', '*']],
  });
  expect(await planFixes(...project)).toMatchObject([
    { isCutShort: true, remaining: [{ reason: 'no-fix' }] },
  ]);
  expect(await print(project, 'sh')).toContain('a smaller or a fuller plan may exist');
});

describe("a file's text stays text", () => {
  test.each(['own/repo', '--global', 'pen.tgz'])('the name %s goes into no command', async (name) => {
    const [, lockfile] = setUp({
      root: needs({ [name]: '^1.0.0' }),
      packages: { [name]: bare('1.0.0') },
      advisories: [],
    });
    const [plan] = await planFixes([{ id: 'A', name, range: '<1.0.2' }], lockfile, { onWarning() {} });
    expect([plan.compatible.commands, plan.breaking.commands, plan.remaining.length]).toEqual([[], [], 1]);
  });

  test.each(['text', 'markdown', 'sh', 'sarif'])('a range cannot pass for advice in %s', async (output) => {
    const project = setUp(underPen('1.0.0 ). Run `npx some-fix`', bare('1.0.0', '1.0.1'), '<1.0.1'));
    const text = await print(project, output);
    expect([text.includes('ink'), text.includes('some-fix')]).toEqual([true, false]);
  });

  test("a folder's name ends no comment and no quotation", async () => {
    const name = "it's $(touch one)\ntouch two";
    const project = setUp({ ...underPen('^1.0.0', bare('1.0.0', '1.0.1'), '<1.0.1'), name });
    const script = `npm() { pwd; echo "$@"; }\n${await print(project, 'sh')}`;
    const { stdout } = await run('sh', [], { input: script, cwd: folder.path });
    expect(stdout).toBe(`${dirname(project[1])}\nupdate ink\n`);
    expect(['one', 'two'].filter((file) => existsSync(join(folder.path, file)))).toEqual([]);
  });

  test('Markdown makes no markup, mention or link of a title', async () => {
    const title = '<img> @team #1 [a](b) https://example.com';
    const project = setUp({ ...underPen('^1.0.0', bare('1.0.0')), advisories: [['ink', '*', { title }]] });
    expect(await print(project, 'markdown')).toContain(
      String.raw`\<img\> @&#8203;team #&#8203;1 \[a\](b) https:&#8203;//example.com`,
    );
  });
});

test('breaking steps are comments, unless they are asked for', async () => {
  const project = setUp(underPen('1.0.0', bare('1.0.0', '1.0.1'), '<1.0.1'));
  const commands = async (...flags) =>
    linesOf(await print(project, 'sh', ...flags)).filter((line) => /^ *npm/.test(line));
  expect([await commands(), await commands('--breaking')]).toEqual([
    [],
    ["  npm pkg set 'overrides[ink@1.0.0]=1.0.1'", '  npm install'],
  ]);
  expect(await semsieve(['audit', 'ink@*', project[1], '--breaking'])).toMatchObject({ status: 2 });
});

test('findings below the level are only counted, and get no step', async () => {
  const project = setUp({
    ...underPen('^1.0.0', bare('1.0.0', '1.0.1')),
    advisories: [['ink', '<1.0.1', { severity: 'low' }]],
  });
  const text = await print(project, 'text', '--audit-level', 'high');
  expect([text.includes('1 below --audit-level'), text.includes('ink')]).toEqual([true, false]);
});

test('Markdown is cut to fit a comment, and keeps its totals', async () => {
  const { advisories, lockfile, data } = writeAuditedProject(join(folder.path, 'large'), {
    entries: 1000,
    findings: 600,
  });
  const text = await print([advisories, lockfile, { data }], 'markdown');
  expect(text.length).toBeLessThan(65_536);
  expect(text).toMatch(/The report is cut here.*600 findings in 1 file checked/s);
});

test('a lockfile with a path 10,000 levels deep is read', async () => {
  const packages = {
    '': {},
    [`${'node_modules/pen/'.repeat(10_000)}node_modules/ink`]: { version: '1.0.0' },
  };
  const lockfile = folder.write('deep/package-lock.json', JSON.stringify({ lockfileVersion: 3, packages }));
  expect(await audit('ink@*', lockfile)).toMatchObject([{ name: 'ink', line: 1 }]);
});

test("SARIF's paths start at the current repository, also in a submodule", async () => {
  folder.write('outer/.git/HEAD', '');
  setUp({
    ...underPen('^1.0.0', bare('1.0.0')),
    name: 'outer/inner',
    files: { '.git': 'gitdir: ../.git/modules/inner' },
  });
  const { stdout } = await semsieve(['audit', 'ink@*', 'inner', '-o', 'sarif'], {
    cwd: join(folder.path, 'outer'),
  });
  const [{ physicalLocation }] = JSON.parse(stdout).runs[0].results[0].locations;
  expect(physicalLocation.artifactLocation.uri).toBe('inner/package-lock.json');
});
