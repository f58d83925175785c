// A package document may have any file's name: Verdaccio calls each one package.json, and among files that
// are named for their packages there is a bom.json and a package-lock.json.

import { DISK } from '../../source/file-tree.js';
import { isRecord } from '../../source/json.js';
import { readSmallJson } from '../../source/small-files.js';

export const DOCUMENT_MARK = /"(?:versions|dist-tags)"\s*:\s*\{/;
const SNIFF_BYTES = 2 ** 14;

/** Undefined if the file cannot be read. */
export function isDocument(path: string, tree = DISK): boolean | undefined {
  try {
    const start = tree.readStart(path, SNIFF_BYTES).toString('latin1');
    if (start.includes('"lockfileVersion"')) return false;
    if (start.length === SNIFF_BYTES)
      return DOCUMENT_MARK.test(start) || /^\s*\{\s*"_id":.*"_rev"/s.test(start);
    const parsed = readSmallJson(path, tree);
    return isRecord(parsed) && isRecord(parsed.versions) && (!('version' in parsed) || 'dist-tags' in parsed);
  } catch {
    return undefined;
  }
}
