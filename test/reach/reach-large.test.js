// Histories that are too long for the registries of reach.property.test.js: wide ranges, many periods, deep chains.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { label } from '../support/dumps.js';
import { holds } from '../support/property.js';
import { registryOf } from '../support/registries.js';

const BAD = { bad: '1.0.0' };
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** A release is [version, milliseconds, dependencies]. */
const published = (name, releases) => ({
  name,
  versions: Object.fromEntries(releases.map(([version, , dependencies]) => [version, { dependencies }])),
  time: Object.fromEntries(releases.map(([version, time]) => [version, new Date(time).toISOString()])),
});
const only = (name, dependencies) => published(name, [['1.0.0', 0, dependencies]]);
const exposedFor = (name, from, until) =>
  published(name, [
    ['1.0.0', from, BAD],
    ['1.0.1', until],
  ]);

/** Checks the periods against a walk at each moment up to `last`, and returns the number that each release has. */
async function checkPeriods(documents, last, pick) {
  const registry = await registryOf([only('bad'), ...documents]);
  const rows = [...registry.reach('bad@1.0.0', { pick, since: 0 })];
  for (let before = 0; before <= last; before++) {
    const exposed = rows.filter(({ from, until }) => from <= before && before < (until ?? Infinity));
    expect(exposed.map(label)).toEqual(Array.from(registry.reach('bad@1.0.0', { pick, before }), label));
  }
  return (name) => rows.filter((row) => row.name === name).length;
}

test.each([
  ['a chain', {}],
  ['a cycle', { p59: '1' }],
])('%s in which each link adds a period has them all at its end', async (_, closing) => {
  const documents = times(60, (at) => [
    exposedFor(`q${at}`, 2 * at + 1, 2 * at + 2),
    only(`p${at}`, { [`q${at}`]: '1', ...(at > 0 ? { [`p${at - 1}`]: '1' } : closing) }),
  ]);
  const countOf = await checkPeriods(documents.flat(), 121, 'highest');
  expect(countOf('p59')).toBe(60);
});

test('a release has a period from each of its hundreds of edges, and hands them all on', async () => {
  const edges = Object.fromEntries(times(200, (at) => [`q${at}`, '1']));
  const documents = times(200, (at) => exposedFor(`q${at}`, 2 * at + 1, 2 * at + 2));
  documents.push(only('hub', { ...edges, app: '1' }), only('app', { hub: '1' }));
  const countOf = await checkPeriods(documents, 401, 'highest');
  expect(countOf('app')).toBe(200);
});

test('a range has a period from every other one of hundreds of versions, each deeper than the last', async () => {
  const needs = (at) => (at === 0 ? BAD : { lib: `1.${at - 2}.0` });
  const releases = times(400, (at) => [`1.${at}.0`, at + 1, at % 2 ? {} : needs(at)]);
  const countOf = await checkPeriods([published('lib', releases), only('app', { lib: '1' })], 401, 'highest');
  expect(countOf('app')).toBe(200);
});

test('of many builds of one version, a range takes the first that is published so far', async () => {
  const releases = times(40, (at) => [`1.0.0+b${at}`, 40 - at, at % 2 ? {} : BAD]);
  const registry = await registryOf([only('bad'), published('lib', releases), only('app', { lib: '1' })]);
  const rows = [...registry.reach('bad@1.0.0', { since: 0 })].filter(({ name }) => name === 'app');
  expect(rows.map(({ from }) => +from)).toEqual(times(20, (at) => 2 * at + 2));
});

test('a range over any stretch of versions is exposed whenever what it takes is', () => {
  const releases = fc.array(fc.tuple(fc.nat(20), fc.boolean()), { minLength: 70, maxLength: 70 });
  const stretches = fc.array(fc.tuple(fc.nat(69), fc.nat(69)), { minLength: 10, maxLength: 10 });
  const check = async (versions, ranges, since, pick) => {
    const lib = versions.map(([time, isBad], at) => [`1.${at}.0`, time, isBad ? BAD : {}]);
    const apps = ranges.map(([low, more], at) => only(`app${at}`, { lib: `1.${low}.0 - 1.${low + more}.0` }));
    const registry = await registryOf([only('bad'), published('lib', lib), ...apps]);
    const rows = [...registry.reach('bad@1.0.0', { pick, since })];
    for (const [at, [low, more]] of ranges.entries()) {
      const periods = rows.filter(({ name }) => name === `app${at}`);
      for (let moment = since; moment <= 20; moment++) {
        const admitted = versions.slice(low, low + more + 1).filter(([time]) => time <= moment);
        const taken = pick === 'any' ? admitted : admitted.slice(-1);
        expect(periods.some(({ from, until }) => from <= moment && moment < (until ?? Infinity))).toBe(
          taken.some(([, isBad]) => isBad),
        );
      }
    }
  };
  return holds(
    30,
    fc.asyncProperty(releases, stretches, fc.nat(10), fc.constantFrom('highest', 'any'), check),
  );
});
