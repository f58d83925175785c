// What each thread of the pool runs.

import { workerData } from 'node:worker_threads';
import type { Reading } from '../kernel/splitter.js';
import { type Assignment, Processor, type Result, type Task } from './processor.js';
import { onTray } from './tray.js';

export interface Errand {
  readonly task: Task;
  /** Stands for the task's reading, which arrives as a fresh copy each time. */
  readonly readingId: number;
  readonly tray: Uint8Array;
}

// Tinypool puts its own data first.
const processor = new Processor(workerData[1] as Assignment);
let current: { id: number; reading: Reading } | undefined;

/** With no errand, it only shows that the thread is ready. */
export default function work(errand: Errand | undefined): Result | undefined {
  if (errand === undefined) return undefined;
  if (current?.id !== errand.readingId) current = { id: errand.readingId, reading: errand.task.reading };
  return onTray(processor.process({ ...errand.task, reading: current.reading }), errand.tray);
}
