// The file that each worker thread loads. Every job is listed here.

import { workerData } from 'node:worker_threads';
import { serve } from '../pipeline/worker.js';
import { affectedJob } from './affected.js';
import { auditJob } from './audit.js';
import { collectJob } from './collect.js';
import { dependentsJob } from './dependents.js';
import { filterJob } from './filter/job.js';
import { inspectJob } from './inspect.js';
import { mergeJob } from './merge.js';
import { resolveJob } from './resolve.js';

// Tinypool puts its own data first.
export default serve(
  [filterJob, affectedJob, auditJob, dependentsJob, resolveJob, collectJob, mergeJob, inspectJob],
  workerData[1],
);
