export type { Finding } from './audit/fields.js';
export { type AuditOptions, audit } from './jobs/audit-library.js';
export { type DumpOptions, filterDump, type Row, readRegistry, saveIndex } from './jobs/library.js';
