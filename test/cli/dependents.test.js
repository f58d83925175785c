import { expect, test } from 'vitest';
import { ndjson, packument } from '../support/dumps.js';
import { semsieve, temporaryFolder } from '../support/process.js';

const folder = temporaryFolder();
const input = ndjson([
  packument('app', {
    '1.0.0': { dependencies: { '@s/lib': '^1.0.0beta', other: '*' } },
    '2.0.0': { dependencies: { '@s/lib': '^2', alias: 'npm:@s/lib@~1.4' } },
    '3.0.0': { dependencies: { '@s/lib': 'npm:fork@^1' }, peerDependencies: { '@s/lib': '' } },
    '4.0.0': { dependencies: { '@s/lib': 'github:o/lib#1.4.2' } },
  }),
]);

test('aliases count under their real name', async () => {
  expect(await semsieve(['dependents', '@s/lib@1.4.2'], { input })).toEqual({
    status: 0,
    stdout:
      'dependent\tdependent_version\tname\trange\napp\t1.0.0\t@s/lib\t^1.0.0beta\napp\t2.0.0\talias\tnpm:@s/lib@~1.4\n',
    stderr: '',
  });
});

test('--include adds kinds', async () => {
  expect((await semsieve(['dependents', '@s/lib@1.4.2', '--include', 'peer', '-c'], { input })).stdout).toBe(
    '3\n',
  );
});

test('edges by dist-tag are counted, not listed', async () => {
  const result = await semsieve(['dependents', 'lib@1.0.0', '-c'], {
    input: 'name,range\nlib,latest\nlib,=1.0.0\n',
  });
  expect(result).toMatchObject({
    stdout: '1\n',
    stderr: expect.stringContaining('1 more that ask for "lib" by a dist-tag'),
  });
});

test('with -v, a name that no edge asks for is a warning', async () => {
  const ask = (name) => semsieve(['dependents', `${name}@1`, '-v', '-c'], { input: 'name,range\nlib,^1\n' });
  expect([(await ask('lib')).stderr, (await ask('lbi')).stderr]).toEqual([
    '',
    expect.stringContaining('no edge here asks for "lbi"'),
  ]);
});

test.each([
  ['csv', 'dependent,dependent_version,name,range\napp,1.0.0,lib,1\napp,1.0.0,,1\n'],
  ['json', ndjson([packument('app', { '1.0.0': { dependencies: { lib: '1', '': '1' } } })])],
])('an edge with no name may be on the package, in %s and in its index', async (kind, text) => {
  const dump = folder.write(`nameless.${kind}`, text);
  await semsieve(['index', dump, '--to', `${dump}.sieve`]);
  for (const file of [dump, `${dump}.sieve`]) {
    expect(await semsieve(['dependents', 'lib@1.0.0', file, '-c', '--strict'])).toEqual({
      status: 2,
      stdout: '1\n',
      stderr: expect.stringContaining('some edges name no dependency'),
    });
  }
});

test.each([
  [['lib'], 'a version or a range'],
  [['lib@latest'], 'a version or a range'],
  [['lib@1.0.0', '--include', 'bundled'], '--include takes'],
])('%j is refused', async (args, message) => {
  expect(await semsieve(['dependents', ...args])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});
