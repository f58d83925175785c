// What is said when a run has ended.

import type { Report } from '../pipeline/report.js';
import { counted, printable } from '../source/errors.js';
import { describeUnread } from '../source/unread.js';

/** A folder of many files may give as many warnings. */
const MAX_TOLD = 50;

function capMessages(messages: string[]): string[] {
  const left = messages.length - MAX_TOLD;
  return left > 1 ? [...messages.slice(0, MAX_TOLD), `and ${left} more such messages`] : messages;
}

/** Under `--strict`, whatever went unread is an error. */
export function listComplaints(
  report: Report,
  isStrict: boolean,
  isGate: boolean,
): { warnings: string[]; errors: string[] } {
  const { notes, empty, files } = report;
  if (isStrict) {
    const errors = capMessages(report.unchecked.map(describeUnread));
    if (errors.length > 0) errors.push('--strict: some input was not read or not checked');
    return { warnings: capMessages(notes), errors };
  }
  const warnings = capMessages(report.warnings);
  if (isGate && empty.length > 0 && empty.length === files.size) {
    const which = empty.length === 1 ? `${printable(String(empty[0].source))} has` : 'the files have';
    warnings.push(`nothing was checked: ${which} no records`);
  }
  return { warnings, errors: [] };
}

export function closingLine(report: Report, against: string | undefined, found: string | undefined): string {
  const others = report.total('others');
  return [
    `read ${counted(report.total('rows'), 'row')} in ${counted(report.files.size, 'file')}`,
    against ? `, against ${against}` : '',
    others > 0 ? `, and left out ${others} of other ecosystems` : '',
    found ? `; ${found}` : '',
  ].join('');
}
