export { type DumpOptions, filterDump, type Row, readRegistry } from './pipeline/library.js';
