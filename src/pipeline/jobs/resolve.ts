import type { Batch } from '../../kernel/batch.js';
import { FIELD_ANSWER, FIELD_STATUS } from '../../kernel/generated/layout.js';
import type { Packages } from '../../kernel/packages.js';
import type { Template } from '../../kernel/printer.js';
import { type Pick, resolveSpec } from '../../registry/pick.js';
import { EdgeMemo, JoinJob } from './join.js';

/** The packages lie in one thread's memory, so this plan cannot go to a worker. */
export interface ResolvePlan {
  readonly kind: 'resolve';
  readonly packages: Packages;
  readonly pick: Pick;
  readonly template: Template | undefined;
}

export class ResolveJob extends JoinJob {
  readonly #memo: EdgeMemo<{ resolved: number; status: number }>;

  constructor({ packages, pick, template }: ResolvePlan, batch: Batch) {
    super(batch, template);
    this.#memo = new EdgeMemo(batch, (name, spec) => {
      const { resolved, status } = resolveSpec(packages, name, spec, pick);
      const { texts } = this.#memo;
      return { resolved: resolved === null ? -1 : texts.intern(resolved), status: texts.intern(status) };
    });
  }

  take(batch: Batch): void {
    this.#memo.forEachEdge(batch, (row, { resolved, status }) => {
      batch.setField(row, FIELD_ANSWER, this.#memo.texts, resolved);
      batch.setField(row, FIELD_STATUS, this.#memo.texts, status);
      this.emit(row);
    });
  }
}
