// Gathers the results as Markdown, and prints them as they come.

export const figure = (value) =>
  value >= 1000 ? Math.round(value).toLocaleString('en') : String(Number(value.toPrecision(3)));

const timeCell = (time, scale = 1) =>
  time ? `${figure(time.median / scale)} ±${Math.round(50 * time.spread)}%` : '';

function markdownTable(headings, rows) {
  const line = (cells) => `| ${cells.map((cell) => String(cell).replaceAll('|', '\\|')).join(' | ')} |\n`;
  return `${line(headings)}|${'---|'.repeat(headings.length)}\n${rows.map(line).join('')}`;
}

export class Report {
  sections = [];
  targets = [];
  /** For the chart: how many times faster than the fastest peer. */
  bars = [];

  table(title, headings, rows) {
    const section = `### ${title}\n\n${markdownTable(headings, rows)}`;
    this.sections.push(section);
    console.log(section);
  }

  /** A table with a row for each race and a column for each contestant. */
  races(title, races, scale = 1) {
    const names = [...new Set(Object.values(races).flatMap(Object.keys))];
    const rows = Object.entries(races).map(([label, times]) => [
      label,
      ...names.map((name) => timeCell(times[name], scale)),
    ]);
    this.table(title, ['', ...names], rows);
  }

  /** Our time against another's, where ours should be `factor` times shorter. */
  faster(work, peer, ours, theirs, factor, barLabel) {
    if (theirs === undefined) {
      this.targets.push([work, `≥ ${factor}× ${peer}`, 'not measured', '']);
      return;
    }
    const ratio = theirs.median / ours.median;
    this.targets.push([
      work,
      `≥ ${factor}× ${peer}`,
      `${figure(ratio)}×`,
      ratio >= factor ? 'yes' : '**no**',
    ]);
    if (barLabel) this.bars.push({ label: barLabel, peer, ratio });
  }

  within(work, limit, ours, theirs, factor) {
    this.atMost(work, `within ${factor}× of ${limit}`, ours.median / theirs.median, factor, '×');
  }

  atMost(work, target, value, limit, unit) {
    this.targets.push([work, target, `${figure(value)}${unit}`, value <= limit ? 'yes' : '**no**']);
  }

  get targetTable() {
    return `### Targets\n\n${markdownTable(['work', 'target', 'measured', 'met'], this.targets)}`;
  }
}

/** The quickest of some contestants. */
export const fastest = (...times) =>
  times.filter(Boolean).reduce((best, time) => (time.median < best.median ? time : best));
