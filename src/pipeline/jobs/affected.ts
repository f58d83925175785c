import type { Batch } from '../../kernel/batch.js';
import { Dictionary } from '../../kernel/dictionary.js';
import { FIELD_ANSWER, FIELD_NAME } from '../../kernel/generated/layout.js';
import type { Template } from '../../kernel/printer.js';
import { concatenate } from '../../range/pack.js';
import { type Advisory, compileAdvisory } from '../../registry/advisory.js';
import { JoinJob } from './join.js';

export interface AffectedPlan {
  readonly kind: 'affected';
  readonly advisories: readonly Advisory[];
  readonly template: Template | undefined;
}

/** The advisories on one package, with their ranges end to end. */
interface Compiled {
  readonly packed: Uint32Array;
  readonly ids: readonly number[];
}

export class AffectedJob extends JoinJob {
  readonly #names: Dictionary;
  readonly #ids: Dictionary;
  readonly #advisories: Advisory[][] = [];
  /** Filled as packages turn up: most advisories are on packages that a lockfile does not have. */
  readonly #compiled = new Map<number, Compiled>();

  constructor({ advisories, template }: AffectedPlan, batch: Batch) {
    super(batch, template);
    this.#names = new Dictionary(batch.kernel);
    this.#ids = new Dictionary(batch.kernel);
    for (const advisory of advisories) {
      const name = this.#names.intern(advisory.name);
      this.#advisories[name] ??= [];
      this.#advisories[name].push(advisory);
    }
  }

  #compile(name: number): Compiled {
    // The rows of one advisory are brought together, so that a version in several of them is reported once.
    const byId = new Map<string, Advisory[]>();
    for (const advisory of this.#advisories[name]) {
      if (!byId.get(advisory.id)?.push(advisory)) byId.set(advisory.id, [advisory]);
    }
    const advisories = [...byId.values()].flat();
    const compiled = {
      packed: concatenate(advisories.map((advisory) => compileAdvisory(advisory).words)),
      ids: advisories.map(({ id }) => this.#ids.intern(id)),
    };
    this.#compiled.set(name, compiled);
    return compiled;
  }

  take(batch: Batch): void {
    const names = batch.lookUp(FIELD_NAME, this.#names, false);
    for (let row = 0; row < batch.count; row++) {
      if (names[row] < 0) continue;
      const { packed, ids } = this.#compiled.get(names[row]) ?? this.#compile(names[row]);
      let reported = -1;
      batch.forEachSatisfied(row, packed, ids.length, (index) => {
        if (ids[index] === reported) return;
        reported = ids[index];
        batch.setField(row, FIELD_ANSWER, this.#ids, reported);
        this.emit(row);
      });
    }
  }
}
