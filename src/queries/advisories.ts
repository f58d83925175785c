// Advisories as plain records, which `audit`, `affected` and `reach` take back.

import { rateSeverity } from '../advisories/about.js';
import { listRanges } from '../npm/advisory.js';
import type { AdvisoryRecord } from './answers.js';
import type { AdvisoryColumns } from './options.js';
import { type Inputs, nameInputs, type Run } from './run.js';

export async function listAdvisories(
  run: Run,
  sources: Inputs,
  options: AdvisoryColumns,
): Promise<AdvisoryRecord[]> {
  const records: AdvisoryRecord[] = [];
  for (const source of nameInputs(sources)) {
    for (const advisory of (await run.readAdvisories(source, options, true)).advisories) {
      const { id, name, about } = advisory;
      const { title = null, aliases = [], link = null, fixed = [] } = about ?? {};
      const severity = (await rateSeverity(about)) ?? null;
      for (const range of listRanges(advisory))
        records.push({ id, name, range, severity, title, aliases: [...aliases], link, fixed: [...fixed] });
    }
  }
  return records;
}
