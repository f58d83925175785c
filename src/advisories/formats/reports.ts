// The JSON that OSV, audit commands and GitHub give. Each has a signature, so none is left to a guess.

import { classifyEcosystem } from '../../npm/ecosystem.js';
import { quoted } from '../../source/errors.js';
import { entriesOf, isRecord } from '../../source/json.js';
import { type AdvisoryDetails, chooseSeverity } from '../about.js';
import type { AdvisoryCollector } from '../collector.js';
import { addEntry, isName } from '../entry.js';
import { classifyHeading } from '../headings.js';
import { mentionsVersion } from '../mentions.js';
import { isOsv, readOsv } from './osv.js';

type JsonObject = Record<string, unknown>;

interface ReportFormat {
  readonly name: string;
  detect(record: JsonObject): boolean;
  read(record: JsonObject, found: AdvisoryCollector): void;
}

function textOf(value: unknown): string {
  return typeof value === 'string' || typeof value === 'number' ? String(value).trim() : '';
}

function membersOf(value: unknown): JsonObject {
  return isRecord(value) ? value : {};
}

const listRecords = (value: unknown): JsonObject[] => (Array.isArray(value) ? value.map(membersOf) : []);

/** From the members that npm's and GitHub's formats have, in their several spellings. */
function describe(advisory: JsonObject, fixed?: unknown): AdvisoryDetails {
  const { cvss, cves, identifiers, classification, type, cwe, cwes } = advisory;
  const link = textOf(advisory.html_url ?? advisory.permalink ?? advisory.url ?? advisory.URL);
  const aliases = [
    advisory.github_advisory_id,
    /GHSA(?:-\w{4}){3}/.exec(link)?.[0],
    advisory.cve_id,
    ...[cves].flat(),
    ...listRecords(identifiers).map(({ value }) => value),
  ];
  const ratings = [cvss, ...Object.values(membersOf(advisory.cvss_severities ?? advisory.cvssSeverities))]
    .map(membersOf)
    .flatMap(({ score, vectorString, vector_string }) => score || vectorString || vector_string);
  return {
    severity: chooseSeverity([advisory.severity, advisory.Severity, ...ratings]),
    title: textOf(advisory.title ?? advisory.summary ?? advisory.Issue) || undefined,
    aliases: [...new Set(aliases.map(textOf).filter(Boolean))],
    link: link || undefined,
    fixed: [textOf(isRecord(fixed) ? fixed.identifier : fixed)].filter(Boolean),
    isMalware:
      /^malware$/i.test(textOf(classification ?? type)) ||
      JSON.stringify(cwe ?? cwes ?? '').includes('CWE-506'),
  };
}

function add(
  id: unknown,
  name: unknown,
  range: unknown,
  about: AdvisoryDetails,
  found: AdvisoryCollector,
): void {
  const [names, versions] = [name, range].map((value) => [textOf(value)].filter(Boolean));
  addEntry({ id: textOf(id), names, versions, isExact: true, about }, found);
}

function addOldAdvisory(value: unknown, found: AdvisoryCollector, key?: string): void {
  const advisory = membersOf(value);
  add(
    advisory.id ?? key,
    advisory.module_name,
    advisory.vulnerable_versions,
    describe(advisory, advisory.patched_versions),
    found,
  );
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
      if (!Array.isArray(via))
        found.skip([name], found.fault(`the entry for ${quoted(name)} has no list "via"`, name));
      for (const cause of Array.isArray(via) ? via : []) {
        if (typeof cause === 'string') continue;
        const advisory = membersOf(cause);
        add(advisory.source, advisory.name ?? name, advisory.range, describe(advisory), found);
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
    add(
      membersOf(children).ID,
      value,
      membersOf(children)['Vulnerable Versions'],
      describe(membersOf(children)),
      found,
    );
  },
};

/** Whether a member shows that its record is a row, which names its package or its versions in some other way. */
function isOfRow([key, value]: [string, unknown]): boolean {
  const role = classifyHeading(key);
  if (key === 'vulnerable_versions' || key === 'cvss' || key === 'cwe') return false;
  const mayBeName =
    (role === 'name' || role === 'unknown') &&
    typeof value === 'string' &&
    isName(value) &&
    !/^\d{4}-/.test(value);
  return (
    mayBeName ||
    ['package', 'bad', 'version', 'bound'].includes(role) ||
    (role === 'unknown' && mentionsVersion(JSON.stringify(value))) ||
    (typeof value === 'object' && role === 'unknown' && JSON.stringify(value).includes('{'))
  );
}

/** npm's bulk reply has a list of advisories under each name. They name no package, and with no range cover every version. */
const bulkReply: ReportFormat = {
  name: 'npm-bulk',
  detect(record) {
    const isAdvisory = (item: unknown): boolean =>
      isRecord(item) &&
      ('vulnerable_versions' in item || typeof item.id === 'number') &&
      !Object.entries(item).some(isOfRow);
    const lists = Object.values(record);
    return lists.every((list) => Array.isArray(list) && list.every(isAdvisory)) && lists.flat().length > 0;
  },
  read(record, found) {
    for (const [name, list] of Object.entries(record))
      for (const advisory of listRecords(list))
        add(advisory.id, name, advisory.vulnerable_versions ?? '*', describe(advisory), found);
  },
};

/** GitHub's bounds are versions and not x-ranges, so `> 0` is from the start and `<= 1.2` ends at 1.2.0. */
function padBounds(range: string): string {
  return range
    .replace(/>=? ?0(?![\w.])/, '>=0.0.0-0')
    .replace(/(?<=[<>=] ?v?)(\d+)(\.\d+)?(?![\w.*])/g, (_, major, minor = '.0') => `${major}${minor}.0`);
}

/** The packages of one of GitHub's advisories, from its REST API or from GraphQL. */
function addVulnerabilities(
  advisory: JsonObject,
  entries: readonly JsonObject[],
  found: AdvisoryCollector,
): void {
  if (advisory.withdrawn_at || advisory.withdrawnAt) {
    found.addWithdrawn();
    return;
  }
  if (entries.length === 0) found.addOther();
  for (const entry of entries) {
    const { ecosystem, name } = membersOf(entry.package);
    const range = padBounds(textOf(entry.vulnerable_version_range ?? entry.vulnerableVersionRange));
    const fixed = entry.first_patched_version ?? entry.firstPatchedVersion ?? entry.patched_versions;
    if (textOf(ecosystem) !== '' && classifyEcosystem(textOf(ecosystem)) !== 'npm') found.addOther();
    else
      add(
        advisory.ghsa_id ?? advisory.ghsaId,
        name,
        range,
        describe({ severity: entry.severity, ...advisory }, fixed),
        found,
      );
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
    const advisory = membersOf(record.security_advisory ?? record);
    addVulnerabilities(advisory, listRecords(advisory.vulnerabilities), found);
  },
};

/** A node of `securityVulnerabilities`, which holds its advisory, or of `securityAdvisories`, which holds those. */
const githubGraphql: ReportFormat = {
  name: 'github',
  detect: (record) =>
    (record.vulnerableVersionRange !== undefined && isRecord(record.package)) ||
    (record.ghsaId !== undefined && isRecord(record.vulnerabilities)),
  read(record, found) {
    const { nodes, edges, pageInfo } = membersOf(record.vulnerabilities);
    if (membersOf(pageInfo).hasNextPage)
      found.warn(
        `advisory ${textOf(record.ghsaId)} has another page of packages; give every page`,
        undefined,
      );
    if (record.ghsaId === undefined || isRecord(record.package))
      addVulnerabilities(membersOf(record.advisory), [record], found);
    else
      addVulnerabilities(
        record,
        [...listRecords(nodes), ...listRecords(edges).map(({ node }) => membersOf(node))],
        found,
      );
  },
};

/** What osv-scanner says of one file. It may list the clean packages too. */
const osvScanner: ReportFormat = {
  name: 'osv-scanner',
  detect: ({ source, packages }) =>
    typeof membersOf(source).path === 'string' &&
    Array.isArray(packages) &&
    listRecords(packages).every((each) => isRecord(each.package)),
  read({ packages }, found) {
    found.understood++;
    for (const { vulnerabilities } of listRecords(packages))
      for (const record of listRecords(vulnerabilities)) readOsv(record, found);
  },
};

const osv: ReportFormat = { name: 'osv', detect: isOsv, read: readOsv };

export const REPORT_FORMATS = [
  osv,
  npmAudit,
  oldAudit,
  classicYarnAudit,
  yarnAudit,
  githubRest,
  githubGraphql,
  osvScanner,
  bulkReply,
];
