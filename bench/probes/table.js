// Builds a table from the lines on standard input, and prints what a row costs in RSS beyond its text.

import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { VersionTable } from 'semsieve';

async function settledRss() {
  globalThis.gc();
  await sleep(500);
  return process.memoryUsage.rss();
}

const lines = await buffer(process.stdin);
// The kernel's code and scratch memory are there once, however many tables there are.
const warmUp = VersionTable.fromLines(lines.subarray(0, 2 ** 21));
const before = await settledRss();
const table = VersionTable.fromLines(lines);
const grown = (await settledRss()) - before;
const text = lines.length - table.length;
console.log((grown - text) / table.length, warmUp.length);
