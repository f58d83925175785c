import type { Batch } from '../../kernel/batch.js';
import { Dictionary } from '../../kernel/dictionary.js';
import { Join, type JoinData } from '../../kernel/join.js';
import type { Template } from '../../kernel/printer.js';
import { type Advisory, EVERY_PACKAGE, groupByPackage } from '../../npm/advisory.js';
import { groupBy } from '../../npm/groups.js';
import type { Handler, Job } from '../../pipeline/job.js';
import type { Point } from '../../range/order.js';
import { contains, unite, type VersionSet } from '../../range/set.js';
import { readPoint } from '../../range/version.js';
import { columnsOf } from '../rows/index-answers.js';
import { watchNames } from '../rows/mentioned.js';
import { Printed } from '../rows/printed.js';
import { affectedInIndex } from './from-index.js';

export interface AffectedSettings {
  readonly advisories: readonly Advisory[];
  /** All that they cover. */
  readonly covered: JoinData;
  /** Each output says which of its packages these name. */
  readonly mentions: readonly string[];
  readonly template: Template | undefined;
  readonly withFile: boolean;
}

/** The advisories on one package, each with the number of its id. One that comes as several rows is here once. */
type OnPackage = readonly { readonly id: number; readonly versions: VersionSet }[];

/** The join finds the covered rows. Only where a package has several advisories is it left to find which. */
function start(
  { advisories, covered, mentions, template }: AffectedSettings,
  batch: Batch,
): Handler<string[]> {
  const printed = new Printed(batch, template);
  const join = new Join(covered, batch.kernel);
  const [names, ids] = [new Dictionary(batch.kernel), new Dictionary(batch.kernel)];
  const byName = groupByPackage(advisories);
  const findMentioned = watchNames(batch, mentions);
  const met: string[] = [];
  /** Filled as packages turn up, by their numbers in `names`. */
  const packages: OnPackage[] = [];

  function describe(name: string): OnPackage {
    const all = [...(byName.get(name) ?? []), ...(byName.get(EVERY_PACKAGE) ?? [])];
    return Array.from(
      groupBy(all, ({ id }) => id),
      ([id, rows]) => ({ id: ids.intern(id), versions: unite(rows.map(({ versions }) => versions)) }),
    );
  }

  return {
    packages: mentions.length === 0 ? join.packages : undefined,
    take() {
      met.push(...findMentioned());
      batch.marks.flip();
      batch.marks.keepJoined(join, true);
      const nameIds = batch.marks.lookUp('name', names);
      batch.marks.forEach((row) => {
        packages[nameIds[row]] ??= describe(names.textOf(nameIds[row]));
        const own = packages[nameIds[row]];
        const point = own.length > 1 ? (readPoint(batch.textOf(row, 'version') ?? '') as Point) : undefined;
        for (const { id, versions } of own) {
          if (point && !contains(versions, point)) continue;
          batch.setField(row, 'advisory', ids, id);
          printed.addRow(row);
        }
      });
    },
    finish: () => printed.finish(met.splice(0)),
  };
}

export const affectedJob: Job<AffectedSettings, string[]> = {
  name: 'affected',
  needs: ({ withFile }) => ({
    loose: true,
    names: 'valid',
    file: withFile,
  }),
  start,
  fromIndex(settings, dump) {
    const columns = columnsOf(dump);
    return columns && affectedInIndex(settings, columns);
  },
};
