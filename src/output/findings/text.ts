// Findings as a report for people.

import { SEVERITIES } from '../../advisories/about.js';
import { bySeverity, type FullFinding } from '../../audit/finding.js';
import { groupBy } from '../../npm/groups.js';
import { counted, printable } from '../../source/errors.js';
import { advise } from './advice.js';

export interface TextSettings {
  readonly width: number;
  readonly hasColour: boolean;
  readonly hasData: boolean;
}

export interface Totals {
  readonly files: number;
  readonly accepted: number;
  readonly expired: number;
  readonly omitted: number;
  /** With `--base`: the findings that it had too, and those of it that have gone. */
  readonly old: number;
  readonly fixed: number;
  /** How many things went unread or unchecked. */
  readonly unchecked: number;
}

const STYLES = {
  critical: '1;31',
  high: '31',
  moderate: '33',
  low: '36',
  unrated: '35',
  bold: '1',
  dim: '2',
};
const LABEL_WIDTH = 'moderate  '.length;
/** Of a longer path, only both ends are shown. */
const MAX_STEPS = 12;
const MAX_WORST = 10;

/** Of records that are aliases of each other, the first stands for all. */
function dropAliases(findings: readonly FullFinding[]): FullFinding[] {
  const seen = new Set<string>();
  return findings.filter(({ id, aliases }) => {
    const isNew = ![id, ...aliases].some((each) => seen.has(each));
    for (const each of [id, ...aliases]) seen.add(each);
    return isNew;
  });
}

/** Breaks between words, but never inside a command, which someone will copy. */
function wrap(text: string, width: number): string[] {
  const lines = [''];
  for (const word of printable(text).match(/(?:`[^`]*`|\S)+/g) ?? []) {
    const line = lines[lines.length - 1];
    if (line !== '' && line.length + 1 + word.length > width) lines.push(word);
    else lines[lines.length - 1] = line === '' ? word : `${line} ${word}`;
  }
  return lines;
}

export function formatReport(
  findings: readonly FullFinding[],
  totals: Totals,
  settings: TextSettings,
): string {
  const lines: string[] = [];
  const shown: FullFinding[] = [];
  const paint = (style: keyof typeof STYLES, text: string): string =>
    settings.hasColour ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
  function add(label: string, style: keyof typeof STYLES, text: string): void {
    for (const [index, line] of wrap(text, settings.width - 4 - LABEL_WIDTH).entries())
      lines.push(
        `    ${index === 0 ? paint(style, label.padEnd(LABEL_WIDTH)) : ' '.repeat(LABEL_WIDTH)}${line}`,
      );
  }

  // Groups come in the order of their first findings, and so the worst first.
  for (const inFile of groupBy([...findings].sort(bySeverity), ({ file }) => file).values()) {
    lines.push(paint('bold', printable(inFile[0].file)), '');
    for (const group of groupBy(inFile, ({ name, version }) => `${name}@${version}`).values()) {
      const [{ name, version, scope, path }] = group;
      lines.push(
        `  ${paint('bold', printable(`${name}@${version}`))}${scope ? paint('dim', ` (${scope})`) : ''}`,
      );
      const distinct = dropAliases(group);
      for (const finding of distinct) {
        const severity = finding.severity ?? 'unrated';
        add(severity, severity, finding.title ? `${finding.id}: ${finding.title}` : finding.id);
        shown.push(finding);
      }
      const steps =
        path.length > MAX_STEPS
          ? [...path.slice(0, MAX_STEPS / 2), '…', ...path.slice(-MAX_STEPS / 2)]
          : path;
      if (steps.length > 0) add('path', 'dim', steps.join(' > '));
      add('advice', 'dim', advise(group, settings.hasData));
      lines.push('');
    }
  }

  const counts = [...SEVERITIES.toReversed(), null].flatMap((severity) => {
    const count = shown.filter((finding) => finding.severity === severity).length;
    return count > 0 ? [paint(severity ?? 'unrated', `${count} ${severity ?? 'unrated'}`)] : [];
  });
  const { files, accepted, expired, omitted, old, fixed, unchecked } = totals;
  const found = `${counted(shown.length, 'finding')} in ${counted(files, 'file')} checked`;
  lines.push(
    files === 0
      ? 'Nothing was checked.'
      : counts.length > 0
        ? `${found}: ${counts.join(', ')}.`
        : `${found}.`,
  );
  const [worst] = [...shown].sort(bySeverity);
  const names = [
    ...new Set(shown.filter(({ severity }) => severity === worst.severity).map(({ name }) => name)),
  ];
  if (counts.length > 1) {
    const more = names.length > MAX_WORST ? `, and ${names.length - MAX_WORST} more` : '';
    lines.push(
      ...wrap(
        `The ${worst.severity} ones are in ${names.slice(0, MAX_WORST).join(', ')}${more}.`,
        settings.width,
      ),
    );
  }
  const rest = [
    `${accepted} accepted`,
    `${expired} expired`,
    unchecked > 0 ? paint('high', `${unchecked} unchecked`) : '0 unchecked',
    ...(old + fixed > 0 ? [`${old} not new`, `${fixed} fixed`] : []),
    ...(omitted > 0 ? [`${omitted} dev omitted`] : []),
    ...(shown.length < findings.length
      ? [`${counted(findings.length - shown.length, 'alias', 'aliases')} merged`]
      : []),
  ];
  return `${[...lines, `${rest.join(', ')}.`].join('\n')}\n`;
}
