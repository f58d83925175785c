import { DISK } from '../source/file-tree.js';
import type { NamedSource } from '../source/source.js';
import { isZip } from '../source/zip.js';

/** A key that only OSV, an audit report or GitHub's advisories have. In a string, its quotes would be escaped. */
const TELLING_KEY =
  /(?<!\\)"(?:auditReportVersion|vulnerable_versions|Vulnerable Versions|vulnerable_version_range|vulnerableVersionRange|ghsa_id)"\s*:|"affected"\s*:\s*\[\s*\{|"type"\s*:\s*"audit(?:Advisory|Summary)"/;

/** Whether a file's first bytes, as Latin-1, are surely advisories. A table or a list may be a dump as well. */
export function isAdvisories(head: string): boolean {
  if (isZip(head)) return /\.json/.test(head);
  return (
    /^\s*[[{]/.test(head) &&
    !/"(?:bomFormat|lockfileVersion|dist-tags)"\s*:/.test(head) &&
    TELLING_KEY.test(head)
  );
}

const HEAD_BYTES = 2 ** 16;

/** Whether a regular file surely holds advisories. Any other source can be read only once, and so is not looked at. */
export function holdsAdvisories({ source }: NamedSource): boolean {
  try {
    if (typeof source !== 'string' || DISK.kindOf(source) !== 'file') return false;
    return isAdvisories(DISK.readStart(source, HEAD_BYTES).toString('latin1'));
  } catch {
    // Opening it as a dump will say what is wrong.
    return false;
  }
}
