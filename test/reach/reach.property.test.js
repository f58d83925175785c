import fc from 'fast-check';
import semver from 'semver';
import { expect, test } from 'vitest';
import { compileAdvisory } from '../../dist/npm/advisory.js';
import { MomentAnswer, PeriodAnswer } from '../../dist/reach/answers.js';
import { Graph } from '../../dist/reach/graph.js';
import { checkQuestion } from '../../dist/reach/question.js';
import { label } from '../support/dumps.js';
import { holds } from '../support/property.js';
import { isChainOfPicks, oracleReach } from '../support/reach-oracle.js';
import { advisories, documents, moment, registryOf } from '../support/registries.js';

const compile = (targets) => targets.map((target) => compileAdvisory(target));

const perhaps = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 3 });
const flags = fc.record({
  before: perhaps(moment),
  latest: fc.constantFrom(false, false, true),
  omit: fc.constantFrom([], ['peer']),
});

test('every pick gives the releases and depths of the oracle, by real chains of picks', async () => {
  let deep = 0;
  const check = async (list, targets, options) => {
    const registry = await registryOf(list);
    for (const pick of ['highest', 'lowest', 'npm', 'any']) {
      const oracle = oracleReach(list, targets, { ...options, pick });
      const rows = [...registry.reach(targets, { ...options, pick })];
      expect(rows.map(({ path, ...row }) => row)).toEqual(oracle.rows);
      expect(rows.filter((row) => !isChainOfPicks(row, oracle))).toEqual([]);
      deep += rows.filter(({ depth }) => depth > 2).length;
    }
  };
  await holds(80, fc.asyncProperty(documents, advisories, flags, check));
  expect(deep).toBeGreaterThan(20);
});

test('an advisory about another package never removes a row', async () => {
  let covered = 0;
  const check = async (list, targets, options, pick, index) => {
    const registry = await registryOf(list);
    const { name, versions } = list[index % list.length];
    fc.pre(targets.every((target) => target.name !== name) && Object.keys(versions).length > 0);
    // A removed version that becomes a target is published again, and changes what is picked.
    const added = Object.keys(versions).flatMap((range) =>
      semver.valid(range) ? { id: 'added', name, range } : [],
    );
    const [few, more] = [targets, [...targets, ...added]].map((each) => [
      ...registry.reach(each, { ...options, pick }),
    ]);
    expect(more.map(label)).toEqual(expect.arrayContaining(few.map(label)));
    covered += few.filter((row) => row.name === name).length;
  };
  const picks = fc.constantFrom('highest', 'lowest', 'npm', 'any');
  await holds(200, fc.asyncProperty(documents, advisories, flags, picks, fc.nat(), check));
  expect(covered).toBeGreaterThan(5);
});

test('the periods of `since` are those that `before` gives, moment by moment', async () => {
  let ended = 0;
  const check = async (list, targets, options, since) => {
    const { before = Infinity } = options;
    fc.pre(since <= before);
    const registry = await registryOf(list);
    const times = list.flatMap(({ time }) => Object.values(time).map(Date.parse));
    const moments = [...new Set([since, ...times, ...times.map((time) => time - 1)])]
      .filter((time) => time >= since && time <= before)
      .sort((a, b) => a - b);
    for (const pick of ['highest', 'any']) {
      const expected = [];
      const open = new Map();
      for (const time of moments) {
        const listed = new Set([...registry.reach(targets, { ...options, pick, before: time })].map(label));
        for (const [release, period] of open) {
          if (listed.has(release)) continue;
          period.until = new Date(time);
          open.delete(release);
        }
        for (const release of listed) {
          if (open.has(release)) continue;
          open.set(release, { release, from: new Date(time), until: null });
          expected.push(open.get(release));
        }
      }
      const rows = [...registry.reach(targets, { ...options, pick, since })];
      const byRelease = (a, b) => a.release.localeCompare(b.release);
      const periods = rows.map((row) => ({ release: label(row), from: row.from, until: row.until }));
      expect(periods.sort(byRelease)).toEqual(expected.sort(byRelease));
      ended += rows.filter(({ until }) => until !== null).length;
    }
  };
  await holds(100, fc.asyncProperty(documents, advisories, flags, moment, check));
  expect(ended).toBeGreaterThan(5);
});

// The command alone asks for these two, and a process for each case would be too slow.

const anyPick = fc.constantFrom('highest', 'any');

test('the path that a report gives for a period is a shortest chain of picks at its start', async () => {
  const check = async (list, targets, pick, since) => {
    const graph = new Graph(
      (await registryOf(list)).columns,
      compile(targets),
      checkQuestion({ pick, since }),
    );
    const answer = new PeriodAnswer(graph, undefined, true);
    const oracles = new Map();
    for (const row of answer.rows()) {
      for (const before of answer.periodsOf(row).filter((_, at) => at % 2 === 0)) {
        if (!oracles.has(before)) oracles.set(before, oracleReach(list, targets, { pick, before }));
        const oracle = oracles.get(before);
        const path = answer.pathAt(before, row).map((step) => graph.releases.labelOf(step));
        expect(isChainOfPicks({ ...oracle.rows.find((each) => label(each) === path[0]), path }, oracle)).toBe(
          true,
        );
      }
    }
  };
  await holds(40, fc.asyncProperty(documents, advisories, anyPick, moment, check));
});

test('a project gets the answer that it would get as a package', async () => {
  const check = async (list, targets, pick, time) => {
    const dependencies = Object.assign(
      {},
      ...Object.values(list[1].versions).map((each) => each.dependencies),
    );
    // A package has no copies of its own to meet peers with.
    const omit = ['peer'];
    const edges = Object.entries(dependencies).map(([name, spec]) => ({ name, spec }));
    const projects = [{ name: 'app', version: '1.0.0', edges }];
    const { columns } = await registryOf(list);
    const withApp = await registryOf([...list, { name: 'app', versions: { '1.0.0': { dependencies } } }]);
    const asPackage = (options) =>
      [...withApp.reach(targets, { ...options, omit })].filter(({ name }) => name === 'app');
    const graphOf = (options) => new Graph(columns, compile(targets), checkQuestion({ ...options, omit }));

    const atOnce = new MomentAnswer(graphOf({ pick, before: time }), projects);
    expect(Array.from(atOnce.rows(), (row) => atOnce.depthOf(row))).toEqual(
      asPackage({ pick, before: time }).map(({ depth }) => depth),
    );
    const overTime = new PeriodAnswer(graphOf({ pick, since: time }), projects);
    expect([...overTime.rows()].flatMap((row) => overTime.periodsOf(row))).toEqual(
      asPackage({ pick, since: time }).flatMap(({ from, until }) => [+from, +(until ?? Infinity)]),
    );
  };
  await holds(40, fc.asyncProperty(documents, advisories, anyPick, moment, check));
});
