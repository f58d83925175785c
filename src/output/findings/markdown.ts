// The report as GitHub's Markdown, for a pull request's comment or a job's summary.

import { printable } from '../../source/errors.js';
import type { Block, Report } from './report.js';

/** GitHub refuses a comment of more than 65,536 characters. The rest is room for a heading of the user's own. */
const MAX_LENGTH = 65_000;
const CUT = '\n**The report is cut here, to fit a comment.** `-o text` shows all of it.\n';

/** A zero-width space keeps GitHub from making a mention, a reference, a link or an emoji of what it divides. */
const asText = (text: string): string =>
  printable(text)
    .replace(/[\\`*_[\]<>&|~$!]|^[-+=]|(?<=^\d+)[.)]/g, '\\$&')
    .replace(/#|(?<!\w)@|@(?!\d)|:(?=\S)|(?<=www)(?=\.)|(?<=\bGH)(?=-\d)/gi, '$&&#8203;');

/** More backticks than any run of them in the text. */
const fenceFor = (text: string, least: number): string =>
  '`'.repeat((text.match(/`+/g) ?? []).reduce((most, { length }) => Math.max(most, length + 1), least));

function asCode(text: string): string {
  const [fence, space] = [fenceFor(text, 1), text.includes('`') ? ' ' : ''];
  return fence + space + printable(text) + space + fence;
}

/** The report may be cut after any of the pieces. */
function layOut(block: Block): string[] {
  switch (block.kind) {
    case 'file':
      return [`\n### ${asCode(block.text)}\n`];
    case 'section':
      return [`\n#### ${block.text}\n\n`];
    case 'paragraph':
      return [`\n${block.text}\n`];
    case 'release':
      return [`\n**${asCode(block.text)}** (${block.note})\n\n`];
    case 'commands': {
      const text = block.lines.map(printable).join('\n');
      return [`\n${fenceFor(text, 3)}sh\n${text}\n${fenceFor(text, 3)}\n`];
    }
    case 'item': {
      const link = block.link ? ` ([details](<${block.link.replace(/[\\<>`]/g, encodeURIComponent)}>))` : '';
      return [`- ${block.label && `**${block.label}** `}${asText(block.text)}${link}\n`];
    }
    case 'table': {
      const [headings, ...rows] = block.rows.map((row) => [row[row.length - 1], ...row.slice(0, -1)]);
      const rule = headings.map((_, column) => (column === 0 ? '---' : '--:'));
      return [headings, rule, ...rows.map(([file, ...counts]) => [asText(file), ...counts])].map(
        (row) => `${row === headings ? '\n' : ''}| ${row.join(' | ')} |\n`,
      );
    }
  }
}

function listMessages(heading: string, messages: readonly string[]): Block[] {
  const items = messages.map(
    (message): Block => ({ kind: 'item', label: '', text: message.replace(/\n */g, ' ') }),
  );
  return items.length > 0 ? [{ kind: 'section', text: heading }, ...items] : [];
}

/** Its reader does not see standard error, so it has the errors and the warnings too. */
export function formatMarkdown(
  { body, ending }: Report,
  errors: readonly string[],
  warnings: readonly string[],
): string {
  const blocks = [
    ...listMessages('The audit failed', errors),
    ...body,
    ...listMessages('Warnings', warnings),
  ];
  const end = ending.flatMap(layOut).join('');
  let text = '';
  for (const piece of blocks.flatMap(layOut)) {
    if (text.length + piece.length + CUT.length + end.length > MAX_LENGTH) return text + CUT + end;
    text += piece;
  }
  return (text + end).trimStart();
}
