// The report, laid out for a terminal.

import { printable } from '../../source/errors.js';
import type { Block, Report } from './report.js';

const STYLES: Readonly<Record<string, string>> = {
  critical: '1;31',
  high: '31',
  moderate: '33',
  low: '36',
  unrated: '35',
};
const [BOLD, DIM] = ['1', '2'];
const INDENT = '    ';
const LABEL_WIDTH = 'moderate  '.length;

/** Breaks between words, but never inside a command in backticks, which someone will copy. */
function wrap(text: string, width: number): string[] {
  const lines = [''];
  for (const word of printable(text).match(/(?:`[\w -]{0,30}`|\S)+/g) ?? []) {
    const line = lines[lines.length - 1];
    if (line !== '' && line.length + 1 + word.length > width) lines.push(word);
    else lines[lines.length - 1] = line === '' ? word : `${line} ${word}`;
  }
  return lines;
}

/** Continues a long command on further lines as a shell would, so that it can still be copied. */
function wrapCommand(command: string, width: number): string[] {
  const lines = [''];
  for (const word of printable(command).match(/(?:'[^']*'|\\.|\S)+/g) ?? []) {
    const line = lines[lines.length - 1];
    if (line !== '' && line.length + word.length + ' \\'.length >= width)
      lines.splice(-1, 1, `${line} \\`, `  ${word}`);
    else lines[lines.length - 1] = line === '' ? word : `${line} ${word}`;
  }
  return lines;
}

export function formatText({ body, ending }: Report, width: number, hasColour: boolean): string {
  const paint = (style: string, text: string): string =>
    hasColour && text ? `\x1b[${style}m${text}\x1b[0m` : text;

  function layOut(block: Block): string[] {
    switch (block.kind) {
      case 'file':
        return ['', paint(BOLD, printable(block.text))];
      case 'section':
        return ['', `  ${paint(BOLD, block.text)}`];
      case 'paragraph':
        return ['', ...block.text.split('\n').flatMap((line) => wrap(line, width))];
      case 'release':
        return [`  ${paint(BOLD, printable(block.text))} ${paint(DIM, `(${block.note})`)}`];
      case 'commands':
        return [
          '',
          ...block.lines
            .flatMap((line) => wrapCommand(line, width - INDENT.length))
            .map((line) => INDENT + line),
        ];
      case 'item': {
        const { label, text, link } = block;
        const room = label ? LABEL_WIDTH : '- '.length;
        const lines = [
          ...wrap(text, width - INDENT.length - room),
          ...(link ? [paint(DIM, printable(link))] : []),
        ];
        const start = paint(STYLES[label] ?? DIM, (label || '-').padEnd(room));
        return lines.map((line, at) => INDENT + (at === 0 ? start : ' '.repeat(room)) + line);
      }
      case 'table': {
        const widths = block.rows[0].map((_, column) =>
          block.rows.reduce((most, row) => Math.max(most, row[column].length), 0),
        );
        return block.rows.map((row, at) => {
          const cells = row.map((cell, column) =>
            column < row.length - 1 ? cell.padStart(widths[column]) : printable(cell),
          );
          return at === 0 ? paint(DIM, cells.join('  ')) : cells.join('  ');
        });
      }
    }
  }
  return `${[...body, ...ending].flatMap(layOut).join('\n').replace(/^\n/, '')}\n`;
}
