export type { Finding } from './audit/fields.js';
export { type AuditOptions, audit } from './queries/audit-library.js';
export { type DumpOptions, filterDump, type Row, readRegistry, saveIndex } from './queries/library.js';
