// Every question gives the same rows, warnings and failures through the command and the library, on a dump and on
// its index.

import fc from 'fast-check';
import * as library from 'semsieve/node';
import { expect, test } from 'vitest';
import { ndjson } from '../support/dumps.js';
import { linesOf, semsieve, temporaryFolder } from '../support/process.js';
import { holds } from '../support/property.js';
import { documents, moment } from '../support/registries.js';

const folder = temporaryFolder();
const date = moment.map((time) => new Date(time).toISOString());
/** Up to three options at a time, since with many more there would seldom be a row. */
const some = (fields) =>
  fc
    .subarray(Object.entries(fields), { maxLength: Math.min(3, Object.keys(fields).length) })
    .chain((chosen) => fc.record(Object.fromEntries(chosen)));
const yes = fc.constant(true);
const list = (...values) => fc.subarray(values, { minLength: 1 });
const pick = fc.constantFrom('highest', 'lowest', 'npm');
const target = fc.constantFrom('ink@1.1.0', 'ink@^1', 'pen@>=2.0.0-0', 'gone@1.0.0', 'inc@^1');
const STRICTNESS = { strict: yes, failIf: fc.constant('any') };
const EDGES = {
  ...STRICTNESS,
  latest: yes,
  include: list('dev', 'peer', 'optional'),
  with: list('kind', 'time'),
};
const onInvalid = fc.constant('fail');

/** For each command: its function, its first operand if it has one, and its options. */
const QUESTIONS = {
  filter: [
    (range, source, options) => library.filterDump(source, range, options),
    fc.constantFrom('^1', '>=1.1.0-0', '*'),
    some({
      ...STRICTNESS,
      onInvalid,
      includePrerelease: yes,
      loose: yes,
      invert: yes,
      name: list('*n*', '@desk/*'),
      max: yes,
      before: date,
      with: list('time'),
    }),
  ],
  affected: [library.affected, target, some({ ...STRICTNESS, onInvalid })],
  resolve: [
    (_, source, options) => library.resolve(source, options),
    fc.constant(),
    some({ ...EDGES, onInvalid, pick, before: date }),
  ],
  dependents: [library.dependents, target, some({ ...EDGES, invert: yes })],
  reach: [
    library.reach,
    target,
    some({
      ...STRICTNESS,
      onInvalid,
      pick: fc.constantFrom('highest', 'any'),
      before: date,
      since: date,
      latest: yes,
      omit: list('peer'),
      with: list('time'),
    }),
  ],
};

const toFlags = (options) =>
  Object.entries(options).flatMap(([option, value]) => {
    const flag = `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    return value === true ? [flag] : [value].flat().flatMap((each) => [flag, each]);
  });

const camelCase = (text) => text.replace(/[-_](\w)/g, (_, letter) => letter.toUpperCase());

/** An index has no lines, and gives its rows in an order of its own. */
const plainly = (messages) =>
  messages
    .flatMap((message) => message.split('\n'))
    .map((line) => line.replace(/\S*data\.(?:ndjson|sieve)(?::\d+)?/, 'FILE').trim())
    .sort();

function outcomeOf(rows, warnings, errors) {
  // Rows that come before a failure are not the whole answer.
  return { rows: errors.length > 0 ? [] : rows.sort(), warnings: plainly(warnings), errors: plainly(errors) };
}

async function askCommand(name, operand, source, options) {
  const { status, stdout, stderr } = await semsieve([
    name,
    ...(operand ? [operand] : []),
    source,
    '-o',
    'ndjson',
    ...toFlags(options),
  ]);
  const messages = stderr
    .replace(/^Try 'semsieve.*\n/m, '')
    .replace(/(?<=[\s(])--([a-z-]+)/g, (_, flag) => `\`${camelCase(flag)}\``)
    .split(/^semsieve: /m)
    .slice(1)
    .map((message) => message.trimEnd());
  const errors = messages.filter((message) => !message.startsWith('warning: '));
  expect(status === 2).toBe(errors.length > 0);
  const warnings = messages.flatMap((message) => /^warning: (.*)/s.exec(message)?.[1] ?? []);
  return outcomeOf(
    linesOf(stdout).map((line) => line.replace('dependent_version', camelCase)),
    warnings,
    errors,
  );
}

async function askLibrary(ask, operand, source, options) {
  const [rows, warnings, errors] = [[], [], []];
  try {
    for await (const batch of ask(operand, source, {
      ...options,
      onWarning: (message) => warnings.push(message),
    }))
      rows.push(...batch.map((row) => JSON.stringify(row)));
  } catch (error) {
    errors.push(error.message);
  }
  return outcomeOf(rows, warnings, errors);
}

const BAD_ROW = { name: 'ink', versions: { soon: {} } };
const withBadRow = ([first, ...rest]) => [
  { ...first, versions: { ...first.versions, ...BAD_ROW.versions } },
  ...rest,
];
const dumps = fc.tuple(documents, fc.boolean()).map(([all, isBad]) => (isBad ? withBadRow(all) : all));

test.each(Object.entries(QUESTIONS))('%s', async (name, [ask, operands, optionSets]) => {
  let answered = 0;
  await holds(
    12,
    fc.asyncProperty(dumps, operands, optionSets, async (all, operand, options) => {
      const dump = folder.write(`${name}/data.ndjson`, ndjson(all));
      const index = dump.replace(/ndjson$/, 'sieve');
      await library.saveIndex(dump, index, { onWarning() {} });
      const expected = await askLibrary(ask, operand, dump, options);
      expect(await askLibrary(ask, operand, index, options), 'the library on the index').toEqual(expected);
      for (const source of [dump, index])
        expect(await askCommand(name, operand, source, options), source).toEqual(expected);
      answered += expected.rows.length;
    }),
  );
  expect(answered).toBeGreaterThan(0);
});
