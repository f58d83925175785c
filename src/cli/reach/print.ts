// Prints an answer of `reach`. There may be millions of rows, so each text is read and escaped about once.

import { SpecMemo } from '../../registry/bounded-memo.js';
import type { MomentAnswer, PeriodAnswer } from '../../registry/reach/answers.js';
import type { Releases } from '../../registry/reach/releases.js';
import type { Run } from '../run.js';
import { isPlain, type Style, styleOf, type TableFormat } from './styles.js';

/** Rows are written in pieces of about this many characters. */
const PIECE = 2 ** 15;

interface Text {
  readonly text: string;
  readonly cell: string;
  readonly isPlain: boolean;
}

/** The names and versions of rows, as cells. */
class Cells {
  readonly #releases: Releases;
  readonly #style: Style;
  readonly #versions = new SpecMemo<number, Text>();
  #name: Text;

  constructor(releases: Releases, style: Style) {
    this.#releases = releases;
    this.#style = style;
    this.#name = this.#textOf('');
  }

  #textOf(text: string): Text {
    const cell = text === '' ? this.#style.absent : this.#style.cell(text);
    return { text, cell, isPlain: text !== '' && isPlain(text) };
  }

  nameOf(row: number): Text {
    const name = this.#releases.nameOf(row);
    if (name !== this.#name.text) this.#name = this.#textOf(name);
    return this.#name;
  }

  versionOf(row: number): Text {
    const { columns } = this.#releases;
    if (row >= columns.rowCount) return this.#textOf(this.#releases.versionOf(row));
    const rank = columns.raw.rowRanks.at(row);
    const known = this.#versions.get(rank);
    if (known !== undefined) return known;
    const version = columns.versions.at(rank);
    return this.#versions.keep(rank, this.#textOf(version), version.length);
  }
}

/** Gives each row's lines to the run, and stops when nobody reads them. */
function printLines(run: Run, style: Style, rows: Uint32Array, linesOf: (row: number) => string): void {
  let piece = style.header;
  for (const row of rows) {
    piece += linesOf(row);
    if (piece.length < PIECE) continue;
    if (!run.write(piece, 0)) return;
    piece = '';
  }
  run.write(piece, 0);
}

export function printMoment(run: Run, format: TableFormat, answer: MomentAnswer): void {
  const { routes } = answer;
  const { releases } = answer.graph;
  const style = styleOf(format, ['name', 'version', 'depth', 'path']);
  const [first, second, third, fourth, last] = style.joints;
  const cells = new Cells(releases, style);
  const rests = new SpecMemo<number, { text: string; isPlain: boolean; depth: number }>();

  /** The path from this row on, as it follows the first step of another. */
  function restFrom(next: number): { text: string; isPlain: boolean; depth: number } {
    const known = rests.get(next);
    if (known !== undefined) return known;
    const steps = routes.pathOf(next);
    const text = ['', ...steps.map((step) => releases.labelOf(step))].join(' > ');
    return rests.keep(next, { text, isPlain: isPlain(text), depth: steps.length }, text.length);
  }

  printLines(run, style, answer.rows(), (row) => {
    const rest = restFrom(routes.nextOf(row));
    const name = cells.nameOf(row);
    const version = cells.versionOf(row);
    const path =
      name.isPlain && version.isPlain && rest.isPlain
        ? `${name.cell.slice(0, name.cell.length - style.closer.length)}@${version.text}${rest.text}${style.closer}`
        : style.cell(releases.labelOf(row) + rest.text);
    return first + name.cell + second + version.cell + third + rest.depth + fourth + path + last;
  });
}

export function printPeriods(run: Run, format: TableFormat, answer: PeriodAnswer): void {
  const style = styleOf(format, ['name', 'version', 'from', 'until']);
  const [first, second, third, fourth, last] = style.joints;
  const cells = new Cells(answer.graph.releases, style);
  const times = new SpecMemo<number, string>();
  const timeOf = (moment: number): string =>
    moment === Infinity
      ? style.absent
      : (times.get(moment) ?? times.keep(moment, style.cell(new Date(moment).toISOString()), 0));

  printLines(run, style, answer.rows(), (row) => {
    const periods = answer.periodsOf(row);
    const start = first + cells.nameOf(row).cell + second + cells.versionOf(row).cell + third;
    let lines = '';
    for (let at = 0; at < periods.length; at += 2)
      lines += start + timeOf(periods[at]) + fourth + timeOf(periods[at + 1]) + last;
    return lines;
  });
}
