// The package as its users get it. Needs the npm registry and git; Bun is used if it is on PATH.

import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { ROOT, run, temporaryFolder } from '../support/process.js';

const folder = temporaryFolder();
// npm hands its scripts settings that would tie these projects to the checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(?:package|lifecycle|config_(?:local_)?prefix)/i.test(name),
  ),
);
const hasBun = spawnSync('bun', ['--version']).status === 0;

async function succeed(cwd, program, ...args) {
  const { status, stdout, stderr } = await run(program, args, { cwd, env });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

const tool = (name) => join(ROOT, 'node_modules/.bin', name);

/** The names that a file of declarations exports. */
function listExports(text, dist) {
  const listed = [...text.matchAll(/^export (?:type )?\{(.*?)\}/gms)].flatMap(
    ([, names]) => names.match(/\w+(?=\s*(?:,|$))/g) ?? [],
  );
  const declared = [...text.matchAll(/^export (?:declare )?(?:function|interface|type) (\w+)/gm)].map(
    ([, name]) => name,
  );
  const passedOn = [...text.matchAll(/^export type \* from '(.*)\.js'/gm)].flatMap(([, path]) =>
    listExports(readFileSync(join(dist, `${path}.d.ts`), 'utf8'), dist),
  );
  return [...listed, ...declared, ...passedOn];
}

const USE = `const table = VersionTable.from(['1.2.3', '2.0.0']);
console.log(satisfies('1.2.3', '^1'), table.count('^2'), explain('~1').desugared);`;
const USED = 'true 1 >=1.0.0 <2.0.0-0\n';
const NAMES = '{ explain, satisfies, VersionTable }';

let tarball;
beforeAll(async () => {
  const [{ filename }] = Object.values(
    JSON.parse(await succeed(ROOT, 'npm', 'pack', '--json', '--pack-destination', folder.path)),
  );
  tarball = join(folder.path, filename);
});

/** A repository of the working tree as it stands, so that uncommitted work is tested too. */
async function repository() {
  const path = join(folder.path, 'repository');
  const files = await succeed(ROOT, 'git', 'ls-files', '--cached', '--others', '--exclude-standard');
  const present = files.split('\n').filter((file) => file !== '' && existsSync(join(ROOT, file)));
  for (const file of present) cpSync(join(ROOT, file), join(path, file));
  await succeed(path, 'git', 'init');
  await succeed(path, 'git', 'add', '.');
  await succeed(
    path,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.com',
    'commit',
    '-m',
    'test',
  );
  return `git+${pathToFileURL(path)}`;
}

describe.each(['tarball', 'git'])('installed from %s', (origin) => {
  const project = join(folder.path, origin);
  const write = (name, content) => folder.write(join(origin, name), content);
  const node = (name, source) => succeed(project, process.execPath, write(name, source));

  beforeAll(async () => {
    write('package.json', '{"private":true}');
    write('big.txt', 'a@1.2.3\nb@2.0.0\n'.repeat(2e6));
    await succeed(project, 'npm', 'install', origin === 'git' ? await repository() : tarball);
  }, 600_000);

  test('the command works, with its pool and its lockfile parsers', async () => {
    const semsieve = (...args) =>
      succeed(project, join(project, 'node_modules/.bin/semsieve'), 'filter', '-c', ...args);
    expect(await semsieve('^1', 'big.txt', '--workers', '2')).toBe('2000000\n');
    const locks = ['yarn-classic.lock', 'pnpm-9.yaml'].map((name) => join(ROOT, 'test/fixtures/locks', name));
    expect(await semsieve('6.12.6', ...locks)).toBe('2\n');
  });

  test('import and require work', async () => {
    expect(await node('use.mjs', `import ${NAMES} from 'semsieve';\n${USE}`)).toBe(USED);
    expect(await node('use.cjs', `const ${NAMES} = require('semsieve');\n${USE}`)).toBe(USED);
  });

  test('the library starts its pool', async () => {
    const source =
      "require('semsieve/node').readRegistry('big.txt', { workers: 2 }).then((all) => console.log(all.resolve('b', '*').resolved));";
    expect(await node('pool.cjs', source)).toBe('2.0.0\n');
  });

  if (origin === 'git') return;

  test('semver is not installed with it', () => {
    expect(readdirSync(join(project, 'node_modules'))).toSatisfy(
      (names) => names.includes('semsieve') && !names.includes('semver'),
    );
  });

  test('esbuild and Vite bundle it for a browser with no configuration', async () => {
    write('entry.js', `import ${NAMES} from 'semsieve';\n${USE}`);
    write('index.html', '<script type="module" src="entry.js"></script>');
    await succeed(project, tool('esbuild'), 'entry.js', '--bundle', '--outfile=esbuild/entry.js');
    await succeed(project, tool('vite'), 'build');
    // Run where no Node API exists, with just enough of a document for Vite's preload check.
    const bare = `const document = { createElement: () => ({ relList: { supports: () => true } }) };
      require('node:vm').runInNewContext(require('node:fs').readFileSync(process.argv[2], 'utf8'), { console, atob, TextDecoder, document });`;
    for (const bundle of [
      'esbuild/entry.js',
      join('dist/assets', readdirSync(join(project, 'dist/assets'))[0]),
    ]) {
      expect(await succeed(project, process.execPath, write('bare.cjs', bare), bundle)).toBe(USED);
    }
  });

  test.runIf(hasBun)('Bun runs it', async () => {
    expect(await succeed(project, 'bun', write('bun.mjs', `import ${NAMES} from 'semsieve';\n${USE}`))).toBe(
      USED,
    );
  });

  test('a program that uses every export compiles under strict, with no other types installed', async () => {
    const source = readFileSync(join(ROOT, 'test/fixtures/every-export.mts'), 'utf8');
    const entries = ['index', 'node'].map((name) =>
      readFileSync(join(project, `node_modules/semsieve/dist/${name}.d.ts`), 'utf8'),
    );
    const exported = entries.flatMap((text) =>
      listExports(text, join(project, 'node_modules/semsieve/dist')),
    );
    expect(exported.length).toBeGreaterThan(70);
    // Once where it is imported, and once where it is used.
    expect(exported.filter((name) => source.split(new RegExp(`\\b${name}\\b`)).length < 3)).toEqual([]);
    await succeed(
      project,
      tool('tsc'),
      '--strict',
      '--noEmit',
      '--module',
      'nodenext',
      '--target',
      'es2022',
      write('types.mts', source),
    );
  });
});

test('publint and attw find nothing', async () => {
  await succeed(ROOT, tool('publint'), 'run', tarball, '--strict');
  await succeed(ROOT, tool('attw'), tarball, '--profile', 'esm-only');
});
