export { filter, satisfies } from './range/match.js';
export type { MatchOptions } from './range/options.js';
export { compileRange, Range, type RangeLike } from './range/range.js';
export { RangeSyntaxError } from './range/refusal.js';
export { RangeTable } from './table/range-table.js';
export { Selection } from './table/selection.js';
export { type SharedTable, VersionTable } from './table/version-table.js';
