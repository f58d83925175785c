import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { readOpening } from '../../dist/dumps/format.js';
import { visitReleases } from '../../dist/projects/graph.js';
import { PROJECT_FORMATS, readProject } from '../../dist/projects/read.js';
import { label } from './dumps.js';

export const shopFile = (name) => readFileSync(`test/fixtures/shop/${name}`, 'utf8');

/** What the project of those fixtures installs. */
export const SHOP = [
  '@desk/blotter@2.1.0',
  '@desk/ruler@0.3.0',
  'ink_well@3.0.1',
  'nib@1.0.0',
  'nib@2.1.0',
  'quill-pen@1.4.0',
  'quill-pen@2.0.0-rc.1',
  'sand@1.1.0',
  'satchel@1.0.0',
  'strap@1.0.0',
  'wax@1.0.0',
];

export const formatOf = (text) => {
  const opening = readOpening(Buffer.from(text).subarray(0, 2 ** 16));
  return PROJECT_FORMATS.find(({ detect }) => detect(opening));
};

/** The packages of a text or of a value as JSON, in the file's order, and what was said of them. */
export async function inventoryOf(content, format) {
  const text = typeof content === 'string' ? content : `${JSON.stringify(content, null, 2)}\n`;
  const { graph, others, gaps } = await readProject(format ?? formatOf(text), text);
  const labels = [];
  visitReleases(graph, (release) => labels.push(label(release)));
  return { labels, others, notices: gaps.map(({ reason }) => reason) };
}

/** A notice fails the test. */
export async function installedBy(content) {
  const { labels, notices } = await inventoryOf(content);
  if (notices.length > 0) throw new Error(notices[0]);
  return labels;
}

const name = fc
  .tuple(
    fc.constantFrom('', '', '@desk/', '@a.b_c/'),
    fc.constantFrom('nib', 'ink_well', 'pen-2', 'a', 'Z', '3d', 'true-grit', 'x.js', 'version', 'packages'),
  )
  .map((parts) => parts.join(''));
const version = fc.constantFrom('1.0.0', '1.4.0', '0.0.1', '10.20.30', '2.0.0-rc.1', '3.0.0-a-1.0.0');

/** Packages for the writers of inventories.js. A name that comes again is installed under an alias. */
export const packageSets = fc
  .uniqueArray(
    fc.record({ name, version, hasAlias: fc.nat(5), needs: fc.uniqueArray(fc.nat(6), { maxLength: 3 }) }),
    {
      selector: label,
      minLength: 1,
      maxLength: 8,
      size: 'max',
    },
  )
  .map((drawn) => {
    const packages = drawn.map(({ name, version, hasAlias }, index) => {
      const isFirst = drawn.findIndex((each) => each.name === name) === index;
      return { name, version, folder: isFirst && hasAlias > 0 ? name : `other-${index}` };
    });
    for (const [index, { needs }] of drawn.entries())
      packages[index].needs = needs.flatMap((step) => packages[index + 1 + step] ?? []);
    return packages;
  });
