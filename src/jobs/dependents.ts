import { wantsOf } from '../dumps/request.js';
import type { Template } from '../kernel/printer.js';
import type { Job } from '../pipeline/job.js';
import { countEdges, countEdgesOf, edgesOf, pairsAccepting, pairsAsking } from '../registry/edges.js';
import { listedEdgeRows } from '../registry/rows.js';
import { EdgeMemo } from './edge-memo.js';
import { columnsOf, counting } from './index-answers.js';
import { Printed } from './printed.js';

const [OTHER, TAG, ACCEPTS] = [0, 1, 2];

export interface DependentsSettings {
  readonly name: string;
  readonly version: string;
  readonly template: Template | undefined;
  readonly withFile: boolean;
}

/** Its extra is how many edges ask for the package by a dist-tag. */
export const dependentsJob: Job<DependentsSettings, number> = {
  name: 'dependents',
  needs: ({ name, withFile }) => ({ loose: true, names: 'present', dependency: name, file: withFile }),
  start({ name, version, template }, batch) {
    const printed = new Printed(batch, template);
    const sought = batch.marks.patternsOf([name]);
    const memo = new EdgeMemo(batch, {
      targetOf: (declared) => Number(declared === name),
      answer(isDeclared, spec) {
        if (!(spec.alias === undefined ? isDeclared : spec.alias === name)) return OTHER;
        if (spec.kind === 'tag') return TAG;
        return spec.kind === 'range' && spec.range.test(version) ? ACCEPTS : OTHER;
      },
    });
    let byTag = 0;
    return {
      take() {
        batch.marks.edges(sought);
        if (batch.marks.count === 0) return;
        memo.forEachMarked((row, answer) => {
          if (answer !== ACCEPTS) batch.marks.unmark(row);
          if (answer === TAG) byTag++;
        });
        printed.addMarked();
      },
      finish() {
        const output = printed.finish(byTag);
        byTag = 0;
        return output;
      },
    };
  },
  shortcut({ name, version, template }, dump) {
    const columns = columnsOf(dump);
    if (columns === undefined) return undefined;
    const { kinds } = wantsOf(dump.request);
    const rows = countEdges(columns, kinds, Infinity);
    const accepting = pairsAccepting(columns, name, version);
    const byTag = countEdgesOf(
      columns,
      pairsAsking(columns, name, ({ kind }) => kind === 'tag'),
      kinds,
    );
    if (template === undefined)
      return { rows, outputs: counting(countEdgesOf(columns, accepting, kinds), byTag) };
    return {
      rows,
      outputs: counting(0, byTag),
      rest: listedEdgeRows(columns, edgesOf(columns, accepting, kinds)),
    };
  },
};
