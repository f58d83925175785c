import type { Batch } from '../../kernel/batch.js';
import { Dictionary } from '../../kernel/dictionary.js';
import type { Template } from '../../kernel/printer.js';
import { NO_TIME } from '../../kernel/rows.js';
import type { Handler, Job } from '../../pipeline/job.js';
import type { RegistryData } from '../../registry/columns.js';
import { FAILURES, type PickRule } from '../../registry/pick.js';
import { Picker } from '../../registry/picker.js';
import type { IndexFile } from '../../store/open.js';
import { attachRegistry, judgeDependents } from '../rows/dependent-rows.js';
import { EdgeMemo } from '../rows/edge-memo.js';
import { writeKinds } from '../rows/extra-fields.js';
import { Printed } from '../rows/printed.js';

export interface ResolveSettings {
  /** In shared memory, or in a file. */
  readonly registry: RegistryData | IndexFile;
  /** Whether some of the edges' dependents were left out of the registry for their times. Their edges go too. */
  readonly dropsUnlisted: boolean;
  /** The files of edges that are a project's own. `before` leaves none of those out, whenever the project was published. */
  readonly projectFiles: readonly string[];
  readonly pick: PickRule;
  /** In milliseconds, or Infinity. */
  readonly before: number;
  readonly template: Template | undefined;
  readonly latest: boolean;
  readonly withTime: boolean;
  readonly withKind: boolean;
  readonly withFile: boolean;
}

/** Returns a step that gives the marked edges their `resolved` and `status`, and counts the picks at a date that have no time. */
function resolveMarked(batch: Batch, picker: Picker): () => number {
  const statuses = new Dictionary(batch.kernel);
  // A failure's code, negated, is then the id of its status.
  for (const status of ['resolved', ...FAILURES]) statuses.intern(status);
  const memo: EdgeMemo = new EdgeMemo(batch, {
    targetOf: (name) => picker.find(name),
    answer(target, spec) {
      const row = picker.resolve(target, spec);
      if (row < 0) return row;
      // The version's text, and a last bit for one with no time.
      const isUndated = picker.before !== Infinity && picker.columns.timeOf(row) === NO_TIME;
      return 2 * memo.texts.intern(picker.columns.versionOf(row)) + Number(isUndated);
    },
  });
  return () => {
    const resolved = new Int32Array(batch.count).fill(-1);
    const status = new Int32Array(batch.count);
    let undated = 0;
    memo.forEachMarked((row, answer) => {
      if (answer < 0) {
        status[row] = -answer;
      } else {
        resolved[row] = answer >>> 1;
        undated += answer & 1;
      }
    });
    batch.setFields('resolved', memo.texts, resolved);
    batch.setFields('status', statuses, status);
    return undated;
  };
}

function start(settings: ResolveSettings, batch: Batch): Handler<number> {
  const { registry, dropsUnlisted, pick, before, template } = settings;
  const printed = new Printed(batch, template);
  const picker = new Picker(attachRegistry(registry), pick, before);
  const { projectFiles, latest, withTime, withKind } = settings;
  function judgeAt(moment: number): (() => void) | undefined {
    const isNeeded = moment !== Infinity || latest || withTime;
    const rules = { before: moment, dropsUnlisted, latest, withTime };
    return isNeeded ? judgeDependents(batch, picker.columns, rules) : undefined;
  }
  const [judgeReleases, judgeProjects] = [before, Infinity].map(judgeAt);
  const isOfProject = (): boolean =>
    projectFiles.length > 0 && batch.count > 0 && projectFiles.includes(batch.textOf(0, 'file') ?? '');
  const setKinds = withKind ? writeKinds(batch) : undefined;
  // Every edge is a row whatever it comes to, so a count needs no picks.
  const resolve = template && resolveMarked(batch, picker);
  let undated = 0;
  return {
    take() {
      batch.marks.edges();
      (isOfProject() ? judgeProjects : judgeReleases)?.();
      setKinds?.();
      undated += resolve?.() ?? 0;
      printed.addMarked();
    },
    finish() {
      const output = printed.finish(undated);
      undated = 0;
      return output;
    },
  };
}

/** Each output says how many of its picks under `before` have no time. */
export const resolveJob: Job<ResolveSettings, number> = {
  name: 'resolve',
  needs: ({ withFile, projectFiles }) => ({
    loose: true,
    names: 'present',
    file: withFile || projectFiles.length > 0,
    effort: 10,
  }),
  start,
};
