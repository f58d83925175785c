// A dump's bytes, as UTF-8 and by position, wherever they come from.

import { closeSync, readSync } from 'node:fs';
import { Unreadable } from './errors.js';

/** A stretch of input: in memory, or in a file that any thread can read for itself. */
export type InputStretch =
  Uint8Array | { readonly fd: number; readonly position: number; readonly length: number };

export function copyStretch(stretch: InputStretch, room: Uint8Array): void {
  if (stretch instanceof Uint8Array) {
    // Unlike `set`, this is a plain memcpy even to or from shared memory.
    Buffer.prototype.copy.call(stretch, room);
    return;
  }
  for (let done = 0; done < stretch.length; ) {
    const read = readSync(stretch.fd, room, done, stretch.length - done, stretch.position + done);
    if (read === 0) throw new Unreadable('the file became shorter while it was read');
    done += read;
  }
}

export interface Input {
  /** The position up to which bytes can be had now. */
  readonly available: number;
  /** Whether there will be no more. */
  readonly ended: boolean;
  /** What ended the input before its time. */
  readonly failure: unknown;
  /** Waits for the bytes up to `wanted`. If they are slow to come, those up to `needed` will do. */
  fill(wanted: number, needed: number): Promise<void>;
  /** The available bytes of a stretch. Good until the next `peek` or `await`. */
  peek(start: number, end: number): Buffer;
  stretch(start: number, end: number): InputStretch;
  /** Nothing before this position will be asked for again. */
  release(position: number): void;
  close(): void;
}

/** A regular file that needs no decoding. */
export class FileInput implements Input {
  readonly available: number;
  readonly ended = true;
  readonly failure = undefined;
  #fd: number;
  #window = Buffer.alloc(0);

  constructor(fd: number, size: number) {
    this.#fd = fd;
    this.available = size;
  }

  async fill(): Promise<void> {}

  peek(start: number, end: number): Buffer {
    const length = Math.max(Math.min(end, this.available) - start, 0);
    if (length > this.#window.length) this.#window = Buffer.allocUnsafeSlow(length);
    copyStretch(this.stretch(start, start + length), this.#window);
    return this.#window.subarray(0, length);
  }

  stretch(start: number, end: number): InputStretch {
    return { fd: this.#fd, position: start, length: end - start };
  }

  /** The same file, as if it ended there. Only this one is to be closed. */
  upTo(end: number): FileInput {
    return new FileInput(this.#fd, end);
  }

  release(): void {}

  close(): void {
    if (this.#fd >= 0) closeSync(this.#fd);
    this.#fd = -1;
  }
}

/** How long a live feed may keep rows that have arrived from being answered, in milliseconds. */
const PATIENCE = 200;

/** Bytes that arrive in pieces. It reads only when asked, which is the pipeline's back-pressure. */
export class StreamInput implements Input {
  available = 0;
  ended = false;
  failure: unknown;
  readonly #pieces: AsyncIterator<Uint8Array>;
  readonly #onClose: () => void;
  #buffer = Buffer.alloc(0);
  /** The position of the buffer's first byte, and of the first that is still needed. */
  #base = 0;
  #released = 0;
  #pulling = false;
  #wake: () => void = () => {};

  constructor(pieces: AsyncIterable<Uint8Array>, onClose: () => void = () => {}) {
    this.#pieces = pieces[Symbol.asyncIterator]();
    this.#onClose = onClose;
  }

  #append(piece: Uint8Array): void {
    if (this.available - this.#base + piece.length > this.#buffer.length) {
      const live = this.peek(this.#released, this.available);
      const size = live.length + piece.length;
      if (2 * size > this.#buffer.length) this.#buffer = Buffer.allocUnsafeSlow(3 * size);
      live.copy(this.#buffer);
      this.#base = this.#released;
    }
    this.#buffer.set(piece, this.available - this.#base);
    this.available += piece.length;
  }

  async #pull(): Promise<void> {
    this.#pulling = true;
    try {
      const next = await this.#pieces.next();
      if (next.done) this.ended = true;
      else this.#append(next.value);
    } catch (error) {
      this.failure ??= error;
      this.ended = true;
    }
    this.#pulling = false;
    this.#wake();
  }

  async fill(wanted: number, needed: number): Promise<void> {
    let late = false;
    const timer = setTimeout(() => {
      late = true;
      this.#wake();
    }, PATIENCE);
    while (!this.ended && this.available < (late ? needed : wanted)) {
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
        if (!this.#pulling) void this.#pull();
      });
    }
    clearTimeout(timer);
  }

  peek(start: number, end: number): Buffer {
    return this.#buffer.subarray(start - this.#base, Math.min(end, this.available) - this.#base);
  }

  stretch(start: number, end: number): InputStretch {
    return this.peek(start, end);
  }

  release(position: number): void {
    this.#released = position;
  }

  close(): void {
    if (!this.ended) this.failure ??= new Unreadable('the input was closed before its end');
    this.ended = true;
    this.#wake();
    this.#onClose();
    // Not awaited: a stream that has gone quiet would never answer.
    this.#pieces.return?.().catch(() => {});
  }
}

/** An input's bytes as pieces again, for a decoder. */
export async function* readPieces(input: Input, size: number): AsyncGenerator<Uint8Array> {
  for (let position = 0; ; ) {
    await input.fill(position + size, position + 1);
    // A copy, since a piece that is still on its way may move the input's own bytes.
    const piece = Buffer.from(input.peek(position, position + size));
    if (piece.length === 0) break;
    position += piece.length;
    input.release(position);
    yield piece;
  }
  if (input.failure !== undefined) throw input.failure;
}

/** All the bytes from `start` on. Throws `tooLong` as the reason if there are more than `limit`. */
export async function readToEnd(
  input: Input,
  start: number,
  limit: number,
  tooLong: string,
): Promise<Buffer> {
  await input.fill(start + limit + 1, start + limit + 1);
  if (input.failure !== undefined) throw input.failure;
  if (input.available > start + limit) throw new Unreadable(tooLong);
  return input.peek(start, input.available);
}
