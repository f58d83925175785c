import type { Batch } from '../kernel/batch.js';
import { Dictionary } from '../kernel/dictionary.js';
import type { Template } from '../kernel/printer.js';
import { type Advisory, compileAdvisory, EVERY_PACKAGE } from '../npm/advisory.js';
import { isPackageName } from '../npm/spec.js';
import type { Handler, Job, Output } from '../pipeline/job.js';
import { concatenate } from '../range/pack.js';
import { affectedInIndex } from './affected-index.js';
import { columnsOf } from './index-answers.js';
import { Printed } from './printed.js';

export interface AffectedSettings {
  readonly advisories: readonly Advisory[];
  /** The packages whose advisories could not be read. Each output says which of them its rows had. */
  readonly unchecked: readonly string[];
  readonly template: Template | undefined;
  readonly withFile: boolean;
}

/** The advisories on one package, with their ranges end to end. */
interface Compiled {
  readonly packed: Uint32Array;
  readonly ids: readonly number[];
}

class Affected implements Handler<string[]> {
  readonly #batch: Batch;
  readonly #printed: Printed;
  readonly #names: Dictionary;
  readonly #ids: Dictionary;
  readonly #advisories: Advisory[][] = [];
  readonly #onEveryPackage: Advisory[] = [];
  readonly #unchecked: ReadonlySet<number>;
  readonly #met = new Set<number>();
  /** Filled as packages turn up: most advisories are on packages that a lockfile does not have. */
  readonly #compiled = new Map<number, Compiled>();

  constructor({ advisories, unchecked, template }: AffectedSettings, batch: Batch) {
    this.#batch = batch;
    this.#printed = new Printed(batch, template);
    this.#names = new Dictionary(batch.kernel);
    this.#ids = new Dictionary(batch.kernel);
    for (const advisory of advisories) {
      if (advisory.name === EVERY_PACKAGE) {
        this.#onEveryPackage.push(advisory);
        continue;
      }
      const name = this.#names.intern(advisory.name);
      if (!this.#advisories[name]?.push(advisory)) this.#advisories[name] = [advisory];
    }
    this.#unchecked = new Set(unchecked.map((name) => this.#names.intern(name)));
  }

  /** -1 stands for the packages that no advisory names. */
  #compile(name: number): Compiled {
    // The rows of one advisory are brought together, so that a version in several of them is reported once.
    const byId = new Map<string, Advisory[]>();
    for (const advisory of [...(this.#advisories[name] ?? []), ...this.#onEveryPackage]) {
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

  take(): void {
    const batch = this.#batch;
    const names = batch.lookUp('name', this.#names, false);
    const coversAll = this.#onEveryPackage.length > 0;
    for (let row = 0; row < batch.count; row++) {
      if (names[row] < 0 && !(coversAll && isPackageName(batch.textOf(row, 'name') ?? ''))) continue;
      if (this.#unchecked.has(names[row])) this.#met.add(names[row]);
      const { packed, ids } = this.#compiled.get(names[row]) ?? this.#compile(names[row]);
      let reported = -1;
      batch.forEachSatisfied(row, packed, ids.length, (index) => {
        if (ids[index] === reported) return;
        reported = ids[index];
        batch.setField(row, 'advisory', this.#ids, reported);
        this.#printed.addRow(row);
      });
    }
  }

  finish(): Output<string[]> {
    const met = [...this.#met].map((name) => this.#names.textOf(name));
    this.#met.clear();
    return this.#printed.finish(met);
  }
}

export const affectedJob: Job<AffectedSettings, string[]> = {
  name: 'affected',
  needs: ({ withFile }) => ({ loose: true, names: 'valid', file: withFile }),
  start: (settings, batch) => new Affected(settings, batch),
  shortcut(settings, dump) {
    const columns = columnsOf(dump);
    return columns && affectedInIndex(settings, columns);
  },
};
