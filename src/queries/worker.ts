// The file that each worker thread loads. Every kind of work is listed here.

import { workerData } from 'node:worker_threads';
import type { Job } from '../pipeline/job.js';
import { toWork } from '../pipeline/processor.js';
import { serve } from '../pipeline/worker.js';
import { affectedJob } from './affected/job.js';
import { revisionsWork } from './audit/git/revisions.js';
import { makeAuditWork } from './audit/work.js';
import { dependentsJob } from './dependents/job.js';
import { filterJob } from './filter/job.js';
import { inspectJob } from './inspect/job.js';
import { collectJob } from './registry/collect.js';
import { mergeWork } from './registry/merge.js';
import { resolveIndexWork } from './resolve/from-index.js';
import { resolveJob } from './resolve/job.js';

const jobs: Job<never, unknown>[] = [
  filterJob,
  affectedJob,
  dependentsJob,
  resolveJob,
  collectJob,
  inspectJob,
];

// Tinypool puts its own data first.
export default serve(
  [...jobs.map(toWork), mergeWork, resolveIndexWork, makeAuditWork(), revisionsWork],
  workerData[1],
);
