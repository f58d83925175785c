// Which remarks beside a version may be dropped. Any other is unread, so a word that these lists lack can cost a
// warning, but never an entry.

const MONTH = '(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*';
const HARMLESS = new RegExp(
  [
    String.raw`https?://\S+|\b(?:CVE|GHSA|MAL|SNYK)-[\w-]+|\b[\da-f]{32,}\b`,
    String.raw`\b(?:on )?(?:\d{4}-\d\d-\d\d\S*|(?:\d\d? ${MONTH}|${MONTH} \d\d?)(?:,? \d{4})?\b)`,
    String.raw`\b\d[\d,.]{0,15} ?(?:(?:[kmb]|million|billion)\b|(?=(?:weekly |monthly )?downloads))`,
    String.raw`\b(?:removed|unpublished|yanked)(?: from npm)?\b|\b(?:weekly|monthly|downloads|(?:per |a )?(?:week|month))\b`,
    String.raw`\b(?:deprecated|malicious|malware|compromised|confirmed|infected|affected|vulnerable|new|only|npm)\b`,
    String.raw`\b(?:critical|high|moderate|medium|low)\b`,
  ].join('|'),
  'gi',
);

/** A status, a date, a count of downloads, an id or a link. */
export function isHarmlessRemark(remark: string): boolean {
  return !/[\p{L}\d+*<>→←…]/u.test(remark.replace(HARMLESS, ''));
}

/** These words surely make an entry mean other versions than it lists. */
export function widensVersions(text: string): boolean {
  return /\b(?:(?:and|or|&) (?:all |any )?(?:later|newer|above|higher|up|earlier|older|below|lower|prior)|onwards?)\b|\b(?:all|any|every|other|later|earlier)\b.{0,12}\b(?:versions?|releases?)\b/i.test(
    text,
  );
}
