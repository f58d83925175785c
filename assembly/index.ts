// The kernel's exports. It allocates nothing: src/kernel/ lays out the memory and passes pointers.

export { countBits, countLines } from './bytes';
export { findText, internText, rehash } from './dictionary';
export { dropDeprecated, findRow, finishGroups, isDeprecated, tallyEntries } from './join/groups';
export { absorbJournal, writeJournal } from './join/journal';
export { fieldBytes, isLooseVersion, lookUpField, markBadForJoin } from './rows/fields';
export { keepNamed } from './rows/glob';
export { configurePrinter, printedEnd, printRows } from './rows/print';
export { useColumn } from './scan/column';
export { satisfies, satisfiesEach } from './scan/evaluate';
export { accumulate, countEach } from './scan/many';
export { planRanges } from './scan/plan';
export { compareRows, countMatches, extremeRow, markInvalid, markMatches } from './scan/scan';
export { batchConsumed, batchLines, batchStop, batchStopPlace, beginBatch } from './split/batch';
export { jsonContext, listMembers, splitJson } from './split/json';
export { configureKeys, edgeCarriers } from './split/json-record';
export { appendLines, linesConsumed } from './split/lines';
export { configureTable, splitTable } from './split/table';
export { encodeColumn } from './version/encode-column';
export { parseVersion } from './version/parse';
export { compareVersions } from './version/precedence';
