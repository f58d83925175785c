import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { bundle } from '../support/bundle.js';
import { runScript } from '../support/process.js';

const kilobytesOf = (code) => gzipSync(code).length / 1000;

test('a bundle of satisfies alone works, and is under 15 kB gzipped', async () => {
  const code = await bundle(`import { satisfies } from 'semsieve'; console.log(satisfies('1.2.3', '^1'));`);
  expect(kilobytesOf(code)).toBeLessThan(15);
  expect((await runScript(code)).stdout).toBe('true\n');
});

test('the sizes in the manual are those of the bundles', async () => {
  const rows = [
    ...readFileSync('docs/library.md', 'utf8').matchAll(/^\| `(.*)` from `(.*)` \| (\d+) kB \|$/gm),
  ];
  expect(rows.length).toBeGreaterThan(2);
  for (const [, name, from, stated] of rows) {
    const code = await bundle(`export { ${name} } from '${from}';`);
    expect(Math.abs(kilobytesOf(code) / stated - 1), `${name} from ${from}`).toBeLessThan(0.1);
  }
});

test('with WebAssembly switched off, the error says so', async () => {
  const script = `import { satisfies } from 'semsieve'; satisfies('1.0.0', '1');`;
  const { stderr } = await runScript(script, { env: { NODE_OPTIONS: '--jitless' } });
  expect(stderr).toContain('semsieve needs WebAssembly');
});

test('the functions on sets need no WebAssembly', async () => {
  const code = await bundle(
    `import { subset, union } from 'semsieve'; console.log(subset('^1.2', '^1'), union(['^1', '^2']));`,
  );
  expect(code).not.toContain('WebAssembly');
  expect((await runScript(code)).stdout).toBe('true >=1.0.0 <3.0.0\n');
});

test('under Node, both entries share their classes', async () => {
  const script = `import { compileRange, Registry } from 'semsieve';
    import { filterDump, readRegistry } from 'semsieve/node';
    const dump = 'examples/data/registry.ndjson';
    for await (const rows of filterDump(dump, compileRange('*'))) console.log(rows.length > 0);
    const registry = await readRegistry(dump);
    console.log(registry instanceof Registry);`;
  expect((await runScript(script)).stdout).toBe('true\ntrue\n');
});

test('under Node, `semsieve` loads one file besides its entry', () => {
  const importsOf = (file) =>
    Array.from(
      readFileSync(`dist/bundled/${file}`, 'utf8').matchAll(/(?:from|import)\s*"\.\/(.+?)"/g),
      ([, name]) => name,
    );
  expect(importsOf('index.js').map(importsOf)).toEqual([[]]);
});
