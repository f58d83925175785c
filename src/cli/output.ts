import { fstatSync, statSync, writeSync } from 'node:fs';
import { codeOf, messageOf, spellOut } from '../source/errors.js';

/** What a terminal would act on rather than show: all controls but tabs and line ends, and invisible formatting. */
const UNSAFE = /(?!\r?\n|\t)[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu;

/** Whether this is a terminal. Asking `process.stdout` loads Node's streams, so most runs avoid it. */
function isTerminal(fd: 1 | 2): boolean {
  const ask = (): boolean => (fd === 1 ? process.stdout : process.stderr).isTTY === true;
  try {
    return fstatSync(fd).isCharacterDevice() && fstatSync(fd).rdev !== statSync('/dev/null').rdev && ask();
  } catch {
    return process.platform === 'win32' && ask();
  }
}

/**
 * Writes block until the reader has taken them. That is the back-pressure, it lets bytes go out
 * straight from the kernel's memory, and no failure can come later than the exit code.
 *
 * A pipe or a file gets the bytes as they are. For a terminal, control characters are spelt out here, so that no
 * command and no format can let those of a file through.
 */
export class StandardStream {
  /** Whether the reader has gone, as `head` does. That is no error. */
  isClosed = false;
  /** Set for a report in colour, which must spell out what it quotes by itself. */
  allowsControls = false;
  readonly #fd: 1 | 2;
  #isTerminal: boolean | undefined;

  constructor(fd: 1 | 2) {
    this.#fd = fd;
  }

  get isTerminal(): boolean {
    this.#isTerminal ??= isTerminal(this.#fd);
    return this.#isTerminal;
  }

  write(data: Uint8Array | string): void {
    const safe =
      this.isTerminal && !this.allowsControls ? Buffer.from(data).toString().replace(UNSAFE, spellOut) : data;
    const bytes = typeof safe === 'string' ? Buffer.from(safe) : safe;
    for (let done = 0; done < bytes.length && !this.isClosed; ) {
      try {
        done += writeSync(this.#fd, bytes, done);
      } catch (error) {
        const code = codeOf(error);
        if (code === 'EPIPE' || code === 'ECONNRESET' || code === 'EOF') this.isClosed = true;
        // Some parents hand over a pipe that does not block.
        else if (code === 'EAGAIN') Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 0.2);
        else throw new Error(`cannot write the output: ${messageOf(error)}`, { cause: error });
      }
    }
  }
}

export const stdout = new StandardStream(1);
const stderr = new StandardStream(2);

/** Whether standard error is a terminal. */
export const isWatched = (): boolean => stderr.isTerminal;

export function say(message: string): void {
  try {
    stderr.write(`semsieve: ${message}\n`);
  } catch {
    // There is nowhere left to say so; the exit code still tells.
  }
}
