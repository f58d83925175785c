import { createReadStream, createWriteStream, mkdtempSync, rmSync, statSync } from 'node:fs';
import { DumpError, messageOf } from '../source/errors.js';
import type { NamedSource } from '../source/source.js';
import type { Run } from './run.js';

const isPath = (source: NamedSource['source']): source is string | URL =>
  typeof source === 'string' || source instanceof URL;

/** Copies each source that cannot be read twice, such as a pipe, to a temporary file that lasts as long as the run. */
export async function makeRereadable(run: Run, sources: readonly NamedSource[]): Promise<NamedSource[]> {
  const copies: NamedSource[] = [];
  for (const { name, source } of sources) {
    const stats = isPath(source) ? statSync(source, { throwIfNoEntry: false }) : undefined;
    if (
      source instanceof Uint8Array ||
      (isPath(source) && (!stats || stats.isFile() || stats.isDirectory()))
    ) {
      copies.push({ name, source });
      continue;
    }
    const [{ tmpdir }, { pipeline }] = await Promise.all([import('node:os'), import('node:stream/promises')]);
    const { signal } = run.options;
    try {
      const folder = mkdtempSync(`${tmpdir()}/semsieve-`);
      const remove = (): void => rmSync(folder, { recursive: true, force: true });
      run.onClose(remove);
      run.options.onInterrupt?.(remove);
      copies.push({ name, source: `${folder}/input` });
      await pipeline(
        isPath(source) ? createReadStream(source) : source,
        createWriteStream(`${folder}/input`),
        { signal },
      );
    } catch (error) {
      signal?.throwIfAborted();
      const reason = `cannot keep a copy for the second pass: ${messageOf(error)}; give a file, or set TMPDIR`;
      throw new DumpError(name, undefined, reason);
    }
  }
  return copies;
}
