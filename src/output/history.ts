// The rows of `audit --history`, as a table and as a report for people.

import type { HistoryFinding } from '../audit/history/fields.js';
import { groupBy } from '../npm/groups.js';
import { counted, printable } from '../source/errors.js';
import { layOutTable, type TableFormat } from './templates.js';
import { RowWriter } from './writer.js';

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

export function* formatHistoryRows(
  rows: readonly HistoryFinding[],
  format: TableFormat,
): Generator<string | Uint8Array> {
  if (format === 'ndjson') {
    for (const row of rows) yield `${JSON.stringify(row)}\n`;
    return;
  }
  const table = layOutTable(
    HEADINGS.map((heading) => [heading, heading]),
    format,
  );
  const writer = new RowWriter(table);
  yield table.header;
  yield* writer.writeEach(rows, (row) => {
    for (const [column, heading] of HEADINGS.entries()) {
      const value = row[heading] ?? '';
      writer.write(column, Array.isArray(value) ? value.join(heading === 'path' ? ' > ' : ', ') : value);
    }
  });
}

const showTime = (time: string): string => time.replace(/T(\d\d:\d\d).*/, ' $1 UTC');

/** The rows have the same version and commit, and differ in their advisories. */
function describeStay(rows: readonly HistoryFinding[]): string[] {
  const [{ name, version, scope, path, commit, from, until, branches }] = rows;
  const more = branches.length > MAX_BRANCHES ? `, and ${branches.length - MAX_BRANCHES} more` : '';
  const fields = [
    ...rows.map(({ severity, id }) => [severity ?? 'unrated', id]),
    ['path', path.join(' > ')],
    ['from', `${showTime(from)}, commit ${commit.slice(0, 12)}`],
    ['until', until === null ? 'no later commit removes it' : showTime(until)],
    ['still on', branches.slice(0, MAX_BRANCHES).join(', ') + more],
  ];
  return [
    `  ${name}@${version}${scope ? ` (${scope})` : ''}`,
    ...fields.filter(([, text]) => text !== '').map(([label, text]) => `    ${label.padEnd(10)}${text}`),
    '',
  ];
}

export function formatHistoryReport(rows: readonly HistoryFinding[], totals: HistoryTotals): string {
  const lines = [...groupBy(rows, ({ file }) => file)].flatMap(([file, own]) => {
    const stays = groupBy(own, ({ name, version, commit, until, branches }) =>
      [name, version, commit, until, branches].join(' '),
    );
    return [file, '', ...[...stays.values()].flatMap(describeStay)];
  });
  const { repositories, commits, revisions, accepted, omitted, earlier, unchecked } = totals;
  const current = rows.filter(({ branches }) => branches.length > 0).length;
  const rest = [
    `${accepted} accepted`,
    `${unchecked} unchecked`,
    ...(omitted > 0 ? [`${omitted} dev omitted`] : []),
    ...(earlier > 0 ? [`${earlier} gone before --since`] : []),
  ];
  lines.push(
    `Searched ${counted(commits, 'commit')} of ${counted(repositories, 'repository', 'repositories')}, with ${counted(revisions, 'lockfile revision')}.`,
    `${counted(rows.length, 'finding')}${rows.length > 0 ? `, ${current} still on a branch` : ''}. ${rest.join(', ')}.`,
  );
  return `${lines.map(printable).join('\n')}\n`;
}

/** The report as a block of code, in which no text of a file has any meaning. It is cut to fit a comment on GitHub. */
export function formatHistoryMarkdown(rows: readonly HistoryFinding[], totals: HistoryTotals): string {
  const maxLength = 60_000;
  const lines = formatHistoryReport(rows, totals)
    .split('\n')
    .slice(0, -1)
    .map((line) => `    ${line}`.trimEnd());
  const summary = lines.splice(-2);
  let length = 0;
  const shown = lines.filter((line) => {
    length += line.length + 1;
    return length <= maxLength;
  });
  const cut =
    shown.length < lines.length ? [`    … and ${counted(lines.length - shown.length, 'more line')}`, ''] : [];
  return `${[...shown, ...cut, ...summary].join('\n')}\n`;
}
