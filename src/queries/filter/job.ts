import type { Batch } from '../../kernel/batch.js';
import type { Handler, Job } from '../../pipeline/job.js';
import { Unreadable } from '../../source/errors.js';
import { columnsOf } from '../rows/index-answers.js';
import { Printed } from '../rows/printed.js';
import { keepBest } from './best.js';
import { judgeDates } from './dates.js';
import { filterIndex } from './from-index.js';
import { type Held, Holder } from './held.js';
import { prunePackuments } from './prune.js';
import { type FilterSettings, hasTimes, holdsRows } from './settings.js';

export interface Filtered {
  /** Rows that can be printed only once all have been seen. */
  readonly held: Held | undefined;
  /** Whether any row had a time, if times were asked for. */
  readonly isDated: boolean;
}

function start(settings: FilterSettings, batch: Batch): Handler<Filtered> {
  const { packed, invert = false, extreme, output } = settings;
  const template = output === 'packuments' ? undefined : output;
  const printed = new Printed(batch, template);
  const holder = holdsRows(settings) ? new Holder(batch, template, extreme !== undefined) : undefined;
  const narrow = extreme && holder && keepBest(batch, extreme);
  const globs = settings.globs && batch.marks.patternsOf(settings.globs);
  const judge =
    hasTimes(settings) && judgeDates(batch, settings.before ?? Infinity, settings.withTime ?? false);
  let isDated = false;
  const markVersions = (): void => batch.marks.matches(packed, invert);
  return {
    markVersions,
    take() {
      markVersions();
      if (globs) batch.marks.keepNamed(globs);
      if (judge) isDated = judge() || isDated;
      narrow?.();
      if (output === 'packuments') prunePackuments(batch, printed, extreme);
      else if (holder) holder.addMarked();
      else printed.addMarked();
    },
    finish: () => printed.finish({ held: holder?.take(), isDated }),
  };
}

export const filterJob: Job<FilterSettings, Filtered | undefined> = {
  name: 'filter',
  needs: ({ loose, withFile }) => ({ loose, names: 'any', file: withFile }),
  start,
  fromIndex(settings, dump) {
    const { contents } = dump;
    if (settings.globs && contents.hasRows && !contents.named)
      throw new Unreadable('--name needs package names, and this has none');
    const columns = columnsOf(dump);
    return columns && filterIndex(settings, columns);
  },
};
