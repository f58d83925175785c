import { createReadStream, createWriteStream, fstatSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { DumpError, messageOf } from '../source/errors.js';
import type { NamedSource } from '../source/source.js';
import { UsageError } from './command.js';

const STDIN = '-';

function stdin(): AsyncIterable<Uint8Array> {
  const stats = fstatSync(0);
  if (stats.isDirectory()) throw new DumpError('(stdin)', undefined, 'this is a folder, not a file');
  return stats.isFile() ? createReadStream('', { fd: 0, highWaterMark: 2 ** 20 }) : process.stdin;
}

export function nameOperand(path: string): NamedSource {
  return path === STDIN ? { name: '(stdin)', source: stdin() } : { name: path, source: path };
}

/** With no path, standard input. `other` is a path that the command reads besides. */
export function nameSources(paths: readonly string[], other?: string): NamedSource[] {
  const all = paths.length > 0 ? paths : [STDIN];
  if ([...all, other].filter((path) => path === STDIN).length > 1) {
    throw new UsageError('standard input can stand for only one of the files');
  }
  return all.map(nameOperand);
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

/** Copies each source that cannot be read twice, such as a pipe, to a temporary file that lasts until exit. */
export async function rereadable(sources: readonly NamedSource[]): Promise<NamedSource[]> {
  const copies: NamedSource[] = [];
  for (const { name, source } of sources) {
    const stats = typeof source === 'string' ? statSync(source, { throwIfNoEntry: false }) : undefined;
    if (typeof source === 'string' && (stats === undefined || stats.isFile() || stats.isDirectory())) {
      copies.push({ name, source });
      continue;
    }
    const [{ tmpdir }, { pipeline }] = await Promise.all([import('node:os'), import('node:stream/promises')]);
    try {
      const folder = mkdtempSync(`${tmpdir()}/semsieve-`);
      const remove = (): void => rmSync(folder, { recursive: true, force: true });
      process.once('exit', remove);
      onInterrupt(remove);
      copies.push({ name, source: `${folder}/input` });
      await pipeline(
        typeof source === 'string' ? createReadStream(source) : (source as AsyncIterable<Uint8Array>),
        createWriteStream(`${folder}/input`),
      );
    } catch (error) {
      throw new DumpError(
        name,
        undefined,
        `cannot keep a copy for the second pass: ${messageOf(error)}; give a file, or set TMPDIR`,
      );
    }
  }
  return copies;
}
