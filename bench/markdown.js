// Reports as Markdown.

import { MET, MISSED, NOT_MEASURED } from './report.js';

const TABLES = {
  main: { title: 'The main jobs', headings: ['job', 'semsieve', 'fastest other tool'] },
  limits: { title: 'Limits, memory and growth', headings: ['work', 'semsieve', 'measured against'] },
  smaller: { title: 'Smaller jobs and single calls', headings: ['job', 'semsieve', 'other tool'] },
};

const rowsOf = (reports) => reports.flatMap((report) => report.rows);

const lineOf = (cells) => `| ${cells.map((cell = '') => cell.replaceAll('|', '\\|')).join(' | ')} |`;

function tableOf(rows, { title, headings }) {
  const all = [...headings, 'its time', 'result', 'target'];
  const lines = rows.map(({ work, ours, peer, theirs, result, target, verdict }, index) => {
    const start = work === rows[index - 1]?.work ? ['', ''] : [work, ours];
    return lineOf([...start, peer, theirs, result, [target, verdict].filter(Boolean).join(': ')]);
  });
  return [`### ${title}\n`, lineOf(all), `|${'---|'.repeat(all.length)}`, ...lines].join('\n');
}

/** Each table that has rows, under its title. */
export function tablesOf(reports) {
  const groups = Object.keys(TABLES).map((name) => rowsOf(reports).filter(({ table }) => table === name));
  return groups
    .filter((rows) => rows.length > 0)
    .map((rows) => tableOf(rows, TABLES[rows[0].table]))
    .join('\n\n');
}

export function tallyOf(reports) {
  const rows = rowsOf(reports).filter((row) => row.target);
  const [met, missed, open] = [MET, MISSED, NOT_MEASURED].map(
    (verdict) => rows.filter((row) => row.verdict === verdict).length,
  );
  return `Targets: ${met} met, ${missed} missed${open > 0 ? `, ${open} not measured` : ''}.`;
}
