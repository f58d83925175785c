// What each thread of the pool runs.

import { workerData } from 'node:worker_threads';
import { copyChunk } from '../dump/input.js';
import type { Reading } from '../kernel/splitter.js';
import { type Assignment, Processor, type Result, type Task } from './processor.js';

export interface Errand {
  readonly task: Task;
  /** Stands for the task's reading, which arrives as a fresh copy each time. */
  readonly readingId: number;
  /** Shared memory for the chunk on its way in and the product on its way out, so that neither is allocated. */
  readonly tray: Uint8Array;
}

// Tinypool puts its own data first.
const processor = new Processor(workerData[1] as Assignment);
let current: { id: number; reading: Reading } | undefined;

export default function work({ task, readingId, tray }: Errand): Result {
  if (current?.id !== readingId) current = { id: readingId, reading: task.reading };
  const result = processor.process({ ...task, reading: current.reading });
  const { bytes } = result.product;
  const carried = bytes.length <= tray.length ? tray.subarray(0, bytes.length) : new Uint8Array(bytes.length);
  copyChunk(bytes, carried);
  return { ...result, product: { ...result.product, bytes: carried } };
}
