// Reads a registry from standard input with Node's default heap, and prints the status of one edge.

import { readRegistry } from 'semsieve/node';

const registry = await readRegistry(process.stdin, { onWarning: () => {} });
console.log(registry.resolve(process.argv[2], process.argv[3]).status);
