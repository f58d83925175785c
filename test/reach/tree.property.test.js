import fc from 'fast-check';
import { tree } from 'semsieve/node';
import { expect, test } from 'vitest';
import { MANAGERS } from '../../dist/managers/all.js';
import { compileAdvisory } from '../../dist/npm/advisory.js';
import { MomentAnswer } from '../../dist/reach/answers.js';
import { Graph } from '../../dist/reach/graph.js';
import { checkQuestion } from '../../dist/reach/question.js';
import { Trees } from '../../dist/reach/trees.js';
import { label, ndjson } from '../support/dumps.js';
import { holds } from '../support/property.js';
import { edgesOf } from '../support/reach-oracle.js';
import { advisories, documents, moment, registryOf } from '../support/registries.js';
import { openRegistry, oracleTree } from '../support/tree-oracle.js';

const PICKS = ['highest', 'lowest', 'npm', 'any'];
const flags = fc.record({
  before: fc.option(moment, { nil: undefined, freq: 2 }),
  omit: fc.constantFrom([], ['peer']),
});
const request = fc.tuple(fc.constantFrom('ink', 'pen'), fc.constantFrom('*', '^1', '>=1.1.0-0', 'latest'));

/** A root that cannot be installed has no rows. */
async function rowsOf(root, list, options) {
  const rows = [];
  try {
    for await (const batch of tree(root, Buffer.from(ndjson(list)), { ...options, onWarning() {} }))
      rows.push(...batch);
  } catch (error) {
    expect(error.message).toContain('cannot be installed');
    return [];
  }
  expect(rows).not.toEqual([]);
  return rows;
}

test('every pick gives the rows and paths of the oracle, with versions denied or not', async () => {
  let lostByNeed = 0;
  const check = async (list, root, options, denied) => {
    for (const pick of PICKS) {
      const answers = [];
      for (const deny of [undefined, denied]) {
        answers.push(await rowsOf(root.join('@'), list, { ...options, pick, deny }));
        expect(answers.at(-1)).toEqual(oracleTree(list, root, { ...options, pick, deny }));
      }
      const isGone = (row) => !answers[1].some((each) => label(each) === label(row));
      lostByNeed += answers[0].filter(
        (row) => row.depth === 0 && isGone(row) && denied.every(({ name }) => name !== row.name),
      ).length;
    }
  };
  await holds(60, fc.asyncProperty(documents, request, flags, advisories, check));
  expect(lostByNeed).toBeGreaterThan(0);
});

test("a release is in another's tree exactly when reach lists the other, at the same depth", async () => {
  let deep = 0;
  const check = async (list, options, pick) => {
    const registry = await registryOf(list);
    const graph = new Graph(registry.columns, undefined, checkQuestion({ ...options, pick }));
    const trees = new Trees(graph);
    const { releases } = openRegistry(list, options);
    const plain = releases.filter(({ version }) => !/^1\.[14]\.0(?:\+|$)/.test(version));
    const forwards = plain.flatMap((root) =>
      [...trees.walk({ edges: [{ name: root.name, spec: root.version }], isBare: true }).branches.values()]
        .map(({ row, depth }) => [label(root), graph.releases.labelOf(row), depth - 1])
        .filter(([, to, depth]) => depth > 0 && plain.some((each) => label(each) === to)),
    );
    const backwards = plain.flatMap((target) =>
      [...registry.reach(label(target), { ...options, pick })]
        .filter((row) => plain.some((each) => label(each) === label(row)))
        .map((row) => [label(row), label(target), row.depth]),
    );
    expect(forwards.sort()).toEqual(backwards.sort());
    deep += forwards.filter(([, , depth]) => depth > 1).length;
  };
  await holds(40, fc.asyncProperty(documents, flags, fc.constantFrom(...PICKS), check));
  expect(deep).toBeGreaterThan(20);
});

const NAMES = ['ink', 'pen', '@desk/easel', 'nib', 'pad'];
const selector = fc.record({
  name: fc.constantFrom(...NAMES),
  range: fc.constantFrom(undefined, undefined, undefined, '^1', '>=2'),
});
const override = fc.record({
  parents: fc.array(fc.oneof({ weight: 5, arbitrary: selector }, fc.constant({ name: '**' })), {
    maxLength: 2,
  }),
  target: selector,
  spec: fc.constantFrom('^1', '<1.2', '>=2', 'npm:pen@*'),
});
const MAX_DEPTH = 5;

test('overrides apply as the package manager says for each whole chain of parents, in tree and reach alike', async () => {
  let changed = 0;
  const check = async (list, overrides) => {
    const options = { omit: ['peer'] };
    const { columns } = await registryOf(list);
    const { take } = openRegistry(list, options);
    const edges = list.slice(0, 3).map(({ name }) => ({ name, spec: '*' }));
    const question = checkQuestion(options);
    const graph = new Graph(columns, undefined, question);
    const depthsOf = (root) =>
      new Map(
        [...new Trees(graph).walk(root).branches.values()]
          .filter(({ depth }) => depth <= MAX_DEPTH)
          .map(({ row, depth }) => [graph.releases.labelOf(row), depth]),
      );
    for (const manager of Object.values(MANAGERS)) {
      const top = [{ name: 'app', version: '1.0.0' }];
      const expected = new Map();
      const queue = [[top, edges.map(({ name, spec }) => [name, spec])]];
      for (const [chain, declared] of queue) {
        for (const [name, spec] of chain.length > MAX_DEPTH ? [] : declared) {
          const found = manager.findOverride(overrides, chain, {
            name,
            spec,
            pick: take(name, spec)[0]?.version,
          });
          for (const release of take(name, found?.spec ?? spec)) {
            if (!expected.has(label(release))) expected.set(label(release), chain.length);
            queue.push([
              [...chain, { ...release, asked: { name, spec } }],
              edgesOf(release.manifest, options),
            ]);
          }
        }
      }
      const project = { name: 'app', version: '1.0.0', edges, rules: { manager, overrides, chain: top } };
      expect([manager.name, depthsOf(project)]).toEqual([manager.name, expected]);
      const plain = depthsOf({ edges });
      for (const [release, depth] of expected) {
        if (plain.has(release) || /@1\.[14]\.0/.test(release)) continue;
        const [name, range] = release.split(/(?<=.)@/);
        const answer = new MomentAnswer(
          new Graph(columns, [compileAdvisory({ id: 'A', name, range })], question),
          [project],
        );
        expect(Array.from(answer.rows(), (row) => answer.depthOf(row))).toEqual([depth]);
        changed++;
      }
    }
  };
  await holds(80, fc.asyncProperty(documents, fc.array(override, { minLength: 1, maxLength: 6 }), check));
  expect(changed).toBeGreaterThan(20);
});
