// The report for people, as blocks of plain text. text.ts lays them out for a terminal, and markdown.ts for a comment.

import { SEVERITIES } from '../../advisories/about.js';
import type { Finding } from '../../audit/fields.js';
import { bySeverity, type FullFinding } from '../../audit/finding.js';
import type { Plan, PlanStage } from '../../audit/plan/fields.js';
import { groupBy } from '../../npm/groups.js';
import { counted, labelled } from '../../source/errors.js';
import type { Unread } from '../../source/unread.js';
import { describeRemaining, describeStep, enterFolder, formatCommand, listCaveats } from './plan.js';

export type Block =
  | { readonly kind: 'file' | 'section'; readonly text: string }
  /** It has no text from a file, so a line break in it is meant. */
  | { readonly kind: 'paragraph'; readonly text: string }
  | { readonly kind: 'release'; readonly text: string; readonly note: string }
  | {
      readonly kind: 'item';
      readonly label: string;
      readonly text: string;
      readonly link?: string | undefined;
    }
  | { readonly kind: 'commands'; readonly lines: readonly string[] }
  /** The first row has the headings, and the last column has the files. */
  | { readonly kind: 'table'; readonly rows: readonly (readonly string[])[] };

export interface Report {
  readonly body: readonly Block[];
  /** The totals. They are kept if the body has to be cut. */
  readonly ending: readonly Block[];
}

export interface Audit {
  readonly findings: readonly FullFinding[];
  /** Those that are not below the level. The others are only counted. */
  readonly failing: readonly FullFinding[];
  readonly plans: readonly Plan[];
  readonly counts: Readonly<Partial<Record<'accepted' | 'expired' | 'omitted' | 'old' | 'fixed', number>>>;
  readonly files: readonly string[];
  readonly unchecked: readonly Unread[];
  /** How many inputs could not be read at all. */
  readonly failures: number;
}

const RATINGS = [...SEVERITIES.toReversed(), 'unrated'] as const;
/** Of a longer path, only both ends are shown. */
const MAX_STEPS = 12;
/** If more files than this have nothing to tell, they are only counted. */
const MAX_CLEAN = 20;
const MAX_TITLE = 200;

const ratingOf = ({ severity }: Finding): string => severity ?? 'unrated';
const releaseOf = ({ name, version }: Finding): string => `${name}@${version}`;
const isDev = ({ scope }: Finding): boolean => scope === 'dev';
const countUnread = (records: readonly Unread[] = []): number =>
  records.reduce((sum, { count = 1 }) => sum + count, 0);

/** Of one version's records that are aliases of each other, the first stands for all. */
function dropAliases<Item extends Finding>(findings: readonly Item[]): Item[] {
  const seen = new Set<string>();
  return findings.filter((finding) => {
    const keys = [finding.id, ...finding.aliases].map((id) => `${finding.file} ${releaseOf(finding)} ${id}`);
    const isNew = !keys.some((key) => seen.has(key));
    for (const key of keys) seen.add(key);
    return isNew;
  });
}

const countRemoved = ({ removes }: PlanStage): number => dropAliases(removes).length;

/** By folder, so that a repository's lockfiles stay together, with its own before those below it. */
function sortFiles(files: Iterable<string>): string[] {
  const keyOf = (file: string): string => file.replace(/[\\/]?([^\\/]*)$/, '\0$1').replace(/[\\/]/g, '\x01');
  return [...new Set(files)].sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
}

function summarise(audit: Audit, findings: readonly Finding[], plans: ReadonlyMap<string, Plan>): Block[] {
  const byFile = groupBy(findings, ({ file }) => file);
  const unread = groupBy(audit.unchecked, ({ source }) => source);
  const clean = audit.files.filter((file) => !byFile.has(file) && !unread.has(file));
  const hidden = new Set(clean.length > MAX_CLEAN ? clean : []);
  const files = sortFiles([...audit.files, ...byFile.keys()]).filter((file) => !hidden.has(file));
  const rows = files.map((file) => {
    const [own, plan] = [byFile.get(file) ?? [], plans.get(file)];
    const counts = [
      ...RATINGS.map((rating) => own.filter((each) => !isDev(each) && ratingOf(each) === rating).length),
      own.filter(isDev).length,
    ];
    const [compatible, breaking] = plan ? [plan.compatible, plan.breaking].map(countRemoved) : [];
    const removed = plan ? `${compatible}${breaking > 0 ? `+${breaking}` : ''}` : '-';
    return [
      ...counts.map((count) => `${count || '-'}`),
      removed,
      `${countUnread(unread.get(file)) || '-'}`,
      file,
    ];
  });
  const headings = ['crit', 'high', 'mod', 'low', 'unrated', 'dev', 'plan', 'unchecked', 'file'];
  const isUsed = headings.map((_, column) => rows.some((row) => row[column] !== '-'));
  if (isUsed.filter(Boolean).length < 2) return [];
  const hasBreaking = [...plans.values()].some(({ breaking }) => breaking.steps.length > 0);
  const key = [
    findings.length > 0 && 'Severities count the findings in production.',
    plans.size > 0 &&
      `"plan" is how many findings the plan removes${hasBreaking ? ', + how many more its breaking steps do' : ''}.`,
    hidden.size > 0 && `${counted(hidden.size, 'more file')} had no finding.`,
  ].filter(Boolean);
  return [
    { kind: 'table', rows: [headings, ...rows].map((row) => row.filter((_, column) => isUsed[column])) },
    ...(key.length > 0 ? [{ kind: 'paragraph', text: key.join(' ') } as const] : []),
  ];
}

/** An advisory's title and link are shown only the first time. `told` has the ids that have had theirs. */
function describeRelease(findings: readonly FullFinding[], told: Set<string>): Block[] {
  const [{ path, scope }] = findings;
  const idOf = ({ id, aliases }: Finding): string => {
    const cve = aliases.find((alias) => /^CVE-[\d-]+$/.test(alias) && alias !== id);
    return labelled(id) + (cve ? ` (${cve})` : '');
  };
  const items = [...groupBy(findings, ratingOf)].flatMap(([label, own]): Block[] => {
    const known = own.filter(({ id }) => told.has(id));
    const fresh = own.filter(({ id }) => !told.has(id));
    return [
      ...fresh.map(({ title, link }, at): Block => {
        const text = idOf(fresh[at]) + (title ? `: ${title.slice(0, MAX_TITLE)}` : '');
        return {
          kind: 'item',
          label,
          text,
          link: link && /^https?:/.test(link) && URL.canParse(link) ? new URL(link).href : undefined,
        };
      }),
      ...(known.length > 0
        ? [{ kind: 'item', label, text: known.map(({ id }) => labelled(id)).join(', ') } as const]
        : []),
    ];
  });
  for (const { id } of findings) told.add(id);
  const steps = path.map(labelled);
  if (steps.length > MAX_STEPS) steps.splice(MAX_STEPS / 2, steps.length - MAX_STEPS, '…');
  const note = scope === null ? 'scope unknown' : scope;
  return [
    { kind: 'release', text: labelled(releaseOf(findings[0])), note },
    ...items,
    ...(steps.length > 0 ? [{ kind: 'item', label: 'path', text: steps.join(' > ') } as const] : []),
  ];
}

function describePlan(plan: Plan): Block[] {
  const hasCompatible = plan.compatible.steps.length > 0;
  const describeStage = (stage: PlanStage, title: string, start: readonly string[]): Block[] =>
    stage.steps.length === 0
      ? []
      : [
          { kind: 'section', text: `${title} ${counted(countRemoved(stage), 'finding')}` },
          ...stage.steps.map(
            (step): Block => ({
              kind: 'item',
              label: step.kind,
              text: describeStep(step) + (step.isBreaking ? ' (breaking)' : ''),
            }),
          ),
          { kind: 'commands', lines: [...start, ...stage.commands.map(formatCommand)] },
        ];
  const { length } = dropAliases(plan.remaining);
  return [
    ...describeStage(plan.compatible, 'The plan removes', enterFolder(plan)),
    ...describeStage(
      plan.breaking,
      `Breaking steps ${hasCompatible ? 'then ' : ''}remove`,
      hasCompatible ? [] : enterFolder(plan),
    ),
    ...(length > 0
      ? [{ kind: 'section', text: counted(length, 'finding remains', 'findings remain') } as const]
      : []),
    ...describeRemaining(plan).map((text): Block => ({ kind: 'item', label: '', text })),
  ];
}

function describeTotals(audit: Audit, findings: readonly Finding[], below: number): string[] {
  const { accepted = 0, expired = 0, omitted = 0, old = 0, fixed = 0 } = audit.counts;
  const byRating = groupBy(findings, ratingOf);
  const ratings = RATINGS.flatMap((rating) =>
    byRating.has(rating) ? `${byRating.get(rating)?.length} ${rating}` : [],
  );
  const found = `${counted(findings.length, 'finding')} in ${counted(audit.files.length, 'file')} checked`;
  const merged = audit.findings.length - findings.length;
  const rest = [
    `${accepted} accepted`,
    `${expired} expired`,
    `${countUnread(audit.unchecked) + audit.failures} unchecked`,
    old + fixed > 0 && `${old} not new, ${fixed} fixed`,
    omitted > 0 && `${omitted} dev omitted`,
    below > 0 && `${below} below --audit-level`,
    merged > 0 && `${counted(merged, 'alias', 'aliases')} merged`,
  ].filter(Boolean);
  return [
    audit.files.length === 0
      ? 'Nothing was checked.'
      : `${found}${ratings.length > 0 ? ': ' : ''}${ratings.join(', ')}.`,
    `${rest.join(', ')}.`,
  ];
}

export function buildReport(audit: Audit): Report {
  const findings = dropAliases(
    audit.findings.toSorted((a, b) => Number(isDev(a)) - Number(isDev(b)) || bySeverity(a, b)),
  );
  const failing = new Set(audit.failing);
  const shown = findings.filter((finding) => failing.has(finding));
  const byFile = groupBy(shown, ({ file }) => file);
  const plans = new Map(audit.plans.map((plan) => [plan.file, plan]));
  const told = new Set<string>();
  const sections = sortFiles(byFile.keys()).flatMap((file): Block[] => {
    const plan = plans.get(file);
    return [
      { kind: 'file', text: file },
      // Groups come in the order of their first findings: production first, and then the worst.
      ...[...groupBy(byFile.get(file) ?? [], releaseOf).values()].flatMap((own) =>
        describeRelease(own, told),
      ),
      ...(plan ? describePlan(plan) : []),
    ];
  });
  const totals = describeTotals(audit, findings, findings.length - shown.length);
  return {
    body: [...summarise(audit, findings, plans), ...sections],
    ending: [...listCaveats(audit.plans), totals.join('\n')].map((text) => ({ kind: 'paragraph', text })),
  };
}
