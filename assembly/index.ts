// The kernel's exports. It allocates nothing: src/kernel/ lays out the memory and passes pointers.

export { countLines } from './bytes';
export { useColumn } from './scan/column';
export { satisfies, satisfiesEach } from './scan/evaluate';
export { countEach } from './scan/many';
export { planRanges } from './scan/plan';
export { compareRows, countMatches, extremeRow, markInvalid, markMatches } from './scan/scan';
export { appendLines, linesConsumed } from './split/lines';
export { encodeRows } from './version/encode';
export { parseVersion } from './version/parse';
export { compareVersions } from './version/precedence';
