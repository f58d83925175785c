// Takes every row of a filter from the library, and prints how many there were.

import { filterDump } from 'semsieve/node';

const [range, dump] = process.argv.slice(2);
let count = 0;
for await (const rows of filterDump(dump, range)) count += rows.length;
console.log(count);
