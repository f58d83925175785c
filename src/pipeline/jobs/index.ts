import { Printer } from '../../kernel/printer.js';
import type { Splitter } from '../../kernel/splitter.js';
import { AffectedJob, type AffectedPlan } from './affected.js';
import { DependentsJob, type DependentsPlan } from './dependents.js';
import { FilterJob, type FilterPlan } from './filter.js';
import type { Job } from './job.js';
import { ResolveJob, type ResolvePlan } from './resolve.js';

/** A job as plain data, from which each thread makes its own. A `journal` is rows on their way to a registry. */
export type Plan = FilterPlan | AffectedPlan | DependentsPlan | ResolvePlan | { readonly kind: 'journal' };

export function createJob(plan: Plan, splitter: Splitter): Job {
  switch (plan.kind) {
    case 'filter':
      return new FilterJob(plan, splitter);
    case 'affected':
      return new AffectedJob(plan, splitter.batch);
    case 'dependents':
      return new DependentsJob(plan, splitter.batch);
    case 'resolve':
      return new ResolveJob(plan, splitter.batch);
    case 'journal': {
      const printer = new Printer(splitter.batch);
      return { take: () => printer.writeJournal(), finish: () => ({ bytes: printer.take(), count: 0 }) };
    }
  }
}
