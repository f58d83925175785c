import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { labelsOf } from '../support/dumps.js';

const TABLE = 'name,version\r\ncafé€,1.0.0\r\nb,2.0.0';
const utf16 = (text) => Buffer.from(text, 'utf16le');
const many = Buffer.from(Array.from({ length: 200_000 }, (_, patch) => `a@1.0.${patch}\n`).join(''));

test.each([
  ['UTF-8 with a mark', Buffer.from(`\ufeff${TABLE}`)],
  ['UTF-16LE', utf16(`\ufeff${TABLE}`)],
  ['UTF-16BE', utf16(`\ufeff${TABLE}`).swap16()],
  ['Windows-1252', Buffer.from(TABLE.replace('€', '\x80').replace('2.0.0', '\xa02.0.0\xa0'), 'latin1')],
])('%s, plain, gzipped and in pieces of a byte', async (_, bytes) => {
  for (const content of [bytes, gzipSync(bytes), gzipSync(gzipSync(bytes))]) {
    for (const pieceBytes of [1, 999])
      expect(await labelsOf(content, { pieceBytes })).toEqual(['café€@1.0.0', 'b@2.0.0']);
  }
});

test('zeros after the last gzip member are padding', async () => {
  expect(await labelsOf(Buffer.concat([gzipSync('1.0.0\n'), Buffer.alloc(600_000)]))).toEqual(['1.0.0']);
});

test.each([
  ['cut off', gzipSync(many).subarray(0, 300_000), /\(stream\):\d{6}: the gzip data ends early/],
  ['cut off in its trailer', gzipSync('1.0.0\n').subarray(0, -3), 'the gzip data ends early'],
  ['cut off in its header', gzipSync('1.0.0\n').subarray(0, 5), 'the gzip data ends early'],
  [
    'with a wrong checksum',
    gzipSync(many).fill(7, gzipSync(many).length - 8, gzipSync(many).length - 4),
    'the gzip data is corrupt',
  ],
  [
    'with text after it',
    Buffer.concat([gzipSync('1.0.0\n'), Buffer.from('2.0.0\n')]),
    'the gzip data is corrupt',
  ],
  [
    'with a hole of zeros',
    Buffer.concat([gzipSync('1.0.0\n'), Buffer.alloc(600_000), gzipSync('2.0.0\n')]),
    'the gzip data is corrupt',
  ],
])('gzip %s is an error', async (_, bytes, message) => {
  await expect(labelsOf(bytes)).rejects.toThrow(message);
});

test.each([
  ['504b03041400', 'unzip -p'],
  ['28b52ffd0458', 'zstd -dc'],
  ['fd377a585a00', 'xz -dc'],
  ['425a6839314159265359', 'bzip2 -dc'],
  ['504152311504', 'Parquet'],
  [`${'61'.padEnd(514, '0')}7573746172`, 'tar -xOf'],
  ['7f454c4602010100', 'binary data'],
  ['31002e0030002e003000', 'UTF-16 with no byte-order mark'],
  ['fffe310000', 'ends inside a UTF-16 character'],
])('bytes %# are refused by name', async (hex, message) => {
  await expect(labelsOf(Buffer.from(hex, 'hex'))).rejects.toThrow(message);
});
