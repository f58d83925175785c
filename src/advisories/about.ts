// What a source says about an advisory, apart from the versions that it covers.

import type { Advisory } from '../npm/advisory.js';

/** From the least to the worst. */
export const SEVERITIES = ['low', 'moderate', 'high', 'critical'] as const;
export type Severity = (typeof SEVERITIES)[number];

export interface AdvisoryDetails {
  /** As the source gives it: a word, or CVSS scores and vectors with spaces between them. */
  readonly severity?: string | undefined;
  readonly title?: string | undefined;
  readonly aliases?: readonly string[] | undefined;
  readonly link?: string | undefined;
  /** Versions that the source names as fixed, beyond the bounds of the range. */
  readonly fixed?: readonly string[] | undefined;
  readonly isMalware?: boolean | undefined;
}

export interface DescribedAdvisory extends Advisory {
  readonly about?: AdvisoryDetails | undefined;
}

export function parseSeverityWord(text: string): Severity | undefined {
  const word = text.trim().toLowerCase();
  return word === 'medium' ? 'moderate' : SEVERITIES.find((each) => each === word);
}

/** The source's own word, or else all its scores and vectors. */
export function chooseSeverity(values: readonly unknown[]): string | undefined {
  const texts = values.filter((value) => typeof value === 'string' || typeof value === 'number').map(String);
  const ratings = texts
    .flatMap((text) => (text.includes('AV:') ? text.split(/[\s,;]+/) : text.trim()))
    .filter((text) => (Number(text) > 0 && Number(text) <= 10) || /^(?:CVSS:|AV:)/.test(text));
  return texts.find(parseSeverityWord) ?? (ratings.join(' ') || undefined);
}

async function scoreVector(vector: string): Promise<number | undefined> {
  const { fromVector } = (await import('ae-cvss-calculator')).default;
  try {
    const scores = fromVector(vector)?.calculateScores();
    return scores && ('base' in scores ? Number(scores.base) : scores.overall);
  } catch {
    return undefined;
  }
}

/** The lowest CVSS score of each severity. */
const LOWEST_SCORES: Readonly<Record<Severity, number>> = {
  low: 0.1,
  moderate: 4,
  high: 7,
  critical: 9,
};

/** Of several scores or vectors, the worst counts. Malware with no severity of its own is critical. */
export async function rateSeverity({
  severity = '',
  isMalware,
}: AdvisoryDetails = {}): Promise<Severity | undefined> {
  const scores = await Promise.all(
    severity.split(' ').map((each) => (each.includes(':') ? scoreVector(each) : Number(each))),
  );
  const score = Math.max(...scores.map((each) => each || 0));
  const rated = parseSeverityWord(severity) ?? SEVERITIES.findLast((each) => score >= LOWEST_SCORES[each]);
  return rated ?? (isMalware ? 'critical' : undefined);
}
