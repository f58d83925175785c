import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { build } from 'esbuild';
import {
  affected,
  audit,
  DumpError,
  filterDump,
  reach,
  readAdvisories,
  readRegistry,
  resolve,
  saveIndex,
} from 'semsieve/node';
import { expect, test } from 'vitest';
import { events, osvRecord } from '../support/advisories.js';
import { ndjson, packument } from '../support/dumps.js';
import { ROOT, run, temporaryFolder } from '../support/process.js';

const folder = temporaryFolder();
const DUMP = ndjson([
  packument('ink', { '1.0.0': {}, '1.0.1': {} }),
  packument('pen', { '2.0.0': { dependencies: { ink: '^1' } } }),
]);
const dump = folder.write('dump.ndjson', DUMP);

async function all(batches) {
  const rows = [];
  for await (const batch of batches) rows.push(...batch);
  return rows;
}

test('sources may be a list, and a stream that must be read twice is', async () => {
  expect(await all(filterDump([dump, Buffer.from('nib@2.1.0\n')], '^2'))).toEqual([
    { name: 'pen', version: '2.0.0' },
    { name: 'nib', version: '2.1.0' },
  ]);
  expect(await all(resolve(Readable.from([DUMP])))).toEqual([
    {
      dependent: 'pen',
      dependentVersion: '2.0.0',
      name: 'ink',
      range: '^1',
      resolved: '1.0.1',
      status: 'resolved',
    },
  ]);
});

test('a check of no sources is no all-clear', async () => {
  const check = { failIf: 'any' };
  for (const rows of [affected('ink@1', [], check), filterDump([], '1', check), resolve([], check)])
    await expect(all(rows)).rejects.toThrow('the list of sources is empty');
  expect(await all(filterDump([], '1'))).toEqual([]);
});

test('a plain object is refused as a source', async () => {
  await expect(all(filterDump(dump, undefined, { ranges: { ink: '1' } }))).rejects.toThrow(
    'a source must be a path',
  );
});

test('advisories that were read can be given back, with all that is known of them', async () => {
  const record = {
    ...osvRecord('X-1', 'quill-pen', events({ introduced: '0' }, { fixed: '1.4.0' })),
    summary: 'A leak',
    aliases: ['CVE-1'],
    references: [{ type: 'ADVISORY', url: 'https://example.com/x' }],
    database_specific: { severity: 'HIGH' },
  };
  const files = [
    folder.write('osv.json', JSON.stringify(record)),
    folder.write('list.csv', 'id,name,range\nY,ink,">= 1.0.1, < 2"\n'),
  ];
  const advisories = await readAdvisories(files);
  expect(advisories).toEqual([
    {
      id: 'X-1',
      name: 'quill-pen',
      range: '<1.4.0',
      severity: 'high',
      title: 'A leak',
      aliases: ['CVE-1'],
      link: 'https://example.com/x',
      fixed: ['1.4.0'],
    },
    {
      id: 'Y',
      name: 'ink',
      range: '>= 1.0.1 < 2',
      severity: null,
      title: null,
      aliases: [],
      link: null,
      fixed: [],
    },
  ]);
  expect(await all(affected(advisories, dump))).toEqual([{ id: 'Y', name: 'ink', version: '1.0.1' }]);
  const projects = join(ROOT, 'examples/data/projects');
  const findings = await audit(files[0], projects);
  expect([findings.length, await audit(advisories.slice(0, 1), projects)]).toEqual([1, findings]);
});

test('a misspelt target is no empty answer', async () => {
  await expect(all(reach('inc@^1', dump))).rejects.toThrow('names no version in the data');
  const warnings = [];
  await all(reach('inc@1.0.0', dump, { onWarning: (message) => warnings.push(message) }));
  expect(warnings).toEqual([expect.stringContaining('no package or edge there is named inc')]);
});

test('an error is a DumpError that names options, and leaves quoted text as it is', async () => {
  const error = await all(filterDump(Buffer.from('name,--some-flag\nink,soon\n'), '*')).catch(
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(DumpError);
  expect(error.message).toMatch(/"--some-flag"; name it with `versionColumn`$/);
});

test.runIf(existsSync('/proc/self/fd'))('a call that fails leaves no file open', async () => {
  const versions = Object.fromEntries(Array.from({ length: 80_000 }, (_, patch) => [`1.0.${patch}`, {}]));
  const large = folder.write('large.ndjson', ndjson([packument('ink', { ...versions, soon: {} })]));
  const index = join(folder.path, 'large.sieve');
  await saveIndex(large, index, { onWarning() {} });
  const before = readdirSync('/proc/self/fd').length;
  for (const source of [large, index]) {
    for (const options of [{ workers: 0 }, { onInvalid: 'never' }, { strict: true }, { onInvalid: 'fail' }])
      await expect(readRegistry(source, options)).rejects.toThrow();
    await expect(all(resolve(source, { edges: large, before: '2020-01-01' }))).rejects.toThrow(
      'publish time',
    );
  }
  expect(readdirSync('/proc/self/fd').length).toBe(before);
});

test('a bundle that cannot find its worker says so', async () => {
  const large = folder.write('large.txt', 'ink@1.0.0\n'.repeat(1e6));
  const contents = `import { filterDump } from 'semsieve/node';
    for await (const _ of filterDump(${JSON.stringify(large)}, '2', { workers: 2 }));`;
  const outfile = join(folder.path, 'bundle/main.mjs');
  const banner = {
    js: "import { createRequire as r } from 'node:module'; const require = r(import.meta.url);",
  };
  await build({
    stdin: { contents, resolveDir: ROOT },
    bundle: true,
    platform: 'node',
    format: 'esm',
    banner,
    outfile,
  });
  expect((await run(process.execPath, [outfile])).stderr).toContain('mark semsieve as external');
});
