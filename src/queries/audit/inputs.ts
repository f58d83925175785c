// What `audit` reads besides the projects, for the command and the library alike.

import { readAcceptTable } from '../../audit/accept-table.js';
import { Accepted } from '../../audit/accepted.js';
import { readText } from '../../kernel/text.js';
import type { RunOptions } from '../../pipeline/options.js';
import { Report } from '../../pipeline/report.js';
import type { FolderSource } from '../../projects/source.js';
import { type DumpError, inFile } from '../../source/errors.js';
import { type NamedSource, readSource } from '../../source/source.js';
import { type Loaded, loadRegistry } from '../registry/load.js';

export async function readAccepted(
  tables: readonly NamedSource[],
  refuse: (fault: DumpError) => void,
): Promise<Accepted> {
  const rows = [];
  for (const table of tables) {
    try {
      const read = await readAcceptTable(readText(await readSource(table)), (fault) =>
        refuse(inFile(table.name, fault)),
      );
      rows.push(read.map((row) => [table.name, row] as const));
    } catch (error) {
      throw inFile(table.name, error);
    }
  }
  return new Accepted(rows.flat());
}

/** Its files are not among the projects that the report counts, but what goes unread in them is told. */
export async function loadData(
  sources: readonly FolderSource[],
  options: RunOptions,
  report: Report,
): Promise<Loaded> {
  const own = new Report();
  const request = { subject: 'everything', times: 'lenient', unknownRanges: 'ignored' } as const;
  const loaded = await loadRegistry({ sources, request }, options, own);
  // The data only improves the advice, so its gaps hide no finding.
  report.add({ unread: own.unchecked.map((each) => ({ ...each, packages: [] })), notes: own.notes });
  return loaded;
}
