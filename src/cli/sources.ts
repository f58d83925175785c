import { createReadStream, fstatSync } from 'node:fs';
import { UsageError } from '../queries/arguments.js';
import { DumpError } from '../source/errors.js';
import type { NamedSource } from '../source/source.js';

let isStdinTaken = false;

function stdin(): AsyncIterable<Uint8Array> {
  const stats = fstatSync(0);
  if (stats.isDirectory()) throw new DumpError('(stdin)', undefined, 'this is a folder, not a file');
  return stats.isFile() ? createReadStream('', { fd: 0, highWaterMark: 2 ** 20 }) : process.stdin;
}

/** `-` is standard input. */
export function toInput(path: string): string | NamedSource {
  if (path !== '-') return path;
  if (isStdinTaken) throw new UsageError('standard input can stand for only one of the files');
  isStdinTaken = true;
  return { name: '(stdin)', source: stdin() };
}

/** Cleans up if the process is told to end, and then lets it end as it would have. */
export function onInterrupt(cleanUp: () => void): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.once(signal, () => {
      cleanUp();
      process.kill(process.pid, signal);
    });
  }
}
