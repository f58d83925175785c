// What is said when a run has ended.

import type { Report } from '../pipeline/report.js';
import { counted } from '../source/errors.js';

export function closingLine(report: Report, against: string | undefined, found: string | undefined): string {
  const others = report.total('others');
  return [
    `read ${counted(report.total('rows'), 'row')} in ${counted(report.files.size, 'file')}`,
    against ? `, against ${against}` : '',
    others > 0 ? `, and left out ${others} of other ecosystems` : '',
    found ? `; ${found}` : '',
  ].join('');
}
