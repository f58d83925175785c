// What may be dropped. Anything that is not known here to be harmless is a warning that fails `--strict`, so a
// word that these lists lack can cost a warning, but never an entry.

import { findStance } from './headings.js';
import { mentionsVersion } from './mentions.js';

const NEUTRAL = String.raw`https?://\S+|\b(?:CVE|GHSA|MAL|SNYK)-[\w-]+|\b[\da-f]{32,}\b|\b\d{4}-\d\d-\d\d\S*|\b\d[\d,]*(?:\.\d+)? ?(?:[kmb]|million|billion)?\b`;
const STATUS = `removed unpublished yanked deprecated malicious malware compromised confirmed infected affected vulnerable
  critical high moderate medium low weekly monthly downloads per a week month from npm new only on
  jan feb mar apr may jun jul aug sep sept oct nov dec`;
const HARMLESS = new RegExp(`${NEUTRAL}|\\b(?:${STATUS.split(/\s+/).join('|')})\\b`, 'gi');

/** A status, a date, a count of downloads, an id or a link. */
export function isHarmlessRemark(remark: string): boolean {
  return !mentionsVersion(remark) && !/[\p{L}+*<>]/u.test(remark.replace(HARMLESS, ''));
}

/** These words surely make an entry mean other versions than it lists. They only make a warning more urgent. */
export function widensVersions(text: string): boolean {
  return /\b(?:(?:and|or|&) (?:all |any )?(?:later|newer|above|higher|up|earlier|older|below|lower|prior)|onwards?)\b|\b(?:all|any|every|other|later|earlier)\b.{0,12}\b(?:versions?|releases?)\b/i.test(
    text,
  );
}

const OWN_VERSION =
  /\b(?:report|advisory|list|inventory|schema|format|document|revision) (?:version )?v?\d+\.\d+\.\d+/gi;

/** A page may give its own version. */
export const findOwnVersions = (line: string): string[] => line.match(OWN_VERSION) ?? [];

/**
 * Whether a title or a sentence that stands apart from the entries may name packages all the same. Its versions
 * are for the check in mentions.ts to judge.
 */
export function mayNamePackages(line: string, raw: string): boolean {
  const isListed =
    /^[a-z][\w.-]* (?:is|was|and) |`@?[a-z][\w./-]*`|: *[a-z][\w.-]*(?:(?:,|,? and) [a-z][\w.-]*)*\.?$/.test(
      raw,
    );
  return (
    widensVersions(line) || /(?<![\w/])@[\w.-]+\/[\w*]/.test(line) || (isListed && findStance(line) === 'bad')
  );
}
