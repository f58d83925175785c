// An edge names two packages. If the headings show only one, that is taken for the dependency. But another column may
// hold package names under a heading that is not known, and the one that was found may then be the dependent.

import type { Field } from '../kernel/rows.js';
import { classifyEcosystem } from '../npm/ecosystem.js';
import { isPackageName } from '../npm/spec.js';
import { quoted, Unreadable } from '../source/errors.js';
import type { Gap } from '../source/unread.js';
import {
  DEPENDENCY,
  DEPENDENT,
  DEPRECATED,
  ECOSYSTEM,
  isAmong,
  KIND,
  NAME,
  normalise,
  OPTIONAL,
  PLATFORM,
  PURL,
  RANGE,
  SCOPE,
  TIME,
  VERSION,
} from './headings.js';
import { isYes, parseKindCell } from './kinds.js';
import { deriveWants, doubtReading, type Request } from './request.js';

const ABOUT_OTHER_THINGS = [
  ...[NAME, VERSION, RANGE, ECOSYSTEM, PLATFORM, SCOPE, PURL, TIME, KIND, OPTIONAL, DEPRECATED].flat(),
  ...['license', 'licence', 'author', 'maintainer', 'owner', 'status', 'severity', 'file', 'tag'],
];
/** Such a heading all but says that the edges would be read the wrong way round. */
const LIKE_A_DEPENDENCY = /^(?:target|to|child|require[sd]|dependson|needs|uses)(?:name|package|pkg)?$/;

/** The places of the columns that may hold the other end of the edges. Mostly there are none. */
export function listSpareColumns(
  own: readonly string[],
  request: Request,
  used: readonly (Field | undefined)[] = [],
): number[] {
  const headings = [...own, ...(request.partitions ?? []).map(({ heading }) => heading)];
  const has = (list: readonly string[]): boolean => headings.some((heading) => isAmong(list, heading));
  const { subject, nameColumn, versionColumn } = request;
  const hasRanges = has(RANGE) || (subject === 'edges' && versionColumn !== undefined);
  if (!deriveWants(request).edges || !hasRanges || nameColumn !== undefined) return [];
  if (used.includes('name') && used.includes('dependency')) return [];
  if (!has(NAME) || has([...DEPENDENCY, ...DEPENDENT])) return [];
  return [...own.keys()].filter(
    (index) => !used[index] && !isAmong([...ABOUT_OTHER_THINGS, String(versionColumn)], own[index]),
  );
}

/** Nearly any word could name a package, so the usual words of other columns, and ids, are taken not to. */
function isLikelyName(cell: string): boolean {
  if (!isPackageName(cell) || !/[a-z]/.test(cell) || /^(?:v?\d+\.|\d{4}-|[\da-f-]{7,}$)/.test(cell))
    return false;
  const isAnswer = !isYes(cell) || /^(?:true|yes|t|y)$/i.test(cell);
  return !isAnswer && parseKindCell(cell) === undefined && classifyEcosystem(cell) === 'unknown';
}

/** `cells` are the first of a column that `listSpareColumns` gave. */
export function doubtSpareColumn(heading: string, cells: readonly string[], request: Request): Gap[] {
  const filled = cells.filter(Boolean);
  if (filled.filter(isLikelyName).length <= filled.length / 2) return [];
  const reason = `${quoted(heading)} holds package names too, so it is not known which package depends on which; head the two columns dependent and name, or choose the dependency's with --name-column`;
  if (LIKE_A_DEPENDENCY.test(normalise(heading))) throw new Unreadable(reason);
  // One word in every row is a label for the whole table.
  return filled.length > 1 && new Set(filled).size === 1 ? [] : [doubtReading(request, { reason })];
}
