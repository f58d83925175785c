import { deriveWants } from '../../dumps/request.js';
import type { Batch } from '../../kernel/batch.js';
import type { Template } from '../../kernel/printer.js';
import type { ChunkOutput, Handler, Job } from '../../pipeline/job.js';
import type { Columns, RegistryData } from '../../registry/columns.js';
import { EdgeWalker } from '../../registry/edge-walker.js';
import {
  countEdges,
  countPairEdges,
  EdgeFit,
  groupPairs,
  judgeSpec,
  listPairs,
  type SoughtEdges,
} from '../../registry/edges.js';
import type { IndexFile } from '../../store/open.js';
import { attachRegistry, type DependentRules, judgeDependents } from '../rows/dependent-rows.js';
import { EdgeMemo } from '../rows/edge-memo.js';
import { writeKinds } from '../rows/extra-fields.js';
import { columnsOf, counting } from '../rows/index-answers.js';
import { EdgePrinter } from '../rows/index-edges.js';
import { Printed } from '../rows/printed.js';

const { unknown: UNKNOWN, sought: SOUGHT, noSpec: NO_SPEC } = EdgeFit;
/** For edges that are not on the package. No `EdgeFit` has these numbers. */
const [ELSEWHERE, NO_NAME] = [0, 5];

export interface Unlisted {
  /** How many edges on the package have no range to judge. */
  unknown: number;
  /** Whether any edge asks for the package at all. */
  isAsked: boolean;
  /** Whether any has no spec, and so may belong in the answer. */
  lacksSpec: boolean;
  /** Whether any edge names no package, and so may be on this one. */
  lacksName: boolean;
}

export interface DependentsSettings extends DependentRules, SoughtEdges {
  /** Given if there is any rule about the dependents. */
  readonly registry: RegistryData | IndexFile | undefined;
  readonly template: Template | undefined;
  readonly withKind: boolean;
  readonly withFile: boolean;
}

function start(settings: DependentsSettings, batch: Batch): Handler<Unlisted> {
  const { name, registry, template, withKind } = settings;
  const printed = new Printed(batch, template);
  const sought = batch.marks.patternsOf([name]);
  let isAsked = false;
  const memo = new EdgeMemo(batch, {
    targetOf: (declared) => (declared === name ? SOUGHT : declared === '' ? NO_NAME : ELSEWHERE),
    answer(declared, spec) {
      if (spec.alias === undefined && declared !== SOUGHT) return declared;
      if (spec.alias !== undefined && spec.alias !== name) return ELSEWHERE;
      isAsked = true;
      return judgeSpec(spec, settings);
    },
  });
  const judge = registry && judgeDependents(batch, attachRegistry(registry), settings);
  const setKinds = withKind ? writeKinds(batch) : undefined;
  let unknown = 0;
  let lacksSpec = false;
  let lacksName = false;
  return {
    take() {
      batch.marks.edges(sought);
      if (batch.marks.count === 0) return;
      judge?.();
      memo.forEachMarked((row, answer) => {
        if (answer !== SOUGHT) batch.marks.unmark(row);
        if (answer === UNKNOWN) unknown++;
        if (answer === NO_SPEC) lacksSpec = true;
        if (answer === NO_NAME) lacksName = true;
      });
      setKinds?.();
      printed.addMarked();
    },
    finish() {
      const output = printed.finish({ unknown, isAsked, lacksSpec, lacksName });
      unknown = 0;
      return output;
    },
  };
}

function* listFromIndex(
  settings: DependentsSettings,
  columns: Columns,
  kinds: number,
  file: string,
): Generator<ChunkOutput<Unlisted>> {
  const { latest, template } = settings;
  const groups = groupPairs(columns, settings);
  const [sought, unknown, withoutSpec] = [SOUGHT, UNKNOWN, NO_SPEC].map((each) => groups.get(each) ?? []);
  const walker = new EdgeWalker(columns, { kinds, latest: latest ?? false });
  function count(pairs: readonly number[]): number {
    if (!latest) return countPairEdges(columns, pairs, kinds);
    let edges = 0;
    walker.beginPairs(pairs).visitAll(() => edges++);
    return edges;
  }
  const unlisted = {
    unknown: count(unknown),
    isAsked: settings.invert && count([...groups.values()].flat()) > 0,
    lacksSpec: count(withoutSpec) > 0,
    lacksName: count(listPairs(columns, '')) > 0,
  };
  if (template === undefined) return yield* counting(count(sought), unlisted);
  const printer = new EdgePrinter(columns, template, file);
  for (walker.beginPairs(sought); walker.next(); ) {
    printer.add(walker);
    if (printer.isFull) yield printer.finish({ ...unlisted, unknown: 0 });
  }
  yield printer.finish(unlisted);
}

export const dependentsJob: Job<DependentsSettings, Unlisted> = {
  name: 'dependents',
  needs: ({ name, withFile }) => ({ loose: true, names: 'present', dependency: name, file: withFile }),
  start,
  fromIndex(settings, dump) {
    const columns = columnsOf(dump);
    // Among several sources, a dependent's time and the latest release are not for one index to say.
    if (columns === undefined || (settings.registry && 'arrays' in settings.registry)) return undefined;
    const { kinds } = deriveWants(dump.request);
    return {
      rows: countEdges(columns, kinds, Infinity),
      outputs: listFromIndex(settings, columns, kinds, dump.name),
    };
  },
};
