// Findings as SARIF 2.1.0, within what GitHub's code scanning takes.
// https://docs.github.com/en/code-security/code-scanning/integrating-with-code-scanning/sarif-support-for-code-scanning

import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { bySeverity, type FullFinding } from '../../audit/finding.js';
import { isInside } from '../../projects/manifests.js';
import { labelled, printable } from '../../source/errors.js';

/** GitHub refuses a run with more results or rules. Of those that it takes, it shows only the worst. */
export const MAX_SHOWN = 5000;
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
  readonly warnings: readonly string[];
  readonly errors: readonly string[];
}

/** In a message, braces would be a placeholder and brackets a link. */
const asMessage = (text: string): { text: string } => ({
  text: printable(text)
    .replace(/[{}]/g, '$&$&')
    .replace(/[[\]\\]/g, '\\$&'),
});

/** It names no command, since a fix is safe only as a part of the plan for the whole lockfile. */
function describeFix({ action, fix }: FullFinding): string {
  if (action === 'reinstall') return 'It is installed, but not in the lockfile.';
  if (fix === null) return 'No fix is known.';
  return `It is fixed in ${fix}${action === 'held' ? ', which something holds back' : ''}. For a plan, run semsieve audit with -o text.`;
}

/** From the root of the repository that is uploaded: the one around the current folder, if that holds the file. */
function findRoot(file: string): string {
  const here = findRepository(resolve());
  return here !== undefined && isInside(here, file) ? here : (findRepository(dirname(file)) ?? '');
}

function findRepository(start: string): string | undefined {
  for (let folder = start; ; folder = dirname(folder)) {
    if (existsSync(join(folder, '.git'))) return folder;
    if (dirname(folder) === folder) return undefined;
  }
}

function findUri(file: string): string {
  return relative(findRoot(resolve(file)), file)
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
  const findings = all
    .toSorted((a, b) => bySeverity(a, b) || Number(a.scope === 'dev') - Number(b.scope === 'dev'))
    .slice(0, MAX_RESULTS);
  const rules = new Map<string, { index: number; rule: object }>();
  const uris = new Map<string, string>();
  const results = findings.map((finding) => {
    const { file, id, name, version, severity, scope, path, line } = finding;
    if (!rules.has(id)) rules.set(id, { index: rules.size, rule: describeRule(finding) });
    const uri = uris.get(file) ?? findUri(file);
    uris.set(file, uri);
    const how = path.length > 0 ? ` Path: ${path.map(labelled).join(' > ')}.` : '';
    const fingerprint = createHash('sha256')
      .update(JSON.stringify([uri, id, name, version]))
      .digest('hex');
    const region = { startLine: line ?? 1, startColumn: 1, endLine: line ?? 1 };
    return {
      ruleId: id,
      ruleIndex: rules.get(id)?.index,
      level: severity ? RATINGS[severity][1] : 'warning',
      message: asMessage(
        `${name}@${version}${scope ? ` (${scope})` : ''} is affected by ${id}.${how} ${describeFix(finding)}`,
      ),
      locations: [{ physicalLocation: { artifactLocation: { uri }, region } }],
      // GitHub's uploader adds its own `primaryLocationLineHash`, and warns of one that differs. This is for other readers.
      partialFingerprints: { 'semsieveFinding/v1': fingerprint },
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
