// What fails --strict as a file fails it on every route: in a folder, through an index, and for every command.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FORMS, manifestOf } from '../support/inventories.js';
import { packageSets } from '../support/inventory-reader.js';
import { semsieve } from '../support/process.js';
import { holds } from '../support/property.js';
import { treeWriter } from '../support/tree.js';

const treeOf = treeWriter();
const GOOD = '{"name":"wax","versions":{"1.0.0":{"dependencies":{"nib":"^1"}}}}\n';
const FORMS_IN_FOLDERS = Object.values(FORMS).filter(({ file }) => file);

const damagedProjects = fc
  .tuple(
    fc.constantFrom(...FORMS_IN_FOLDERS),
    packageSets,
    fc.nat(),
    fc.constantFrom('cut', 'entry', 'manifest'),
  )
  .map(([{ file, write }, packages, place, damage]) => {
    const text = write(damage === 'entry' ? packages.toSpliced(place % packages.length, 1) : packages);
    const content = damage === 'cut' ? text.slice(0, text.indexOf('\n', place % text.length) + 1) : text;
    const manifest = manifestOf(packages);
    if (damage === 'manifest')
      manifest.dependencies = { ...manifest.dependencies, [packages[0].folder]: '^99' };
    return { [`in/${file}`]: content, 'in/package.json': manifest };
  });

const BAD_DUMPS = [
  '',
  'nib@1.0.0\npen@1.4\n',
  'pen,1.4.0\nname,version,notes\nnib,1.0.0,\n',
  'Package,Version,Installed Version\npen,1.0.0,1.4.0\n',
  `${GOOD}{"name":"pen","dist-tags":{"latest":"1.4.0"}}\n`,
  '{"name":"nib","version":"1.0.0","packages":["pen@1.4.0"]}\n',
];

async function expectNoRoutePasses(files, hasEdges) {
  const [file] = Object.keys(files);
  const cwd = treeOf({ ...files, 'bad.txt': 'pen@9.0.0\n', 'good.ndjson': GOOD });
  const status = async (...args) => (await semsieve(args, { cwd })).status;
  if ((await status('affected', 'bad.txt', file, '--strict')) !== 2) return false;
  const routes = [
    ['affected', 'bad.txt', 'in'],
    ['filter', '*', file],
    ['inspect', file],
    ['index', 'good.ndjson', file, '--to', 'strict.sieve'],
    ['reach', 'nib@1.0.0', 'good.ndjson', file],
    ['resolve', file, '--edges', 'good.ndjson'],
    ...(hasEdges
      ? [
          ['dependents', 'nib@1.0.0', file],
          ['resolve', 'good.ndjson', '--edges', 'in'],
        ]
      : []),
  ];
  // A file that is refused gives no index.
  if ((await status('index', 'good.ndjson', file, '--to', 'a.sieve')) === 0) {
    expect(await status('index', 'a.sieve', 'good.ndjson', '--to', 'b.sieve')).toBe(0);
    routes.push(
      ['affected', 'bad.txt', 'a.sieve'],
      ['filter', '*', 'b.sieve'],
      ['reach', 'nib@1.0.0', 'b.sieve'],
    );
  }
  const statuses = await Promise.all(routes.map((route) => status(...route, '--strict')));
  expect(routes.filter((_, index) => statuses[index] !== 2)).toEqual([]);
  return true;
}

test('a damaged project', () =>
  holds(
    12,
    fc.asyncProperty(damagedProjects, async (files) => fc.pre(await expectNoRoutePasses(files, true))),
  ));

test.each(BAD_DUMPS)('the dump %j', async (content) => {
  expect(await expectNoRoutePasses({ 'in/rows.txt': content }, false)).toBe(true);
});
