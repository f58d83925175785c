import type { Batch } from '../../kernel/batch.js';
import type { Template } from '../../kernel/printer.js';
import type { Product } from './job.js';
import { EdgeMemo, JoinJob } from './join.js';

export interface DependentsPlan {
  readonly kind: 'dependents';
  readonly name: string;
  readonly version: string;
  readonly template: Template | undefined;
}

export class DependentsJob extends JoinJob {
  readonly #memo: EdgeMemo<'accepts' | 'tag' | 'other'>;
  #tagEdges = 0;

  constructor(plan: DependentsPlan, batch: Batch) {
    super(batch, plan.template);
    this.#memo = new EdgeMemo(batch, (name, spec) => {
      if ((spec.alias ?? name) !== plan.name) return 'other';
      if (spec.kind === 'tag') return 'tag';
      return spec.kind === 'range' && spec.range.test(plan.version) ? 'accepts' : 'other';
    });
  }

  take(batch: Batch): void {
    this.#memo.forEachEdge(batch, (row, answer) => {
      if (answer === 'accepts') this.emit(row);
      else if (answer === 'tag') this.#tagEdges++;
    });
  }

  override finish(): Product {
    const product = { ...super.finish(), tagEdges: this.#tagEdges };
    this.#tagEdges = 0;
    return product;
  }
}
