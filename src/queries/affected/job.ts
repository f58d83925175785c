import type { Batch } from '../../kernel/batch.js';
import { Dictionary } from '../../kernel/dictionary.js';
import type { Template } from '../../kernel/printer.js';
import { type Advisory, EVERY_PACKAGE, groupByPackage } from '../../npm/advisory.js';
import { groupBy } from '../../npm/groups.js';
import { isPackageName } from '../../npm/spec.js';
import type { ChunkOutput, Handler, Job } from '../../pipeline/job.js';
import { NOTHING } from '../../range/comparator.js';
import { concatenate, pack } from '../../range/pack.js';
import { toSpans, type VersionSet } from '../../range/set.js';
import { toComparators } from '../../range/set-text.js';
import { columnsOf } from '../rows/index-answers.js';
import { watchNames } from '../rows/mentioned.js';
import { Printed } from '../rows/printed.js';
import { affectedInIndex } from './from-index.js';

export interface AffectedSettings {
  readonly advisories: readonly Advisory[];
  /** Each output says which of its packages these name. */
  readonly mentions: readonly string[];
  readonly template: Template | undefined;
  readonly withFile: boolean;
}

/** The advisories on one package, with their ranges end to end. */
interface Compiled {
  readonly packed: Uint32Array;
  readonly ids: readonly number[];
}

function packSet(set: VersionSet): Uint32Array {
  const alternatives = toSpans(set).map((span) => toComparators(span, true));
  return pack(alternatives.length > 0 ? alternatives : [[NOTHING]], true);
}

class Affected implements Handler<string[]> {
  readonly #batch: Batch;
  readonly #printed: Printed;
  readonly #names: Dictionary;
  readonly #ids: Dictionary;
  readonly #advisories: Advisory[][] = [];
  readonly #onEveryPackage: readonly Advisory[];
  readonly #findMentioned: () => string[];
  readonly #met: string[] = [];
  /** Filled as packages turn up: most advisories are on packages that a lockfile does not have. */
  readonly #compiled = new Map<number, Compiled>();

  constructor({ advisories, mentions, template }: AffectedSettings, batch: Batch) {
    this.#batch = batch;
    this.#printed = new Printed(batch, template);
    this.#names = new Dictionary(batch.kernel);
    this.#ids = new Dictionary(batch.kernel);
    const byName = groupByPackage(advisories);
    this.#onEveryPackage = byName.get(EVERY_PACKAGE) ?? [];
    byName.delete(EVERY_PACKAGE);
    for (const [name, group] of byName) this.#advisories[this.#names.intern(name)] = group;
    this.#findMentioned = watchNames(batch, mentions);
  }

  /** -1 stands for the packages that no advisory names. */
  #compile(name: number): Compiled {
    // The rows of one advisory are brought together, so that a version in several of them is reported once.
    const byId = groupBy([...(this.#advisories[name] ?? []), ...this.#onEveryPackage], ({ id }) => id);
    const advisories = [...byId.values()].flat();
    const compiled = {
      packed: concatenate(advisories.map((advisory) => packSet(advisory.versions))),
      ids: advisories.map(({ id }) => this.#ids.intern(id)),
    };
    this.#compiled.set(name, compiled);
    return compiled;
  }

  take(): void {
    const batch = this.#batch;
    const names = batch.lookUp('name', this.#names, false);
    this.#met.push(...this.#findMentioned());
    const coversAll = this.#onEveryPackage.length > 0;
    for (let row = 0; row < batch.count; row++) {
      if (names[row] < 0 && !(coversAll && isPackageName(batch.textOf(row, 'name') ?? ''))) continue;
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

  finish(): ChunkOutput<string[]> {
    return this.#printed.finish(this.#met.splice(0));
  }
}

export const affectedJob: Job<AffectedSettings, string[]> = {
  name: 'affected',
  needs: ({ withFile }) => ({ loose: true, names: 'valid', file: withFile }),
  start: (settings, batch) => new Affected(settings, batch),
  fromIndex(settings, dump) {
    const columns = columnsOf(dump);
    return columns && affectedInIndex(settings, columns);
  },
};
