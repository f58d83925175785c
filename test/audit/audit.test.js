import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv-draft-04';
import { audit } from 'semsieve/node';
import { describe, expect, test } from 'vitest';
import { events, osvRecord } from '../support/advisories.js';
import { ndjson, packument } from '../support/dumps.js';
import { FORMS, manifestOf } from '../support/inventories.js';
import { linesOf, semsieve, temporaryFolder } from '../support/process.js';

const folder = temporaryFolder();
let count = 0;

/** `packages` maps each path under node_modules to its version, or to its whole entry. */
function lock(root, packages) {
  const manifest = { name: 'app', ...root };
  const entries = Object.entries(packages).map(([path, entry]) => [
    `node_modules/${path}`,
    typeof entry === 'string' ? { version: entry } : entry,
  ]);
  const name = `project-${count++}`;
  folder.write(`${name}/package.json`, JSON.stringify(manifest));
  const content = { lockfileVersion: 3, packages: { '': manifest, ...Object.fromEntries(entries) } };
  return folder.write(`${name}/package-lock.json`, JSON.stringify(content, null, 2));
}

const pen = (ink, version = '1.0.0') => ({ version, dependencies: { ink } });
const throughPen = (range, root) =>
  lock({ dependencies: { pen: '^1.0.0' }, ...root }, { pen: pen(range), ink: '1.0.0' });
const onInk = (...ranges) => ranges.map((range, index) => ({ id: `A${index}`, name: 'ink', range }));
const first = async (...args) => (await audit(...args))[0];
const osv = (id, more) => ({
  ...osvRecord(id, 'ink', events({ introduced: '0' }, { fixed: '1.0.1' })),
  ...more,
});
const rated = (severity) => ({ database_specific: { severity } });

describe('in every kind of file', () => {
  const ink = { name: 'ink', folder: 'ink', version: '1.0.0', needs: [] };
  const packages = [{ name: 'pen', folder: 'pen', version: '2.0.0', needs: [ink] }, ink];
  const data = folder.write('both.ndjson', ndjson([packument('pen', { '2.0.0': pen('^1.0.0', '2.0.0') })]));

  test.each(Object.entries(FORMS).filter(([, { file }]) => file))('%s', async (form, { file, write }) => {
    folder.write(`${form}/package.json`, JSON.stringify(manifestOf(packages)));
    const text = write(packages);
    const finding = await first('ink@<1.0.1', folder.write(`${form}/${file}`, text), { data });
    expect(finding).toMatchObject({ name: 'ink', version: '1.0.0', fix: '1.0.1' });
    expect(
      text
        .split('\n')
        .slice(finding.line - 2, finding.line + 3)
        .join(),
    ).toContain('ink');
    if (!/DX/.test(form))
      expect(finding).toMatchObject({
        scope: 'prod',
        action: 'update',
        path: ['shop', 'pen@2.0.0', 'ink@1.0.0'],
      });
  });
});

test('a longer prod chain beats a shorter dev one, and --omit leaves out only dev', async () => {
  const file = lock(
    { dependencies: { pen: '1' }, devDependencies: { ink: '1', nib: '1' } },
    { pen: pen('^1'), ink: '1.0.0', nib: { version: '1.0.0', dev: true } },
  );
  const target = [...onInk('<2'), { id: 'B', name: 'nib', range: '*' }];
  expect(
    (await audit(target, file)).map(({ scope, path, action }) => [scope, path.join(' > '), action]),
  ).toEqual([
    ['prod', 'app > pen@1.0.0 > ink@1.0.0', 'held'],
    ['dev', 'app > nib@1.0.0', 'no-fix'],
  ]);
  expect(await audit(target, file, { omit: 'dev' })).toHaveLength(1);
});

test.each([
  ['^1.0.0', ['<1.0.1'], '1.0.1', 'update'],
  ['1.0.0', ['<1.0.1'], '1.0.1', 'held'],
  ['^1.0.0', ['<=1.0.1'], null, 'no-fix'],
  ['^1.0.0', ['^1.0.0'], null, 'no-fix'],
  ['latest', ['<1.0.1'], '1.0.1', 'unknown'],
  ['^1.0.0', ['<1.0.1', '>=1.0.1 <1.2.0'], '1.2.0', 'update'],
  ['^1.0.0', ['<1.0.1', '<3.0.0'], '1.0.1', 'update'],
  ['>=0.9.0', ['1.0.0', '<0.9.5'], '0.9.5', 'update'],
])('asked for as %s, against %j: %s, %s', async (range, advisories, fix, action) => {
  expect(await first(onInk(...advisories), throughPen(range))).toMatchObject({ fix, action });
});

test.each([
  [{ ink: '1.0.0' }, ['pen@1.0.0 (1.0.0)']],
  [{ pen: { ink: '1.0.0' } }, ['pen@1.0.0 (1.0.0)']],
  [{ 'pen@2': { ink: '1.0.0' } }, []],
  [{ 'ink@^2': '2.0.0' }, []],
])('the overrides %j hold it through %j', async (overrides, heldBy) => {
  expect(await first('ink@<1.0.1', throughPen('^1.0.0', { overrides }))).toMatchObject({ heldBy });
});

test('a dev chain does not hide a copy that the file marks as prod', async () => {
  const bundled = { version: '1.0.0', inBundle: true };
  const file = lock(
    { dependencies: { pen: '1' }, devDependencies: { ink: '1' } },
    { pen: '1.0.0', 'pen/node_modules/ink': bundled, ink: { version: '1.0.0', dev: true } },
  );
  expect(await audit('ink@1', file, { omit: 'dev' })).toMatchObject([{ scope: 'prod', path: [] }]);
});

test('a bundled copy is held, whatever its range', async () => {
  const file = lock(
    { dependencies: { pen: '1' } },
    { pen: pen('^1'), 'pen/node_modules/ink': { version: '1.0.0', inBundle: true } },
  );
  expect(await first('ink@<1.0.1', file)).toMatchObject({ action: 'held', heldBy: ['pen@1.0.0 (bundled)'] });
});

test('an upgrade is the lowest release whose whole install is known and clean', async () => {
  const versions = {
    '1.0.0': pen('1.0.0'),
    '1.1.0': { dependencies: { absent: '1' } },
    '1.2.0-rc.1': {},
    '1.2.0': pen('^1.0.0', '1.2.0'),
    '2.0.0': {},
  };
  const data = Buffer.from(
    ndjson([packument('pen', versions), packument('ink', { '1.0.0': {}, '1.0.1-0': {}, '1.0.2': {} })]),
  );
  expect(await first('ink@<=1.0.0', throughPen('1.0.0'), { data })).toMatchObject({
    fix: '1.0.2',
    upgrade: ['pen@1.2.0'],
  });
});

test('a cycle at the end of a chain 100,000 deep', async () => {
  const depth = 100_000;
  const chain = Array.from({ length: depth }, (_, at) => [
    `p${at}`,
    { version: '1.0.0', dependencies: { [`p${(at + 1) % depth}`]: '1' } },
  ]);
  const { path } = await first(
    `p${depth - 1}@*`,
    lock({ dependencies: { p0: '1' } }, Object.fromEntries(chain)),
  );
  expect(path).toHaveLength(depth + 1);
});

describe('the command', () => {
  const project = throughPen('^1.0.0');
  const advisories = folder.write(
    'osv.ndjson',
    ndjson([osv('X-1', { aliases: ['CVE-1'], ...rated('LOW') })]),
  );
  const run = (...flags) => semsieve(['audit', advisories, project, ...flags]);

  test('exits 1 for a finding at the level, or with no severity', async () => {
    const unrated = await semsieve(['audit', 'ink@*', project, '--audit-level', 'critical']);
    const runs = [await run(), await run('--audit-level', 'moderate'), unrated];
    expect(runs.map(({ status, stdout }) => [status, linesOf(stdout).length])).toEqual([
      [1, 2],
      [0, 2],
      [1, 2],
    ]);
  });

  test('the report shows aliases once, keeps text as text, and fits 80 columns', async () => {
    const summary = `\x1b[2J${'spills '.repeat(20)}`;
    const both = ndjson([osv('X-1', { aliases: ['X-2'], summary, ...rated('HIGH') }), osv('X-2')]);
    const { stdout } = await semsieve(['audit', '-', project, '-o', 'text'], { input: both });
    expect(stdout).toContain('\n    npm update ink\n');
    expect(stdout).toContain('1 finding in 1 file checked: 1 high.');
    expect([stdout.includes('X-2'), stdout.includes('\x1b')]).toEqual([false, false]);
    expect(linesOf(stdout).filter((line) => line.length > 80 && !line.includes(folder.path))).toEqual([]);
  });

  test('a list of versions is no project', async () => {
    const list = await semsieve(['audit', 'ink@*', '-'], { input: 'ink@1.0.0\n' });
    expect(list).toMatchObject({ status: 2, stderr: expect.stringContaining('no lockfile and no SBOM') });
  });

  test.each([['examples'], ['examples/'], ['./examples/**'], ['**/demo'], ['examples/*/package.json']])(
    '--exclude %s lets --strict pass',
    async (glob) => {
      const cwd = join(throughPen('^1.0.0'), '..');
      folder.write(`project-${count - 1}/examples/demo/package.json`, '{"dependencies":{"ink":"1"}}');
      const gate = (...flags) => semsieve(['audit', 'nib@*', '--strict', ...flags], { cwd });
      expect([(await gate()).status, (await gate('--exclude', glob)).status]).toEqual([2, 0]);
    },
  );

  test('--exclude does not match the folders above', async () => {
    const cwd = join(project, '..');
    expect(await semsieve(['audit', 'ink@*', '-c', '--exclude', '**/project-*/**'], { cwd })).toMatchObject({
      stdout: '1\n',
    });
  });

  test('an OSV record whose name is no package name fails --strict', async () => {
    const input = ndjson([osvRecord('X-1', 'ink ', events({ introduced: '0' }))]);
    expect(await semsieve(['audit', '-', project, '--strict'], { input })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('"ink " is not a package name'),
    });
  });

  async function sarifOf(file, summary) {
    const input = ndjson([
      osv('X-1', { summary, references: [{ url: 'https://example.com/a b' }], ...rated('HIGH') }),
    ]);
    return JSON.parse((await semsieve(['audit', '-', file, '-o', 'sarif'], { input })).stdout);
  }

  test('SARIF has the path from the repository, the line, and a fingerprint that outlives a move', async () => {
    folder.write('repository/.git/HEAD', '');
    const text = readFileSync(project, 'utf8');
    const results = [];
    for (const content of [text, `\n\n${text}`]) {
      const [{ results: own, tool }] = (
        await sarifOf(folder.write('repository/my app/package-lock.json', content), '{0} [a](1)')
      ).runs;
      expect(tool.driver.rules).toMatchObject([
        { shortDescription: { text: '{{0}} \\[a\\](1)' }, properties: { 'security-severity': '8.0' } },
      ]);
      const { artifactLocation, region } = own[0].locations[0].physicalLocation;
      expect([artifactLocation.uri, content.split('\n')[region.startLine - 1]]).toEqual([
        'my%20app/package-lock.json',
        '    "node_modules/ink": {',
      ]);
      results.push(own[0].partialFingerprints);
    }
    expect(results[0]).toEqual(results[1]);
  });

  test.runIf(process.env.SEMSIEVE_SHARED)('SARIF fits its schema', async () => {
    const schema = readFileSync(join(process.env.SEMSIEVE_SHARED, 'data/sarif-schema-2.1.0.json'), 'utf8');
    const check = new Ajv({ strict: false, unicodeRegExp: false, logger: false }).compile(JSON.parse(schema));
    check(await sarifOf(project, 'A leak'));
    expect(check.errors).toBe(null);
  });
});
