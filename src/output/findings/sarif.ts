// Findings as SARIF 2.1.0, within what GitHub's code scanning takes.
// https://docs.github.com/en/code-security/code-scanning/integrating-with-code-scanning/sarif-support-for-code-scanning

import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { bySeverity, type FullFinding } from '../../audit/finding.js';
import { printable } from '../../source/errors.js';
import { advise } from './advice.js';

/** GitHub refuses a run with more results or rules. */
export const MAX_RESULTS = 25_000;
const MAX_DESCRIPTION = 1024;

/** A score in the middle of each of GitHub's bands, and SARIF's own level. */
const RATINGS = {
  critical: ['9.5', 'error'],
  high: ['8.0', 'error'],
  moderate: ['5.5', 'warning'],
  low: ['2.0', 'note'],
} as const;

export interface SarifRun {
  readonly version: string;
  readonly hasData: boolean;
  readonly warnings: readonly string[];
  readonly errors: readonly string[];
}

/** In a message, braces would be a placeholder and brackets a link. */
const asMessage = (text: string): { text: string } => ({
  text: printable(text)
    .replace(/[{}]/g, '$&$&')
    .replace(/[[\]\\]/g, '\\$&'),
});

/** From the root of the file's repository, or outside one from the current folder. */
function findUri(file: string): string {
  let root = dirname(resolve(file));
  while (!existsSync(join(root, '.git')) && dirname(root) !== root) root = dirname(root);
  const path = relative(existsSync(join(root, '.git')) ? root : '', file);
  return path
    .split(sep)
    .map((step) => encodeURIComponent(Buffer.from(step).toString()))
    .join('/');
}

function describeRule({ id, title, severity, aliases, link }: FullFinding): object {
  const summary = asMessage((title ?? id).slice(0, MAX_DESCRIPTION / 8));
  const text = asMessage(
    [title ?? id, ...(aliases.length > 0 ? [`(also known as ${aliases.join(', ')})`] : [])].join(' '),
  ).text;
  return {
    id,
    shortDescription: summary,
    fullDescription: { text: text.slice(0, MAX_DESCRIPTION) },
    help: { text },
    helpUri:
      link && /^https?:/.test(link) && URL.canParse(link)
        ? encodeURI(new URL(link).href).replaceAll('%25', '%')
        : undefined,
    defaultConfiguration: { level: severity ? RATINGS[severity][1] : 'warning' },
    properties: {
      tags: ['security'],
      precision: 'very-high',
      'security-severity': RATINGS[severity ?? 'moderate'][0],
    },
  };
}

/** Past `MAX_RESULTS`, the worst are kept. */
export async function formatSarif(all: readonly FullFinding[], run: SarifRun): Promise<string> {
  const { createHash } = await import('node:crypto');
  const findings = [...all].sort(bySeverity).slice(0, MAX_RESULTS);
  const rules = new Map<string, { index: number; rule: object }>();
  const uris = new Map<string, string>();
  const results = findings.map((finding) => {
    const { file, id, name, version, severity, scope, path, line } = finding;
    if (!rules.has(id)) rules.set(id, { index: rules.size, rule: describeRule(finding) });
    const uri = uris.get(file) ?? findUri(file);
    uris.set(file, uri);
    const how = path.length > 0 ? ` Path: ${path.join(' > ')}.` : '';
    const fingerprint = createHash('sha256')
      .update(JSON.stringify([uri, id, name, version]))
      .digest('hex');
    const region = { startLine: line ?? 1, startColumn: 1, endLine: line ?? 1 };
    return {
      ruleId: id,
      ruleIndex: rules.get(id)?.index,
      level: severity ? RATINGS[severity][1] : 'warning',
      message: asMessage(
        `${name}@${version}${scope ? ` (${scope})` : ''} is affected by ${id}.${how} ${advise([finding], run.hasData)}`,
      ),
      locations: [{ physicalLocation: { artifactLocation: { uri }, region } }],
      // It has no line in it, so an alert outlives a change elsewhere in the file.
      partialFingerprints: { primaryLocationLineHash: fingerprint },
    };
  });
  const notify = (level: string) => (text: string) => ({ level, message: asMessage(text) });
  const invocation = {
    executionSuccessful: run.errors.length === 0,
    toolExecutionNotifications: [...run.errors.map(notify('error')), ...run.warnings.map(notify('warning'))],
  };
  const driver = {
    name: 'semsieve',
    semanticVersion: run.version,
    rules: [...rules.values()].map(({ rule }) => rule),
  };
  const log = {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [{ tool: { driver }, invocations: [invocation], results }],
  };
  return `${JSON.stringify(log, null, 1)}\n`;
}
