import type { Batch } from '../../kernel/batch.js';
import { effortOf, Join } from '../../kernel/join.js';
import { OwnCells } from '../../kernel/own-cells.js';
import type { Handler, Job } from '../../pipeline/job.js';
import { Unreadable } from '../../source/errors.js';
import { columnsOf } from '../rows/index-answers.js';
import { watchNames } from '../rows/mentioned.js';
import { Printed } from '../rows/printed.js';
import { keepBest } from './best.js';
import { judgeDates } from './dates.js';
import { filterIndex } from './from-index.js';
import { Holder } from './held.js';
import { prunePackuments } from './prune.js';
import type { Filtered } from './settings.js';
import { type FilterSettings, hasTimes, holdsRows } from './settings.js';

function start(settings: FilterSettings, batch: Batch): Handler<Filtered> {
  const { range, invert = false, extreme, output } = settings;
  const template = output === 'packuments' ? undefined : output;
  const printed = new Printed(batch, template);
  const holder = holdsRows(settings) ? new Holder(batch, template, extreme !== undefined) : undefined;
  const narrow = extreme && holder && keepBest(batch, extreme);
  const globs = settings.globs && batch.marks.patternsOf(settings.globs);
  const judge =
    hasTimes(settings) && judgeDates(batch, settings.before ?? Infinity, settings.withTime ?? false);
  let [isDated, undated] = [false, 0];
  const { marks } = batch;
  const test = 'packed' in range ? range.packed : new Join(range, batch.kernel);
  const denied = settings.deny && new Join(settings.deny, batch.kernel);
  const findMentioned = watchNames(batch, settings.mentions);
  const met: string[] = [];
  const { own } = settings;
  batch.cells = own && new OwnCells(batch, own.headings);
  const filled = new Set<string>();
  let lostKey: string | undefined;
  function markMatches(): void {
    marks.flip();
    if (test instanceof Join) marks.keepJoined(test, !invert);
    else marks.keepMatching(test, !invert);
  }
  return {
    markVersions: test instanceof Join || denied ? undefined : markMatches,
    packages: test instanceof Join && !invert && settings.mentions.length === 0 ? test.packages : undefined,
    take(readCells) {
      met.push(...findMentioned());
      markMatches();
      if (denied) marks.keepJoined(denied, false);
      if (globs) batch.marks.keepNamed(globs);
      if (judge) {
        const dates = judge();
        [isDated, undated] = [isDated || dates.isDated, undated + dates.undated];
      }
      narrow?.();
      if (own && batch.cells) {
        const otherKey = readCells(batch.cells);
        if (own.losesOthers) lostKey ??= otherKey;
        for (const heading of own.named)
          if (!filled.has(heading) && batch.cells.has(heading)) filled.add(heading);
      }
      if (output === 'packuments') prunePackuments(batch, printed, extreme);
      else if (holder) holder.addMarked();
      else printed.addMarked();
    },
    finish() {
      const extra = {
        held: holder?.take(),
        isDated,
        undated,
        met: met.splice(0),
        filled: [...filled],
        lostKey,
      };
      [lostKey, undated] = [undefined, 0];
      return printed.finish(extra);
    },
  };
}

export const filterJob: Job<FilterSettings, Filtered> = {
  name: 'filter',
  needs: ({ range, deny, own, loose, withFile }) => ({
    loose,
    effort: ('packed' in range ? 1 : effortOf(range)) + (own ? 1 : 0),
    // A misread name matches no advisory, so its row would look safe.
    names: deny ? 'valid' : 'packed' in range ? 'any' : 'present',
    file: withFile,
  }),
  start,
  fromIndex(settings, dump) {
    const { contents } = dump;
    if (settings.globs && contents.hasRows && !contents.named)
      throw new Unreadable('--name needs package names, and this has none');
    const columns = columnsOf(dump);
    return columns && filterIndex(settings, columns);
  },
};
