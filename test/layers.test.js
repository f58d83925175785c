import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import * as main from 'semsieve';
import * as node from 'semsieve/node';
import { expect, test } from 'vitest';

const LAYERS = [...readFileSync('docs/architecture.md', 'utf8').matchAll(/^\| `src\/(\w+)\/`/gm)].map(
  ([, layer]) => layer,
);

const imports = readdirSync('src', { recursive: true })
  .filter((file) => file.endsWith('.ts') && file.includes(sep))
  .flatMap((file) =>
    [...readFileSync(join('src', file), 'utf8').matchAll(/(?:from |import\()'(.*?)'/g)].map(([, target]) => ({
      file,
      target,
    })),
  );

const depthOf = (path) => LAYERS.indexOf(path.split(sep)[0]);

test('imports point down the layers of the architecture page', () => {
  expect(imports.filter(({ file }) => depthOf(file) < 0)).toEqual([]);
  const local = imports.filter(({ target }) => target.startsWith('.'));
  expect(local.length).toBeGreaterThan(100);
  expect(local.filter(({ file, target }) => depthOf(join(dirname(file), target)) < depthOf(file))).toEqual(
    [],
  );
});

/** A circle in a graph that is given as a map from each node to those that it imports, or undefined. */
function findCircle(graph) {
  const done = new Set();
  function visit(node, trail) {
    if (trail.includes(node)) return [...trail.slice(trail.indexOf(node)), node];
    if (done.has(node)) return undefined;
    done.add(node);
    return [...(graph.get(node) ?? [])].map((next) => visit(next, [...trail, node])).find(Boolean);
  }
  return [...graph.keys()].map((node) => visit(node, [])).find(Boolean);
}

test('within a folder, no files and subfolders import each other in a circle', () => {
  expect(findCircle(new Map(Object.entries({ a: ['b'], b: ['c'], c: ['b'] })))).toEqual(['b', 'c', 'b']);
  // An import counts between the two entries of the folder in which the paths part.
  const graph = new Map();
  for (const { file, target } of imports.filter(({ target }) => target.startsWith('.'))) {
    const paths = [file, join(dirname(file), target).replace(/\.js$/, '.ts')].map((path) => path.split(sep));
    const depth = paths[0].findIndex((name, index) => name !== paths[1][index]);
    const [from, to] = paths.map((path) => path.slice(0, depth + 1).join('/'));
    graph.set(from, (graph.get(from) ?? new Set()).add(to));
  }
  expect(findCircle(graph)).toBeUndefined();
});

test('the layers of the main entry import nothing but the loader', () => {
  const outside = imports.filter(
    ({ file, target }) => depthOf(file) > LAYERS.indexOf('source') && !target.startsWith('.'),
  );
  expect(outside.map(({ target }) => target)).toEqual(['@assemblyscript/loader']);
});

test('no code outside src/kernel knows an offset, a code or a pointer', () => {
  const isOutside = (file) => !file.startsWith(`kernel${sep}`);
  const inner = /kernel\/(?:generated\/|(?:fields|pointer|kernel|row-kernel|scratch)\.js)/;
  expect(imports.filter(({ file, target }) => isOutside(file) && inner.test(target))).toEqual([]);
  const touching = [...new Set(imports.map(({ file }) => file))].filter((file) =>
    /\.wasm\.|kernel\.(?:bytes|words|allocate)|\.pointer\b/.test(readFileSync(join('src', file), 'utf8')),
  );
  expect(touching.length).toBeGreaterThan(5);
  expect(touching.filter(isOutside)).toEqual([]);
});

test('the pipeline knows no job by name', () => {
  for (const file of readdirSync('src/pipeline')) {
    expect(readFileSync(join('src/pipeline', file), 'utf8'), file).not.toMatch(
      /'(?:filter|affected|resolve|dependents|collect|reach)'/,
    );
  }
});

test('only the contract is exported', () => {
  const classes = [
    'Range',
    'RangeMap',
    'RangeSyntaxError',
    'RangeTable',
    'Registry',
    'Selection',
    'VersionTable',
  ];
  const likeSemver = [
    'compare',
    'maxSatisfying',
    'minSatisfying',
    'satisfies',
    'sort',
    'valid',
    'validRange',
  ];
  expect(Object.keys(main).sort()).toEqual(
    [
      ...classes,
      ...likeSemver,
      'compileRange',
      'explain',
      'filter',
      'difference',
      'intersection',
      'intersects',
      'minVersion',
      'subset',
      'union',
    ].sort(),
  );
  expect(Object.keys(node).sort()).toEqual([
    'DumpError',
    'affected',
    'audit',
    'dependents',
    'fetchIndex',
    'filterDump',
    'planFixes',
    'reach',
    'readAdvisories',
    'readRegistry',
    'resolve',
    'saveIndex',
    'tree',
  ]);
});
