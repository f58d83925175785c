// Generated versions and ranges. Each case draws on a few numbers and identifiers of its own, so that
// versions land on and next to the bounds of its range far more often than by chance.

import fc from 'fast-check';

const { MAX_SAFE_INTEGER } = Number;

/** Where a number changes class or length in the key, or changes path in the encoder. */
const BOUNDARIES = [
  8,
  10,
  64,
  100,
  1000,
  4096,
  10_000,
  20240115,
  2 ** 25,
  2 ** 26,
  2 ** 31,
  2 ** 32,
  2 ** 52,
  MAX_SAFE_INTEGER,
];

const number = fc.oneof(
  { weight: 6, arbitrary: fc.nat(3) },
  {
    weight: 3,
    arbitrary: fc
      .tuple(fc.constantFrom(...BOUNDARIES), fc.integer({ min: -2, max: 1 }))
      .map(([at, by]) => at + by),
  },
  fc.tuple(fc.nat(52), fc.maxSafeNat()).map(([shift, value]) => Math.floor(value / 2 ** shift)),
);

const wordOf = (characters, maxLength) =>
  fc.string({ unit: fc.constantFrom(...characters), minLength: 1, maxLength });

// No more than 15 digits in a row: beyond 2^53 `semver` rounds, which is a stated difference.
const identifier = fc
  .oneof(
    fc.constantFrom(
      '0',
      '1',
      '2',
      '9',
      '10',
      '01',
      '00',
      'a',
      'b',
      'rc',
      'beta',
      'dev',
      '-',
      'x',
      'v',
      'A',
      '0a',
      '1e3',
      'a9',
      'a10',
    ),
    wordOf('0123456789', 15),
    wordOf('019az-AZ', 20),
    wordOf('01a', 3).map((tail) => `experimental-build${tail}`),
    wordOf('01a', 3).map((tail) => `1234567890123456a${tail}`),
  )
  .filter((text) => !/^\d{16}\d*$/.test(text));

const NOISE = [
  ...'0019.....---++  vv==<>~^*xX|,aZ_',
  '\t',
  '\n',
  '\u00a0',
  '\u2003',
  '\ufeff',
  '\u0085',
  '\u200b',
  'é',
  '\0',
  '||',
  ' - ',
];

/** Inserts, replaces or deletes one character. */
function mutated(text) {
  return fc
    .tuple(text, fc.nat(), fc.nat(1), fc.constantFrom('', ...NOISE))
    .map(([base, place, removed, added]) => {
      const at = place % (base.length + 1);
      return base.slice(0, at) + added + base.slice(at + removed);
    });
}

const joined = (...parts) => fc.tuple(...parts).map((texts) => texts.join(''));
const mostly = (usual, ...rare) => fc.oneof({ weight: 4 * rare.length, arbitrary: usual }, ...rare);
const rarely = (...texts) => mostly(fc.constant(''), fc.constantFrom(...texts));

function spellings(numbers, identifiers) {
  const near = numbers.flatMap((value) => [value, value, value, value + 1, Math.max(value - 1, 0)]);
  const part = fc.constantFrom('0', ...near.map(String));
  const dot = fc.constant('.');
  const triple = fc.oneof(fc.constant(numbers.join('.')), joined(part, dot, part, dot, part));
  const dotted = fc
    .array(fc.constantFrom(...identifiers), { minLength: 1, maxLength: 3 })
    .map((list) => list.join('.'));
  const prerelease = fc.oneof(fc.constant(''), joined(fc.constant('-'), dotted));
  const plain = joined(triple, prerelease);
  const odd = joined(
    rarely('v', '=', 'v=', '= v', ' ', '0', '\u3000'),
    triple,
    mostly(prerelease, dotted, fc.constantFrom('-', '-.a', '4.5')),
    rarely('+b', '+0.x-y', ' ', '\r\n', '\u2028'),
  );
  const wild = fc.oneof(part, part, fc.constantFrom('x', 'X', '*'));
  const partial = fc.oneof(
    wild,
    joined(wild, dot, wild),
    joined(wild, dot, wild, dot, wild, rarely('-a', '+b')),
  );
  const operand = fc.oneof({ weight: 4, arbitrary: plain }, { weight: 2, arbitrary: partial }, odd);
  const operator = fc.constantFrom('', '=', '<', '<=', '>', '>=', '>=', '^', '^', '~', '~>');
  const condition = joined(operator, rarely(' ', '  ', 'v', '='), operand);
  const conditions = fc.array(condition, { minLength: 1, maxLength: 3 }).map((list) => list.join(' '));
  const alternative = mostly(conditions, joined(operand, fc.constant(' - '), operand));
  const range = fc
    .tuple(fc.array(alternative, { minLength: 1, maxLength: 3 }), fc.constantFrom(' || ', '||'))
    .map(([list, bars]) => list.join(bars));
  return {
    version: mostly(plain, odd, mutated(plain), mutated(odd)),
    range: mostly(range, mutated(range), mutated(mutated(range))),
  };
}

/** Draws `build({ version, range })` from spellings that share their numbers and identifiers. */
export function related(build) {
  return fc
    .tuple(fc.tuple(number, number, number), fc.array(identifier, { minLength: 1, maxLength: 4 }))
    .chain(([numbers, identifiers]) => build(spellings(numbers, identifiers)));
}

/** Pieces of range syntax in no order, which reach the odd corners of the grammar. */
export const rangeSoup = fc
  .array(
    fc.constantFrom(
      ...NOISE,
      ' ',
      ' ',
      ' ',
      '1',
      '1.2',
      '1.2.3',
      '1.2.34',
      '0.0.0',
      '>=',
      '>=0.0.0',
      '~>',
      '-0',
      '-dev',
      '+b',
      'foo',
      '.x',
    ),
    { maxLength: 12, size: 'max' },
  )
  .map((pieces) => pieces.join(''));
