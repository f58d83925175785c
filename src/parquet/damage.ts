import { messageOf, Unreadable } from '../source/errors.js';

/**
 * Decoders throw plain errors at bytes that make no sense, and so does any read past the end of a page.
 * This puts them all in one voice. A failure of the disk keeps its own.
 */
export function asDamage(where: string, error: unknown): unknown {
  if (error instanceof Unreadable || (error instanceof Error && 'syscall' in error)) return error;
  // These describe the decoder's variables, and say nothing about the file.
  const isInternal = error instanceof RangeError || error instanceof TypeError;
  return new Unreadable(
    `this Parquet file is damaged in ${where}${isInternal ? '' : `: ${messageOf(error)}`}`,
  );
}

export function check(condition: unknown, fault: string): asserts condition {
  if (!condition) throw new Error(fault);
}

/** Refuses a sound file that is written in a way that is not read here. */
export function unsupported(what: string): Unreadable {
  return new Unreadable(
    `${what}, which is not supported; try \`duckdb -c "copy (from 'FILE') to 'NEW.parquet'"\``,
  );
}
