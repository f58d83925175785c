// The JSON that OSV, audit commands and GitHub give. Each has a signature, so none is left to a guess.

import { quoted, Unreadable } from '../source/errors.js';
import { entriesOf, isRecord } from '../source/json.js';
import type { Collection } from './collection.js';
import { hasOsvEntries, readOsv } from './osv.js';
import { addRow } from './row.js';

type Members = Record<string, unknown>;

interface ReportFormat {
  readonly name: string;
  detect(record: Members): boolean;
  read(record: Members, found: Collection): void;
}

function textOf(value: unknown): string {
  return typeof value === 'string' || typeof value === 'number' ? String(value).trim() : '';
}

function membersOf(value: unknown): Members {
  return isRecord(value) ? value : {};
}

function add(id: unknown, name: unknown, range: unknown, found: Collection): void {
  addRow(
    { id: textOf(id), name: textOf(name), versions: textOf(range) ? [textOf(range)] : [], isExact: true },
    found,
  );
}

function addOldAdvisory(advisory: unknown, found: Collection, key?: string): void {
  const { id = key, module_name, vulnerable_versions } = membersOf(advisory);
  add(id, module_name, vulnerable_versions, found);
}

/** A `via` that is only a name says that the package depends on a vulnerable one, which has an entry of its own. */
const npmAudit: ReportFormat = {
  name: 'npm-audit',
  detect: ({ auditReportVersion }) => auditReportVersion !== undefined,
  read({ vulnerabilities }, found) {
    if (!isRecord(vulnerabilities)) throw found.fault('this audit report has no "vulnerabilities"');
    found.understood++;
    for (const [name, entry] of Object.entries(vulnerabilities)) {
      const { via } = membersOf(entry);
      if (!Array.isArray(via)) throw found.fault(`the entry for ${quoted(name)} has no list "via"`, name);
      for (const cause of via) {
        if (typeof cause === 'string') continue;
        const advisory = membersOf(cause);
        add(advisory.source, advisory.name ?? name, advisory.range, found);
      }
    }
  },
};

/** From npm 6, pnpm, and Yarn 2 and 3. */
const oldAudit: ReportFormat = {
  name: 'npm-audit',
  detect: ({ advisories, metadata }) => isRecord(advisories) && isRecord(membersOf(metadata).vulnerabilities),
  read({ advisories }, found) {
    found.understood++;
    for (const [key, advisory] of entriesOf(advisories)) addOldAdvisory(advisory, found, key);
  },
};

const YARN_EVENTS = ['auditAdvisory', 'auditSummary', 'auditAction', 'info', 'warning', 'error'];

const classicYarnAudit: ReportFormat = {
  name: 'yarn-audit',
  detect: (record) => YARN_EVENTS.includes(record.type as string) && record.data !== undefined,
  read({ type, data }, found) {
    if (type === 'error') throw found.fault(`Yarn reported an error: ${quoted(textOf(data))}`);
    if (type === 'auditAdvisory') addOldAdvisory(membersOf(data).advisory, found);
    if (type === 'auditSummary') found.understood++;
    found.awaits = type === 'auditSummary' ? undefined : "Yarn's auditSummary";
  },
};

const yarnAudit: ReportFormat = {
  name: 'yarn-audit',
  detect: (record) => {
    const isFinding = (member: unknown): boolean => isRecord(member) && 'Vulnerable Versions' in member;
    return typeof record.value === 'string'
      ? isRecord(record.children) || Object.values(record).some(isFinding)
      : isFinding(record.children);
  },
  read({ value, children }, found) {
    add(membersOf(children).ID, value, membersOf(children)['Vulnerable Versions'], found);
  },
};

/** One package of one of GitHub's advisories. As in OSV, one that cannot be read does not hide the rest. */
function addVulnerability(id: unknown, about: unknown, range: unknown, found: Collection): void {
  const { ecosystem, name } = membersOf(about);
  if (textOf(ecosystem) !== '' && textOf(ecosystem).toLowerCase() !== 'npm') {
    found.addOther();
    return;
  }
  try {
    add(id, name, range, found);
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    found.skip(textOf(name) || undefined, error);
  }
}

/** A global or a repository's advisory, or a Dependabot alert, which holds one. */
const githubRest: ReportFormat = {
  name: 'github',
  detect(record) {
    const { ghsa_id, vulnerabilities } = membersOf(record.security_advisory ?? record);
    return ghsa_id !== undefined && (vulnerabilities === null || Array.isArray(vulnerabilities));
  },
  read(record, found) {
    const { ghsa_id, withdrawn_at, vulnerabilities } = membersOf(record.security_advisory ?? record);
    const entries = Array.isArray(vulnerabilities) ? vulnerabilities.map(membersOf) : [];
    if (withdrawn_at) found.addWithdrawn();
    else if (entries.length === 0) found.addOther();
    else
      for (const entry of entries)
        addVulnerability(ghsa_id, entry.package, entry.vulnerable_version_range, found);
  },
};

/** A node of `securityVulnerabilities`. */
const githubGraphql: ReportFormat = {
  name: 'github',
  detect: (record) => record.vulnerableVersionRange !== undefined && isRecord(record.package),
  read(record, found) {
    const { ghsaId, withdrawnAt } = membersOf(record.advisory);
    if (withdrawnAt) found.addWithdrawn();
    else addVulnerability(ghsaId, record.package, record.vulnerableVersionRange, found);
  },
};

const osv: ReportFormat = { name: 'osv', detect: hasOsvEntries, read: readOsv };

export const REPORT_FORMATS = [
  osv,
  npmAudit,
  oldAudit,
  classicYarnAudit,
  yarnAudit,
  githubRest,
  githubGraphql,
];
