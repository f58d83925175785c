// The whole kernel: the one for tables, and all that reads and prints rows. A page that only matches
// versions does not ship it.

export { countLines } from './bytes';
export * from './core';
export { findText, internText, internTexts, rehash } from './dictionary';
export {
  copyFlags,
  fieldBytes,
  fillField,
  gatherField,
  hasEmptyField,
  lookUpField,
  qualifyRows,
  startRows,
} from './rows/fields';
export { keepNamed } from './rows/glob';
export { listMarked, markIds } from './rows/ids';
export { keepText, repeatCode, repeatCodes } from './rows/memo';
export { escapeText, printRows } from './rows/print';
export { decodeRuns, pickFromRuns } from './rows/runs';
export {
  closeGaps,
  dropUnnamed,
  dropUnwanted,
  findQualified,
  hasVersion,
  markBadRows,
  markEdges,
  readTimes,
} from './rows/sift';
export { parseTime } from './rows/time';
export { codeSets, findSet, keepJoined, setHasVersion } from './scan/join';
export {
  compareTexts,
  isPlainVersion,
  parsedNumber,
  parsedPrerelease,
  parsedPrereleaseEnd,
  parseVersion,
  satisfies,
  satisfiesEach,
} from './single';
export { listMembers, splitJson } from './split/json';
export { readJsonCells, readTableCells } from './split/own-cells';
export { splitTable } from './split/table';
