// The rows of `audit --history`, as a table and as a report for people.

import type { HistoryFinding } from '../../audit/history/fields.js';
import { groupBy } from '../../npm/groups.js';
import { counted } from '../../source/errors.js';
import type { TableFormat } from '../templates.js';
import type { Block, Report } from './report.js';
import { formatRecords } from './table.js';

export interface HistoryTotals {
  readonly repositories: number;
  readonly commits: number;
  readonly revisions: number;
  readonly accepted: number;
  readonly omitted: number;
  /** The rows that `--since` left out. */
  readonly earlier: number;
  readonly unchecked: number;
}

const HEADINGS = [
  'file',
  'id',
  'severity',
  'name',
  'version',
  'scope',
  'path',
  'commit',
  'from',
  'until',
  'branches',
] as const;
const MAX_BRANCHES = 5;

export const formatHistoryRows = (rows: readonly HistoryFinding[], format: TableFormat) =>
  formatRecords(rows, HEADINGS, format);

const showTime = (time: string): string => time.replace(/T(\d\d:\d\d).*/, ' $1 UTC');

/** The rows have the same version and commit, and differ in their advisories. */
function describeStay(rows: readonly HistoryFinding[]): Block[] {
  const [{ name, version, scope, path, commit, from, until, branches }] = rows;
  const more = branches.length > MAX_BRANCHES ? `, and ${branches.length - MAX_BRANCHES} more` : '';
  const items = [
    ...rows.map(({ severity, id }) => [severity ?? 'unrated', id]),
    ['path', path.join(' > ')],
    ['from', `${showTime(from)}, commit ${commit.slice(0, 12)}`],
    ['until', until === null ? 'no later commit removes it' : showTime(until)],
    ['still on', branches.slice(0, MAX_BRANCHES).join(', ') + more],
  ];
  return [
    { kind: 'release', text: `${name}@${version}`, note: scope ?? 'scope unknown' },
    ...items.filter(([, text]) => text !== '').map(([label, text]): Block => ({ kind: 'item', label, text })),
  ];
}

export function buildHistoryReport(rows: readonly HistoryFinding[], totals: HistoryTotals): Report {
  const body = [...groupBy(rows, ({ file }) => file)].flatMap(([file, own]): Block[] => {
    const stays = groupBy(own, ({ name, version, commit, until, branches }) =>
      [name, version, commit, until, branches].join(' '),
    );
    return [{ kind: 'file', text: file }, ...[...stays.values()].flatMap(describeStay)];
  });
  const { repositories, commits, revisions, accepted, omitted, earlier, unchecked } = totals;
  const current = rows.filter(({ branches }) => branches.length > 0).length;
  const rest = [
    `${accepted} accepted`,
    `${unchecked} unchecked`,
    ...(omitted > 0 ? [`${omitted} dev omitted`] : []),
    ...(earlier > 0 ? [`${earlier} gone before --since`] : []),
  ];
  const lines = [
    `Searched ${counted(commits, 'commit')} of ${counted(repositories, 'repository', 'repositories')}, with ${counted(revisions, 'lockfile revision')}.`,
    `${counted(rows.length, 'finding')}${rows.length > 0 ? `, ${current} still on a branch` : ''}. ${rest.join(', ')}.`,
  ];
  return { body, ending: [{ kind: 'paragraph', text: lines.join('\n') }] };
}
