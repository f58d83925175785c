import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { readRegistry } from 'semsieve/node';
import { describe, expect, test } from 'vitest';
import { compileAdvisory } from '../../dist/npm/advisory.js';
import { findUndatedAround } from '../../dist/reach/doubts.js';
import { Graph } from '../../dist/reach/graph.js';
import { checkQuestion } from '../../dist/reach/question.js';
import { ndjson, packument } from '../support/dumps.js';
import { linesOf, semsieve, temporaryFolder } from '../support/process.js';

const HISTORY = 'examples/data/history.ndjson';
const INCIDENT = ['--before', '2025-09-08T14:00:00Z'];
const EXPOSED = [
  'easel\t1.0.0\t2\teasel@1.0.0 > pen@2.1.0 > ink@1.4.2',
  'pen\t2.1.0\t1\tpen@2.1.0 > ink@1.4.2',
];

const folder = temporaryFolder();
const manifest = (path, fields) => folder.write(`${path}/package.json`, JSON.stringify(fields));

async function reach(args, options) {
  const { status, stdout, stderr } = await semsieve(['reach', '-o', 'lines', ...args], options);
  return { status, rows: linesOf(stdout), stderr };
}

describe.concurrent('input', () => {
  const versions = folder.write(
    'versions.csv',
    'name,version,time\nink,1.4.2,2025-09-08\npen,2.1.0,\neasel,1.0.0,\n',
  );
  const edges = folder.write(
    'edges.csv',
    'dependent,dependent_version,name,range,kind\npen,2.1.0,ink,^1,prod\neasel,1.0.0,pen,2,optional\neasel,1.0.0,ink,1,dev\n',
  );

  test('an index gives the rows of its documents', async () => {
    const index = join(folder.path, 'history.sieve');
    await semsieve(['index', HISTORY, '--to', index]);
    expect(await reach(['ink@1.4.2', index, ...INCIDENT])).toEqual({ status: 0, rows: EXPOSED, stderr: '' });
  });

  test('tables of versions and of edges do too, and the kind of an edge is heeded', async () => {
    expect((await reach(['ink@1.4.2', versions, '--edges', edges, ...INCIDENT])).rows).toEqual(EXPOSED);
  });

  test('a table of edges is enough, since its dependents are versions', async () => {
    expect((await reach(['ink@1.4.2', edges])).rows).toEqual(EXPOSED);
  });

  test('advisories may come on standard input, and those that name nothing are counted in one line', async () => {
    const input = 'id,name,range\nA,ink,1.4.2\nB,ink,^7\nC,nib,*\nD,nib,1.0.0\nE,pad,1.0.0\n';
    const { status, rows, stderr } = await reach(['-', HISTORY, ...INCIDENT, '--strict'], { input });
    expect([status, rows]).toEqual([0, EXPOSED]);
    expect(linesOf(stderr)).toEqual([
      expect.stringContaining('2 targets (nib@1.0.0, pad@1.0.0) are not in the data'),
      expect.stringContaining('2 advisories name no version in the data: ink@^7, nib@*'),
    ]);
  });

  test('a removed target counts even with no date, and the warning points to --before', async () => {
    const input = ndjson([
      packument('ink', { '1.0.0': {} }, { time: { '1.0.0': 'once', '1.0.1': '2025-09-08T13:00:00Z' } }),
      packument('pen', { '1.0.0': { dependencies: { ink: '1' } } }),
    ]);
    const { status, rows, stderr } = await reach(['ink@>1.0.0', '--strict'], { input });
    expect([status, rows]).toEqual([0, ['pen\t1.0.0\t1\tpen@1.0.0 > ink@1.0.1']]);
    expect(stderr).toMatch(/^semsieve: warning: ink@1.0.1 was removed .* --before .*\n$/);
  });

  test('empty input has no rows, and fails only --strict', async () => {
    const [lenient, strict] = [await reach(['ink@1.4.2']), await reach(['ink@1.4.2', '--strict'])];
    expect([lenient.status, lenient.rows, strict.status]).toEqual([0, [], 2]);
  });

  test('a date before every target is warned of', async () => {
    const { rows, stderr } = await reach(['ink@1.4.2', HISTORY, '--before', '2025-09-08']);
    expect([rows, stderr]).toEqual([
      [],
      expect.stringContaining('the first came at 2025-09-08T13:00:00.000Z'),
    ]);
  });

  test('edges with no dependent are no rows, and fail --strict', async () => {
    const nameless = folder.write('nameless.csv', 'name,range\nink,^1\n');
    const { status, rows, stderr } = await reach([
      'ink@1.4.2',
      HISTORY,
      '--edges',
      nameless,
      ...INCIDENT,
      '--strict',
    ]);
    expect([status, rows, stderr]).toEqual([2, EXPOSED, expect.stringContaining('name no dependent')]);
    expect((await reach(['ink@1.4.2', versions, '--edges', nameless])).stderr).toContain(
      'no edge names its dependent',
    );
  });

  test.for([
    [['ink', HISTORY], "as in 'ink@*'"],
    [['ink@^9', HISTORY], 'ink@^9 names no version in the data'],
    [['ink@1.x.y.z', HISTORY], 'invalid range'],
    [['ink@1', versions], 'holds no edges'],
    [['ink@1.0.0', edges, '--since', '2025-01-01'], 'no version has a publish time'],
    [['ink@1', HISTORY, '--before', 'May'], '--before takes a date'],
    [['ink@1', HISTORY, '--since', '2025-01-01', '--pick', 'npm'], '--since needs the pick highest or any'],
    [['ink@1', HISTORY, '--include', 'dev'], '--include takes only peer'],
    [['ink@1', HISTORY, '-H'], '--with-file is not for reach'],
    [['-'], 'standard input can stand for only one'],
  ])('%j is refused', async ([args, message]) => {
    expect(await reach(args)).toEqual({ status: 2, rows: [], stderr: expect.stringContaining(message) });
  });

  test('a target that is also the name of a file is refused, and both ways out work', async () => {
    folder.write('ink@1.4.2', 'ink@1.4.1\n');
    const ask = (target) => reach([target, versions, '--edges', edges], { cwd: folder.path });
    expect((await ask('ink@1.4.2')).stderr).toContain("write ./ink@1.4.2 for the file, or 'ink@ 1.4.2'");
    expect([(await ask('./ink@1.4.2')).rows, (await ask('ink@ 1.4.2')).rows]).toEqual([[], EXPOSED]);
  });
});

describe.concurrent('output', () => {
  test('-c counts rows, and --fail-if judges them', async () => {
    const ask = (...flags) => reach(['ink@1.4.2', HISTORY, '-c', '--fail-if', 'any', ...flags]);
    expect(await ask('--since', '2025-01-01')).toMatchObject({ status: 1, rows: ['3'] });
    expect(await ask()).toMatchObject({ status: 0, rows: ['0'] });
  });

  test('in JSON a depth is a number, and a period with no end has null', async () => {
    const first = async (...flags) =>
      JSON.parse((await reach(['ink@1.4.2', HISTORY, '-o', 'ndjson', ...INCIDENT, ...flags])).rows[1]);
    expect(await first()).toEqual({ name: 'pen', version: '2.1.0', depth: 1, path: 'pen@2.1.0 > ink@1.4.2' });
    expect(await first('--since', '2025-01-01')).toEqual({
      name: 'pen',
      version: '2.1.0',
      from: '2025-09-08T13:00:00.000Z',
      until: null,
    });
  });

  const names = ['@desk/pen', '=1+1', 'a"b', 'a,b', 'a;b', 'a\\b', 'a\tb', 'a\nb', 'é'].sort();
  const input = ndjson(names.map((name) => packument(name, { '1.0.0': { dependencies: { ink: '1' } } })));

  test.for(['tsv', 'csv', 'ndjson'])(
    'odd names are written in %s as other commands write them',
    async (format) => {
      const namesIn = async (...args) => {
        const { stdout } = await semsieve([...args, '-o', format], { input });
        return stdout.replace(/"\w+":/g, '').match(/^.*?(?<!@)(?=1\.0\.0)/gm);
      };
      const expected = await namesIn('dependents', 'ink@1.0.0');
      expect(expected).toHaveLength(names.length);
      expect(await namesIn('reach', 'ink@1.0.0')).toEqual(expected);
    },
  );

  test('a path with an odd name in it is one cell, and no formula', async () => {
    const rows = parse((await semsieve(['reach', 'ink@1.0.0', '-o', 'csv'], { input })).stdout, {
      columns: true,
    });
    expect(rows.map(({ path }) => path)).toEqual(
      names.map((name) => `${/^[=@]/.test(name) ? "'" : ''}${name}@1.0.0 > ink@1.0.0`),
    );
  });
});

describe.concurrent('projects', () => {
  test('each under a folder is a row, by name, but not those in node_modules', async () => {
    manifest('all/a', {
      name: 'web',
      version: '1.0.0',
      dependencies: { easel: '1' },
      devDependencies: { pen: '2' },
    });
    manifest('all/b', { name: 'safe', dependencies: { ink: '1' }, optionalDependencies: { ink: '1.4.1' } });
    manifest('all/c', { name: 'api', dependencies: { dye: 'npm:ink@latest' } });
    manifest('all/d', { name: 'plugin', peerDependencies: { ink: '1' } });
    manifest('all/a/node_modules/x', { name: 'x', dependencies: { ink: '1' } });
    const flags = [
      '--project',
      join(folder.path, 'all'),
      '--project',
      join(folder.path, 'all/c/package.json'),
    ];
    const rows = ['api\t\t1\tapi > ink@1.4.2', 'web\t1.0.0\t2\tweb@1.0.0 > pen@2.1.0 > ink@1.4.2'];
    expect(await reach(['ink@1.4.2', HISTORY, ...INCIDENT, ...flags, '--omit', 'peer'])).toEqual({
      status: 0,
      rows,
      stderr: '',
    });
    expect((await reach(['ink@1.4.2', HISTORY, ...INCIDENT, ...flags])).rows).toHaveLength(3);
  });

  test('a project has periods too', async () => {
    const { rows } = await reach([
      'ink@1.4.2',
      HISTORY,
      '--project',
      'examples/data/studio',
      '--since',
      '2025-01-01',
    ]);
    expect(rows).toEqual(['studio\t0.1.0\t2025-09-08T13:00:00.000Z\t2025-09-08T17:30:00.000Z']);
  });

  test('every one that needs a package which the data lacks is named, and fails --strict', async () => {
    for (let at = 0; at < 60; at++)
      manifest(`open/${at}`, { name: `web${at}`, dependencies: { a: '1', b: '1', c: '1', nib: 'npm:d@1' } });
    const args = [
      'quill-pen@1',
      'examples/data/registry.ndjson',
      '--project',
      `${folder.path}/open`,
      '--strict',
    ];
    const { status, stderr } = await reach([...args, '--list-missing']);
    expect([status, stderr.match(/web\d+ \(.*package.json\): 4 packages \(a, b, c, d\)/g).length]).toEqual([
      2, 60,
    ]);
  });

  test.each([{ ui: '^1' }, { 'quill-pen': '^^1' }, { 'quill-pen': 'catalog:none' }])(
    '%j is not met by the data or a workspace, and fails --strict',
    async (dependencies) => {
      manifest('unmet/ui', { name: 'ui', version: '9.0.0' });
      const file = manifest('unmet', { workspaces: ['ui'], dependencies });
      expect(
        await reach(['quill-pen@1', 'examples/data/registry.ndjson', '--project', file, '--strict']),
      ).toMatchObject({ status: 2 });
    },
  );

  describe.each([[[]], [['--since', '2025-01-01']]])('peers, with %j', (flags) => {
    const time = { '1.0.0': '2024-01-01', '2.0.0': '2024-02-01' };
    const documents = [
      packument('ink', { '1.0.0': {}, '2.0.0': { dependencies: { lost: '1' } } }, { time }),
      packument('pen', { '1.0.0': { peerDependencies: { ink: '*' } } }, { time }),
      packument('desk', { '1.0.0': { dependencies: { pen: '1' } } }, { time }),
      packument('pot', { '1.0.0': { dependencies: { ink: '*' } } }, { time }),
    ];
    const ask = (name, lists, ...more) => {
      const project = manifest(`peers/${name}${flags.length}`, { name, ...lists });
      return reach(['ink@2', '--project', project, '-c', ...flags, ...more], { input: ndjson(documents) });
    };

    test('are followed unless they are omitted', async () => {
      expect((await ask('bare', { dependencies: { desk: '1' } })).rows).toEqual(['1']);
      expect((await ask('bare', { dependencies: { desk: '1' } }, '--omit', 'peer')).rows).toEqual(['0']);
    });

    test("are met by the project's own copy, at any depth, and their trees are not needed", async () => {
      const lists = { dependencies: { desk: '1', pen: '1' }, devDependencies: { ink: '1' } };
      expect(await ask('own', lists, '--strict')).toEqual({ status: 0, rows: ['0'], stderr: '' });
    });

    test("a project's own copy does not meet a plain dependency", async () => {
      expect((await ask('plain', { dependencies: { pot: '1', pen: '1', ink: '1' } })).rows).toEqual(['1']);
    });
  });

  test('git edges, workspaces and ranges with no match are told of, and pass --strict', async () => {
    const dependencies = { '@desk/blotter': '2', ui: '*', 'quill-pen': 'catalog:' };
    manifest('mono/ui', { name: 'ui' });
    const file = manifest('mono', {
      name: 'web',
      workspaces: ['ui'],
      catalog: { 'quill-pen': '9' },
      dependencies,
    });
    const { status, stderr } = await reach([
      'quill-pen@1',
      'examples/data/registry.ndjson',
      '--project',
      file,
      '--strict',
    ]);
    expect([status, ...linesOf(stderr)]).toEqual([
      0,
      'semsieve: warning: projects with git, file or workspace dependencies, which are not followed: 1',
      `  web (${file}): 2 edges, such as ui@*`,
      'semsieve: warning: projects with ranges that match no version in the data: 1',
      `  web (${file}): 1 edge, quill-pen@9`,
    ]);
  });

  test('one that cannot be read does not hide the others, and the run ends in exit 2', async () => {
    folder.write('broken/a/package.json', '{"name": "cut');
    manifest('broken/b', { name: 'odd', dependencies: ['ink'] });
    manifest('broken/c', { name: 'api', dependencies: { ink: '1' } });
    const { status, rows, stderr } = await reach([
      'ink@1.4.3',
      HISTORY,
      '--project',
      join(folder.path, 'broken'),
    ]);
    expect([status, rows]).toEqual([2, ['api\t\t1\tapi > ink@1.4.3']]);
    expect(stderr).toMatch(/a.package\.json:1: .*\n.*b.package\.json: dependencies is not an object/);
  });

  test('a lockfile, or a folder with no package.json, is refused', async () => {
    mkdirSync(join(folder.path, 'bare'));
    const ask = (path) => reach(['ink@1.4.3', HISTORY, '--project', path]);
    expect(await ask('package-lock.json')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('audit'),
    });
    expect((await ask(join(folder.path, 'bare'))).stderr).toContain('holds no package.json');
  });
});

test('a target is a row if it brings in a target of another package, even by way of its own', async () => {
  const input = ndjson([
    packument('ink', { '1.0.0': {} }),
    packument('nib', { '1.0.0': { dependencies: { pen: '1' } } }),
    packument('pen', {
      '1.0.0': { dependencies: { ink: '1' } },
      '2.0.0': { dependencies: { nib: '1' } },
      '3.0.0': { dependencies: { pen: '4' } },
      '4.0.0': {},
    }),
  ]);
  const list = folder.write('two.csv', 'name,range\nink,1.0.0\npen,>=1.0.0\n');
  expect((await reach([list], { input })).rows).toEqual([
    'nib\t1.0.0\t1\tnib@1.0.0 > pen@1.0.0',
    'pen\t1.0.0\t1\tpen@1.0.0 > ink@1.0.0',
    'pen\t2.0.0\t3\tpen@2.0.0 > nib@1.0.0 > pen@1.0.0 > ink@1.0.0',
  ]);
});

test('a project may depend on a target of which the data has never heard', async () => {
  const project = folder.write('stranger/package.json', '{"name":"app","dependencies":{"inkk":"^1"}}');
  const ask = (...flags) =>
    semsieve(['reach', 'inkk@1.1.0', 'examples/data/history.ndjson', '-q', '-o', 'lines', ...flags]);
  expect((await ask('--project', project)).stdout).toBe('app\t\t1\tapp > inkk@1.1.0\n');
  expect((await ask('--project', project, '--since', '2025-01-01')).stdout).toBe(
    'app\t\t2025-01-01T00:00:00.000Z\t\n',
  );
  expect(await ask('--latest')).toEqual({ status: 0, stdout: '', stderr: '' });
});

describe.concurrent("a name in several of a manifest's lists", () => {
  const peerDependencies = { ink: '1' };
  const pens = {
    '1.0.0': { peerDependencies, devDependencies: { ink: '2' } },
    '1.1.0': { peerDependencies, dependencies: { ink: '2' } },
    '1.2.0': { peerDependencies, optionalDependencies: { ink: 'npm:nib@1' } },
    '1.3.0': { peerDependencies, dependencies: { other: 'npm:ink@2' } },
    '1.4.0': { peerDependencies: { ink: 'github:o/r' }, dependencies: { ink: '2' } },
  };
  const dump = folder.write(
    'lists.ndjson',
    ndjson([
      packument('ink', { '1.0.0': {}, '2.0.0': {} }, { time: { '1.0.0': '2025-01-01' } }),
      packument('pen', pens),
    ]),
  );
  const ask = (target, ...args) => reach([target, dump, ...args]);

  test.each([[[]], [['--since', '2025-01-01']]])(
    'is a peer only if no installed list has it: %j',
    async (flags) => {
      const { rows } = await ask('ink@1.0.0', ...flags);
      expect(rows.map((row) => row.split('\t')[1])).toEqual(['1.0.0', '1.3.0']);
    },
  );

  test('leaves no dead end in a tree', async () => {
    const project = manifest('shadowed', { name: 'app', dependencies: { pen: '1.4.0' } });
    expect(await ask('ink@1.0.0', '--project', project)).toEqual({ status: 0, rows: [], stderr: '' });
  });

  test.each([
    ['peerDependencies', 'dependencies'],
    ['dependencies', 'optionalDependencies'],
    ['optionalDependencies', 'devDependencies'],
  ])("counts, of a project's %s and %s, in the second", async (weaker, stronger) => {
    const project = manifest(weaker, { name: 'app', [stronger]: { ink: '2' }, [weaker]: { ink: '1' } });
    const counts = ['ink@1.0.0', 'ink@2.0.0'].map((target) => ask(target, '--project', project, '-c'));
    expect((await Promise.all(counts)).map(({ rows }) => rows)).toEqual([['0'], ['1']]);
  });
});

describe.concurrent('what the data cannot say of a date', () => {
  const time = { '1.0.0': '2025-01-01', '1.1.0': '2025-02-01' };
  const dumpOf = (ink, latest, range) =>
    ndjson([
      packument('ink', { '1.0.0': {}, ...ink }, { time, 'dist-tags': { latest } }),
      packument('pen', { '1.0.0': { dependencies: { ink: range } } }, { time: { '1.0.0': '2025-01-01' } }),
    ]);
  const AT_THE_TIME = ['--before', '2025-02-02', '--strict'];
  const LISTED = { '1.1.0': {} };

  test.each([
    ['a latest that was rolled back', dumpOf({}, '1.0.0', '^1'), 'npm', true],
    ['a later deprecation', dumpOf({ '1.1.0': { deprecated: 'bad' } }, '1.1.0', '^1'), 'npm', true],
    ['an edge that asks for latest', dumpOf(LISTED, '1.0.0', 'latest'), 'highest', true],
    ['a range that does not admit it', dumpOf(LISTED, '1.0.0', '~1.0'), 'npm', false],
    ['a latest that is the target', dumpOf(LISTED, '1.1.0', '^1'), 'npm', false],
    ['a pick that heeds no tag', dumpOf(LISTED, '1.0.0', '^1'), 'lowest', false],
  ])('whether %s hides the target', async (_, input, pick, hides) => {
    const { status, stderr } = await reach(['ink@1.1.0', '--pick', pick, ...AT_THE_TIME], { input });
    expect([status, stderr.includes('deprecation hide ink@1.1.0')]).toEqual([0, hides]);
  });

  test('versions with no time in the packages reached are counted', async () => {
    const input = Buffer.from(dumpOf({ ...LISTED, '1.2.0': {} }, '1.2.0', '^1'));
    const { columns } = await readRegistry(input, { edges: true });
    const target = compileAdvisory({ id: 'A', name: 'ink', range: '1.1.0' });
    const graph = new Graph(columns, [target], checkQuestion({ before: '2025-02-02' }));
    expect(findUndatedAround(graph, new Uint32Array()).map((row) => graph.releases.labelOf(row))).toEqual([
      'ink@1.2.0',
    ]);
  });

  test("a project's picks that have no time are counted", async () => {
    const project = manifest('undated', { name: 'app', dependencies: { pen: '1' } });
    const input = dumpOf({ ...LISTED, '1.2.0': {} }, '1.2.0', '^1');
    expect(await reach(['ink@1.1.0', '--project', project, ...AT_THE_TIME], { input })).toEqual({
      status: 0,
      rows: [],
      stderr: expect.stringContaining('1 version picked for the projects (ink@1.2.0) has no publish time'),
    });
  });
});

describe.concurrent('--with id', () => {
  const entries = ['A,ink,1.4.2', 'B,ink,^7', 'C,pen,*', 'D,ink,1.4.9', 'E,nib,1.0.0', 'C,ink,<1.4.2'];
  const table = (name, rows) => folder.write(`${name}.csv`, `id,name,range\n${rows.join('\n')}\n`);
  const all = table('each', entries);

  test.each([
    [INCIDENT],
    [['--pick', 'any']],
    [['--since', '2025-03-01', '--latest']],
    [['--project', 'examples/data/studio', '--pick', 'any']],
  ])('gives each advisory the rows that it has alone, with %j', async (flags) => {
    const expected = [];
    for (const id of 'ACD') {
      const alone = table(
        `${id}${flags.join('').replace(/\W/g, '')}`,
        entries.filter((entry) => entry[0] === id),
      );
      expected.push(...(await reach([alone, HISTORY, ...flags])).rows.map((row) => `${row}\t${id}`));
    }
    expect(expected.length).toBeGreaterThan(1);
    expect(await reach([all, HISTORY, ...flags, '--with', 'id'])).toMatchObject({
      status: 0,
      rows: expected,
    });
  });

  test('an advisory that names no version gives no rows and no error', async () => {
    expect(await reach([table('none', ['B,ink,^7']), HISTORY, '--with', 'id'])).toMatchObject({
      status: 0,
      rows: [],
    });
  });
});

describe.concurrent('a check of projects', () => {
  const check = (path, ...flags) =>
    reach(['ink@1.4.2', HISTORY, '--project', join(folder.path, path), '--fail-if', 'any', ...flags]);

  test.each([
    ['git', 'github:desk/pen'],
    ['unmatched', '^99'],
    ['folder', 'file:../elsewhere'],
  ])('does not pass a project with a dependency that is not followed: %s', async (path, spec) => {
    manifest(`check-${path}`, { dependencies: { pen: spec } });
    expect(await check(`check-${path}`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`pen@${spec}`),
    });
    expect((await check(`check-${path}`, '--allow-unchecked')).status).toBe(0);
  });

  test('passes an edge to a workspace or a folder only if that project is checked too', async () => {
    manifest('check-all', { workspaces: ['*'], dependencies: { b: 'file:b' } });
    manifest('check-all/a', { name: 'a', dependencies: { b: 'workspace:*' } });
    manifest('check-all/b', { name: 'b', version: '1.0.0' });
    expect([await check('check-all'), (await check('check-all/a')).status]).toEqual([
      { status: 0, rows: [], stderr: '' },
      2,
    ]);
  });
});
