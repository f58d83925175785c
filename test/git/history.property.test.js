// `--history` and `--base` against checking out every commit and auditing it.

import fc from 'fast-check';
import { audit } from 'semsieve/node';
import { expect, test } from 'vitest';
import { holds, SCALE } from '../support/property.js';
import { day, git, writeRepository } from '../support/repositories.js';
import { treeWriter } from '../support/tree.js';
import { deleted, project } from './projects.js';

const writeTree = treeWriter();
const QUIET = { allowUnchecked: true, onWarning() {} };
const ADVISORIES = [
  { id: 'A', name: 'pen', range: '<2' },
  { id: 'B', name: 'pen', range: '1.1.0' },
  { id: 'C', name: 'ink', range: '2.0.0' },
];
const FOLDERS = ['', 'apps/web/', 'old site/'];

const releaseOf = (name) =>
  fc
    .tuple(fc.constantFrom('1.0.0', '1.1.0', '2.0.0'), fc.constantFrom('', ' dev'))
    .map(([version, scope]) => `${name}@${version}${scope}`);
const steps = fc.array(
  fc.record({
    kind: fc.constantFrom(
      'lock',
      'lock',
      'lock',
      'scope',
      'merge',
      'merge',
      'revert',
      'rename',
      'delete',
      'other',
    ),
    branch: fc.constantFrom('main', 'main', 'next', 'doomed'),
    other: fc.nat(),
    folders: fc.shuffledSubarray(FOLDERS, { minLength: 2 }),
    form: fc.constantFrom('npm 3', 'Yarn classic', 'pnpm 9'),
    releases: fc
      .tuple(releaseOf('pen'), releaseOf('ink'))
      .chain((both) => fc.subarray(both, { minLength: 1 })),
    // Clocks are not always right, so a commit may be older than its parent.
    skew: fc.constantFrom(0, 0, 0, -3),
    isTagged: fc.nat(7).map((number) => number === 0),
  }),
  { minLength: 4, maxLength: 14, size: 'max' },
);

/** A state has each folder's form and releases. */
function applyStep({ kind, folders: [folder, to], form, releases }, state, other) {
  const [from = folder] = Object.keys(state);
  const { [from]: moved, ...rest } = state;
  const flip = (release) => (release.endsWith(' dev') ? release.slice(0, -4) : `${release} dev`);
  if (kind === 'lock' || !moved)
    return { ...state, [folder]: { form: state[folder]?.form ?? form, releases } };
  if (kind === 'scope') return { ...state, [from]: { ...moved, releases: moved.releases.map(flip) } };
  if (kind === 'merge') return form === 'npm 3' ? { ...state, ...other } : { ...other, ...state };
  return { revert: other, rename: { ...rest, [to]: moved }, delete: rest, other: state }[kind];
}

const filesOf = (state) =>
  Object.assign(
    {},
    ...Object.entries(state).map(([folder, { form, releases }]) => project(releases, { form, folder })),
  );

function generate(chosen) {
  const [commits, tips] = [[], {}];
  for (const [place, step] of chosen.entries()) {
    const { branch, kind } = step;
    const other = place > 0 ? step.other % place : undefined;
    const parent = tips[branch] ?? other;
    const before = commits[parent]?.state ?? {};
    const state = applyStep(step, before, commits[other]?.state);
    const parents = [...new Set([parent ?? [], kind === 'merge' ? (other ?? []) : []].flat())];
    const files = { ...deleted(filesOf(before)), ...filesOf(state), 'notes.txt': `step ${place}\n` };
    commits.push({ branch, parents, state, files, time: day(10 + place + step.skew) });
    tips[branch] = place;
  }
  const root = writeTree({});
  const ids = writeRepository(root, commits);
  const tagged = [...chosen.keys()].filter((place) => chosen[place].isTagged);
  for (const place of tagged) git(root, ['tag', '--annotate', '--message=Release', `v${place}`, ids[place]]);
  git(root, ['update-ref', '-d', 'refs/heads/doomed']);
  delete tips.doomed;
  return { root, commits, ids, tips, tagged };
}

async function auditCheckout({ root, ids, commits }, place, options) {
  git(root, ['checkout', '--quiet', '--force', '--detach', ids[place]]);
  return Object.keys(commits[place].state).length > 0
    ? audit(ADVISORIES, root, { ...QUIET, ...options })
    : [];
}

const keyOf = ({ file, id, name, version }) => [file, id, name, version].join(' ');
const sorted = (rows) => rows.toSorted((a, b) => (keyOf(a) + a.commit).localeCompare(keyOf(b) + b.commit));

async function findByCheckouts(repository, options) {
  const { commits, ids, tips, tagged } = repository;
  const ancestors = [];
  for (const [place, { parents }] of commits.entries())
    ancestors.push(new Set([place, ...parents.flatMap((parent) => [...ancestors[parent]])]));
  const reached = [...new Set([...Object.values(tips), ...tagged].flatMap((tip) => [...ancestors[tip]]))];
  const found = [];
  for (const place of reached) found[place] = await auditCheckout(repository, place, options);
  return reached.flatMap((place) =>
    found[place].flatMap((finding) => {
      const has = (each) => found[each].some((other) => keyOf(other) === keyOf(finding));
      if (commits[place].parents.some(has)) return [];
      const { file, id, severity, name, version, scope, path } = finding;
      const without = reached.filter((each) => ancestors[each].has(place) && !has(each));
      const [until = null] = without.map((each) => commits[each].time).sort();
      const branches = Object.keys(tips).filter(
        (branch) => ancestors[tips[branch]].has(place) && has(tips[branch]),
      );
      const times = { from: commits[place].time, until };
      return {
        file,
        id,
        severity,
        name,
        version,
        scope,
        path,
        commit: ids[place],
        ...times,
        branches: branches.sort(),
      };
    }),
  );
}

test('the history is what auditing every commit shows', { timeout: 120_000 * SCALE }, async () => {
  let rows = 0;
  await holds(
    25,
    fc.asyncProperty(steps, fc.constantFrom({}, { omit: 'dev' }), async (chosen, options) => {
      const repository = generate(chosen);
      const found = await audit(ADVISORIES, repository.root, { ...QUIET, ...options, history: true });
      expect(sorted(found)).toEqual(sorted(await findByCheckouts(repository, options)));
      rows += found.length;
    }),
  );
  expect(rows).toBeGreaterThan(50);
});

test('what is new since a base is what auditing both commits shows', {
  timeout: 120_000 * SCALE,
}, async () => {
  await holds(
    15,
    fc.asyncProperty(steps, fc.nat(), async (chosen, number) => {
      const repository = generate(chosen);
      const { commits, ids, root } = repository;
      const [base, head] = [number % commits.length, commits.length - 1];
      const listLockfiles = (place) => Object.keys(filesOf(commits[place].state));
      // Whether a file was renamed is a matter of likeness, and has tests of its own.
      const mayBeRenamed = ({ file }) =>
        !listLockfiles(base).includes(file.slice(root.length + 1)) &&
        listLockfiles(base).some((path) => !listLockfiles(head).includes(path));
      const before = await auditCheckout(repository, base);
      const isOld = ({ file, id, name, scope }) =>
        before.some(
          (old) =>
            old.file === file &&
            old.id === id &&
            old.name === name &&
            (old.scope === 'prod' || scope === 'dev'),
        );
      const expected = (await auditCheckout(repository, head)).filter(
        (each) => !isOld(each) && !mayBeRenamed(each),
      );
      const found = await auditCheckout(repository, head, { base: ids[base] });
      expect(found.filter((each) => !mayBeRenamed(each))).toEqual(expected);
    }),
  );
});
