// Reports as Markdown.

import { MET, MISSED, NOT_MEASURED } from './report.js';

const HEADINGS = ['work', 'semsieve', 'beside it', 'its time', 'ratio', 'target'];

const rowsOf = (reports) => reports.flatMap((report) => report.rows);

/** A target and its verdict, the last two cells of a row, share a column. */
const withVerdict = (row) => [...row.slice(0, -2), row.slice(-2).filter(Boolean).join(': ')];

const lineOf = (cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;

export function tableOf(reports) {
  const lines = rowsOf(reports).map((row) => lineOf(withVerdict(row)));
  return [lineOf(HEADINGS), `|${'---|'.repeat(HEADINGS.length)}`, ...lines].join('\n');
}

export function tallyOf(reports) {
  const rows = rowsOf(reports).filter((row) => row.at(-2));
  const [met, missed, open] = [MET, MISSED, NOT_MEASURED].map(
    (verdict) => rows.filter((row) => row.at(-1) === verdict).length,
  );
  return `Targets: ${met} met, ${missed} missed${open > 0 ? `, ${open} not measured` : ''}.`;
}
