// The file that each worker thread loads. Every job is listed here.

import { workerData } from 'node:worker_threads';
import { serve } from '../pipeline/worker.js';
import { affectedJob } from './affected/job.js';
import { auditJob } from './audit/work.js';
import { dependentsJob } from './dependents/job.js';
import { filterJob } from './filter/job.js';
import { inspectJob } from './inspect/job.js';
import { collectJob } from './registry/collect.js';
import { mergeJob } from './registry/merge.js';
import { resolveJob } from './resolve/job.js';

// Tinypool puts its own data first.
export default serve(
  [filterJob, affectedJob, auditJob, dependentsJob, resolveJob, collectJob, mergeJob, inspectJob],
  workerData[1],
);
