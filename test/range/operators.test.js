import { test } from 'vitest';
import { expectRange } from '../support/oracle.js';

const LOOSE = { loose: true };
const PRERELEASES = { includePrerelease: true };
const MAX = Number.MAX_SAFE_INTEGER;

test('an exact version ignores its prefix and build metadata', () => {
  expectRange('=v3.1.4+abc')
    .means('3.1.4')
    .accepts('3.1.4', 'v3.1.4+x', ' 3.1.4 ')
    .rejects('3.1.5', '3.1.4-0', '=3.1.4');
});

test('comparators include or exclude their bound', () => {
  expectRange('>3.1.4 <=3.2.0').accepts('3.1.5', '3.2.0').rejects('3.1.4', '3.2.1');
  expectRange('>=3.1.4 <3.2.0').accepts('3.1.4', '3.1.4000').rejects('3.1.3', '3.2.0');
});

test('a caret holds the first number that is not zero', () => {
  expectRange('^3.1.4').accepts('3.1.4', '3.99.0').rejects('3.1.3', '4.0.0');
  expectRange('^0.4.2').accepts('0.4.2', '0.4.9').rejects('0.4.1', '0.5.0', '0.5.0-rc.1');
  expectRange('^0.0.7').accepts('0.0.7').rejects('0.0.8');
  expectRange('^0.0').means('<0.1.0-0');
});

test('a tilde holds the minor if there is one', () => {
  expectRange('~3.1.4').accepts('3.1.9').rejects('3.2.0');
  expectRange('~> 3').accepts('3.9.0').rejects('4.0.0');
});

test('a prerelease needs its own alternative to name its triple', () => {
  expectRange('>=3.1.4-beta.2')
    .accepts('3.1.4-beta.10', '3.1.4', '5.0.0')
    .rejects('3.1.4-beta.1', '3.1.5-beta.3');
  expectRange('3.1.4-a || ^3.0.0').accepts('3.1.4-a').rejects('3.1.4-b');
  expectRange('^3.0.0', PRERELEASES).accepts('3.1.4-b').rejects('3.0.0-b', '4.0.0-0');
});

test('an alternative that takes any version replaces the others', () => {
  expectRange('3.1.4-a || *').means('*').rejects('3.1.4-a');
  expectRange('3.1.4-a || >=v0.0.0').accepts('3.1.4-a');
});

test('prerelease numbers sort below text, by value, and shorter lists sort lower', () => {
  expectRange('>0.0.0-9')
    .accepts('0.0.0-10', '0.0.0--', '0.0.0-0a', '0.0.0-9.0')
    .rejects('0.0.0-9+b', '0.0.0-8.z');
  expectRange('<0.0.0-a9').accepts('0.0.0-a10', '0.0.0-Z', '0.0.0-a.z').rejects('0.0.0-a9.0', '0.0.0-a9-');
});

test('numbers that the key cuts short are still exact', () => {
  expectRange('>1.0.20240115 <=1.0.20240117')
    .accepts('1.0.20240116', '1.0.20240117')
    .rejects('1.0.20240115', '1.0.20240118');
  expectRange(`>=${MAX}.${MAX}.${MAX}`)
    .accepts(`${MAX}.${MAX}.${MAX}`)
    .rejects(`${MAX}.${MAX}.${MAX - 1}`, `${MAX + 1}.0.0`);
  expectRange(`^${MAX}.0.0`).isInvalid();
});

test('a version may be 256 UTF-16 units long, padding included', () => {
  const padded = (length, space) => '3.1.4'.padEnd(length, space);
  expectRange('*')
    .accepts(padded(256, ' '), padded(256, '\u3000'))
    .rejects(padded(257, ' '), padded(257, '\u3000'));
  expectRange('*', PRERELEASES).accepts('3.1.4-'.padEnd(256, 'a')).rejects('3.1.4-'.padEnd(257, 'a'));
  expectRange(`${'v'.repeat(251)}3.1.4`, LOOSE).means('3.1.4');
  expectRange(`${'v'.repeat(252)}3.1.4`, LOOSE).isInvalid();
});

test('loose mode reads sloppy versions and drops words that mean nothing', () => {
  expectRange('>=3.1.4-a', LOOSE).accepts('= v03.01.04', '3.1.4beta').rejects('3.1.45.6', '3.1.4-01');
  expectRange('^3.1.45.6', LOOSE).means('>=3.1.4-5.6 <4.0.0-0');
  expectRange('>=3.1.4, <4', LOOSE).means('<4.0.0-0');
  expectRange('so * be', LOOSE).isInvalid();
});

test('a long number matters only where it makes a bound', () => {
  expectRange(`3.1.4 ${'1'.repeat(15)}*${'1'.repeat(15)}.0`, LOOSE).means('3.1.4');
  expectRange(`^${'0'.repeat(30)}3.1.4`, LOOSE).means('>=3.1.4 <4.0.0-0');
  expectRange(`^x.${'1'.repeat(30)}`).means('*');
});

test('thousands of alternatives', () => {
  const range = Array.from({ length: 3000 }, (_, index) => `1.${2 * index}.0-a`).join('||');
  expectRange(range).accepts('1.0.0-a', '1.5998.0-a').rejects('1.5997.0-a', '1.0.0-b');
  const oneTriple = Array.from({ length: 200 }, (_, index) => `1.0.0-a.${2 * index}`).join('||');
  expectRange(oneTriple).accepts('1.0.0-a.0', '1.0.0-a.398').rejects('1.0.0-a.397');
});
