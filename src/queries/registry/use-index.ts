// An index as a registry. Its rows are not gone through, so it is accounted for here as its dump would be.

import type { IndexContents } from '../../dumps/format.js';
import type { Dump } from '../../inputs/dump.js';
import { type BadRow, describeBadRow } from '../../pipeline/bad-rows.js';
import type { Columns } from '../../registry/columns.js';
import { trackPackages } from '../../registry/edges.js';
import { clipped, DumpError } from '../../source/errors.js';
import type { IndexFile } from '../../store/open.js';
import type { Run } from '../run.js';

export interface OpenIndex {
  readonly columns: Columns;
  readonly data: IndexFile;
  readonly close: () => void;
}

/** Unless it is closed, the file of an index stays open for as long as anything that reads it can be reached. */
let openIndexes: FinalizationRegistry<() => void> | undefined;

function listInvalidRows(columns: Columns): BadRow[] {
  const { oddRows, versionUses, versionKeys } = columns.raw;
  if (!versionUses.read(versionKeys.length, versionUses.length).some(Boolean)) return [];
  const findPackage = trackPackages(columns);
  return Array.from(oddRows.read(0, oddRows.length))
    .filter((row) => !columns.isValid(row))
    .map((row) => {
      const [name, version] = [columns.nameOf(findPackage(row)), columns.versionOf(row)].map(clipped);
      return { kind: 'version', line: 0, name, version, detail: '' };
    });
}

export function useIndex(
  { report, options }: Run,
  { name, opened }: Dump,
  contents: IndexContents,
): OpenIndex {
  const { columns, file, gaps = [] } = contents;
  const input = opened?.input;
  const invalid = listInvalidRows(columns);
  if (invalid.length > 0 && options.onInvalid === 'fail')
    throw new DumpError(name, undefined, describeBadRow(invalid[0]));
  report.badRows.addEach(invalid, name, () => undefined);
  report.addUnread(gaps.map((gap) => ({ ...gap, source: name })));
  const { totals, rowCount } = columns;
  report.files.set(name, {
    kind: 'index',
    rows: totals.versions,
    others: 0,
    records: rowCount,
    bad: invalid.length,
  });
  if (typeof file.content !== 'number') {
    input?.close();
  } else if (input) {
    openIndexes ??= new FinalizationRegistry((close) => close());
    openIndexes.register(file, input.close.bind(input));
  }
  const close = (): void => {
    file.isClosed = true;
    input?.close();
  };
  return { columns, data: file, close };
}
