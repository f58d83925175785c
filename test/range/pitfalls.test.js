// Kinds of fault that users have met in other implementations of npm's ranges.

import { test } from 'vitest';
import { expectRange, expectVerdict } from '../support/oracle.js';

const LOOSE = { loose: true };
const PRERELEASES = { includePrerelease: true };

test('an all-zero tilde is not every version', () => {
  expectRange('~0.0.0').accepts('0.0.6').rejects('0.1.0', '6.0.0');
});

test('an audit range covers prereleases', () => {
  expectRange('<6.3.0', { ...LOOSE, ...PRERELEASES }).accepts('6.2.0-next.4', '6.3.0-next.0');
});

test('build metadata may follow any partial version', () => {
  for (const range of ['6+ci', '6.x+ci', '6.3+ci', '^6+ci', '6+ci - 6.4+ci'])
    expectRange(range).accepts('6.3.1').rejects('7.0.0');
});

test('a caret shuts out prereleases of the next major', () => {
  expectRange('^6.3.1', PRERELEASES).rejects('7.0.0-0', '7.0.0-next');
});

test('a caret may stand on a -0 prerelease', () => {
  expectRange('^6.3.1-0').accepts('6.3.1-0', '6.3.1-next', '6.4.0');
});

test('a caret on a whole 0.x version shuts out its own prereleases', () => {
  expectRange('^0.7.2', PRERELEASES).accepts('0.7.3-next').rejects('0.7.2-next');
});

test('a caret on a wildcard major is any version', () => {
  expectRange('^x').means('*').accepts('6.3.1');
});

test('a derived upper bound ends in -0', () => {
  expectRange('~6.3').means('>=6.3.0 <6.4.0-0');
  expectRange('<6.4 >=6.4.0-a').rejects('6.4.0-b');
});

test('an exact prerelease matches no other', () => {
  expectRange('6.3.1-next.2').accepts('6.3.1-next.2').rejects('6.3.1-next.20', '6.3.1-next', '6.3.1');
});

test('a prerelease bound with no upper end covers later releases', () => {
  expectRange('>=6.0.0-next.1', PRERELEASES).accepts('6.0.0', '8.2.0');
});

test('greater than a partial version bumps its last part', () => {
  expectRange('>6.3').accepts('6.4.0').rejects('6.3.99');
  expectRange('>6').accepts('7.0.0').rejects('6.99.0');
});

test('a hyphen inside build metadata starts no prerelease', () => {
  expectRange('^6.0.0').accepts('6.3.1+linux-arm');
  expectRange('6.3.1+linux-arm').means('6.3.1');
});

test('a hyphen range may end in a partial version', () => {
  expectRange('6.3.1 - 7').accepts('7.99.0').rejects('8.0.0');
});

test('a hyphen range may have wildcards, but needs both ends', () => {
  expectRange('x - 6.x').means('<7.0.0-0');
  expectRange('- 6').isInvalid();
});

test('a hyphen without spaces starts a prerelease', () => {
  expectRange('6.3.1-7.0.0').accepts('6.3.1-7.0.0').rejects('6.5.0');
});

test('includePrerelease moves the lower end of a hyphen range', () => {
  expectRange('6.3.1 - 7.0.0', PRERELEASES).accepts('6.3.1-next').rejects('6.3.0');
});

test('leading zeros are for loose mode only', () => {
  expectRange('^6.03.1').isInvalid();
  expectRange('^6.03.1', LOOSE).accepts('06.3.01');
});

test('less than a prerelease shuts out later ones', () => {
  expectRange('<6.3.1-beta').accepts('6.3.1-alpha').rejects('6.3.1-next');
});

test('a doubled equals sign beside a junk alternative stays exact', () => {
  expectRange('==6.3.1 || stable', LOOSE).accepts('6.3.1').rejects('6.3.2');
});

test('numeric identifiers above 2^53 compare exactly, unlike in semver', () => {
  expectVerdict('6.3.1-18014398509481985', '>6.3.1-18014398509481984', {}, true);
  expectVerdict('6.3.1-18014398509481985', '6.3.1-18014398509481984', {}, false);
  expectVerdict(`6.3.1-1${'0'.repeat(40)}`, `>6.3.1-${'9'.repeat(40)}`, {}, true);
  expectVerdict('6.3.1-18014398509481985', '6.3.1-0018014398509481985', LOOSE, true);
});

test('a junk alternative spoils the range only in strict mode', () => {
  expectRange('^6 || nightly').isInvalid();
  expectRange('^6 || nightly', LOOSE).accepts('6.3.1').rejects('7.0.0');
});

test('an operator before a caret is dropped in loose mode', () => {
  expectRange('>= ^6.3.1').isInvalid();
  expectRange('>= ^6.3.1', LOOSE).accepts('6.4.0').rejects('7.0.0');
});

test('at most a partial version covers all of it', () => {
  expectRange('<=6.3').accepts('6.3.99').rejects('6.4.0');
});

test('a prerelease between two alternatives is in neither', () => {
  expectRange('<6.3.1-b || >6.3.1-b').accepts('6.3.1-a', '6.3.1-c').rejects('6.3.1-b');
});

test('very long build metadata leaves no trace', () => {
  expectRange(`6.3.1+${'7'.repeat(600)}`).means('6.3.1');
});

test('two prerelease bounds may be on one triple', () => {
  expectRange('>6.3.1-a <6.3.1-c').accepts('6.3.1-b').rejects('6.3.1-c', '6.3.1');
});

test('operators may be followed by spaces in every alternative', () => {
  expectRange('>= 4.1 < 5 || >= 6.3 < 7').accepts('4.2.0', '6.3.1').rejects('5.0.0', '7.0.0');
});

test('an x-range takes its own prereleases under includePrerelease', () => {
  expectRange('6.x', PRERELEASES).accepts('6.0.0-0').rejects('7.0.0-0', '5.99.99');
});
