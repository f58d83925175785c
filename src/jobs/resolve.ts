import { wantsOf } from '../dumps/request.js';
import type { Batch } from '../kernel/batch.js';
import { Dictionary } from '../kernel/dictionary.js';
import type { Template } from '../kernel/printer.js';
import type { Handler, Job } from '../pipeline/job.js';
import { Columns, type Contents } from '../registry/columns.js';
import { countEdges } from '../registry/edges.js';
import { FAILURES, type Pick } from '../registry/pick.js';
import { Picker } from '../registry/picker.js';
import { type IndexFile, openColumns } from '../store/open.js';
import { EdgeMemo } from './edge-memo.js';
import { columnsOf, counting } from './index-answers.js';
import { dropLateDependents } from './late-dependents.js';
import { Printed } from './printed.js';

export interface ResolveSettings {
  /** In shared memory, or in a file. */
  readonly registry: Contents | IndexFile;
  /** Whether the registry is an index, and the edges are its own. It then leaves out those of later dependents itself. */
  readonly isOneIndex: boolean;
  /** Whether some of the edges' dependents were left out of the registry for their times. Their edges go too. */
  readonly dropsUnlisted: boolean;
  /** Whether the edges are those of projects, which are asked about whenever they were published. */
  readonly areProjects: boolean;
  readonly pick: Pick;
  /** In milliseconds, or Infinity. */
  readonly before: number;
  readonly template: Template | undefined;
  readonly withFile: boolean;
}

/** Returns a step that gives the marked edges their `resolved` and `status`. */
function resolveMarked(batch: Batch, picker: Picker): () => void {
  const statuses = new Dictionary(batch.kernel);
  // A failure's code, negated, is then the id of its status.
  for (const status of ['resolved', ...FAILURES]) statuses.intern(status);
  const memo: EdgeMemo = new EdgeMemo(batch, {
    targetOf: (name) => picker.find(name),
    answer(target, spec) {
      const row = picker.resolve(target, spec);
      return row < 0 ? row : memo.texts.intern(picker.columns.versionOf(row));
    },
  });
  return () => {
    const resolved = new Int32Array(batch.count).fill(-1);
    const status = new Int32Array(batch.count);
    memo.forEachMarked((row, answer) => {
      if (answer < 0) status[row] = -answer;
      else resolved[row] = answer;
    });
    batch.setFields('resolved', memo.texts, resolved);
    batch.setFields('status', statuses, status);
  };
}

function start(settings: ResolveSettings, batch: Batch): Handler<undefined> {
  const { registry, isOneIndex, dropsUnlisted, pick, before, template } = settings;
  const printed = new Printed(batch, template);
  const picker = new Picker(
    'arrays' in registry ? Columns.of(registry) : openColumns(registry),
    pick,
    before,
  );
  const dropLate =
    before === Infinity || isOneIndex || settings.areProjects
      ? undefined
      : dropLateDependents(batch, picker, dropsUnlisted);
  // Every edge is a row whatever it comes to, so a count needs no picks.
  const resolve = template && resolveMarked(batch, picker);
  return {
    take() {
      batch.marks.edges();
      dropLate?.();
      resolve?.();
      printed.addMarked();
    },
    finish: () => printed.finish(undefined),
  };
}

export const resolveJob: Job<ResolveSettings> = {
  name: 'resolve',
  needs: ({ withFile }) => ({ loose: true, names: 'present', file: withFile, effort: 4 }),
  start,
  shortcut({ isOneIndex, before, template }, dump) {
    const columns = columnsOf(dump);
    if (columns === undefined || template !== undefined || !isOneIndex) return undefined;
    const { kinds } = wantsOf(dump.request);
    const outputs = counting(countEdges(columns, kinds, before), undefined);
    return { rows: countEdges(columns, kinds, Infinity), outputs };
  },
};
