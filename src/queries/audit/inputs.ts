// What `audit` reads besides the projects and the advisories.

import { readAcceptTable } from '../../audit/accept-table.js';
import { Accepted } from '../../audit/accepted.js';
import { readText } from '../../kernel/text.js';
import type { Columns } from '../../registry/columns.js';
import { inFile } from '../../source/errors.js';
import { readSource } from '../../source/source.js';
import { loadRegistry } from '../registry/load.js';
import { type Inputs, nameInputs, Run } from '../run.js';

export async function readAccepted(run: Run, tables: Inputs | undefined): Promise<Accepted> {
  const rows = [];
  for (const table of nameInputs(tables)) {
    try {
      const text = readText(await readSource(table));
      const read = await readAcceptTable(text, (fault) => run.failWith(inFile(table.name, fault)));
      rows.push(read.map((row) => [table.name, row] as const));
    } catch (error) {
      throw inFile(table.name, error);
    }
  }
  return new Accepted(rows.flat());
}

/** Its files are not among the projects that the report counts, so it is read in a run of its own. */
export async function loadData(run: Run, data: Inputs | undefined): Promise<Columns | undefined> {
  if (nameInputs(data).length === 0) return undefined;
  const own = new Run({ ...run.options, isCheck: false, exclude: [] });
  run.onClose(() => own.close());
  const request = { subject: 'everything', times: 'lenient', unknownRanges: 'ignored' } as const;
  const { columns } = await loadRegistry(own, { sources: await own.expand(data), request });
  // The data only improves the advice, so its gaps hide no finding.
  run.report.add({
    unread: own.report.unchecked.map((each) => ({ ...each, packages: [] })),
    notes: own.report.notes,
  });
  return columns;
}
