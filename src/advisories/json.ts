// A file of advisories as JSON, one value or several in a row, or as YAML.

import { readText } from '../kernel/text.js';
import { lineAt, Unreadable } from '../source/errors.js';
import { isRecord, parseJson } from '../source/json.js';
import { parseYaml } from '../source/syntax.js';
import type { Collection } from './collection.js';
import { cutDocuments } from './documents.js';
import { readTree } from './tree.js';

/** A smaller file is most likely one value, and trying that is quicker than looking for several. */
const MAX_BYTES_TRIED_WHOLE = 2 ** 20;

/** `text` starts on this line of its file. */
function readDocuments(values: () => unknown[], text: string, line: number, found: Collection): void {
  found.findLine = (sought) => {
    const index = sought
      .flatMap((each) => (each ? [text.indexOf(`"${each}"`), text.indexOf(each)] : []))
      .find((at) => at >= 0);
    return line + lineAt(text, index ?? 0) - 1;
  };
  found.check(text, line, () => {
    for (const value of values()) readTree(value, found);
  });
}

function tryWhole(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function readJson(bytes: Buffer, found: Collection): void {
  const whole = bytes.length <= MAX_BYTES_TRIED_WHOLE ? readText(bytes) : '';
  const only = whole === '' ? undefined : tryWhole(whole);
  if (only !== undefined) {
    readDocuments(() => [only], whole, 1, found);
  } else {
    for (const { start, end, line } of cutDocuments(bytes)) {
      const text = readText(bytes, start, end);
      readDocuments(() => [parseJson(text, line)], text, line, found);
    }
  }
  if (found.awaits !== undefined)
    found.warnOfUnread(new Unreadable(`the file ends before ${found.awaits}; was it cut off?`));
}

/** YAML is read with every scalar as text, so that 1.10 stays 1.10. */
function withNulls(value: unknown, seen = new Set<unknown>()): unknown {
  if (typeof value === 'string') return /^(?:null|~|false|)$/.test(value) ? null : value;
  // Anchors could make a small file stand for an endless one.
  if (seen.size === seen.add(value).size) return null;
  if (Array.isArray(value)) return value.map((item) => withNulls(item, seen));
  return isRecord(value)
    ? Object.fromEntries(Object.entries(value).map(([key, each]) => [key, withNulls(each, seen)]))
    : value;
}

/** False unless the text is YAML with keys at two levels. Any flatter file is read as a list. */
export async function readYaml(text: string, found: Collection): Promise<boolean> {
  const plain = text.replace(/^\s*#.*$/gm, (comment) => comment.replace(/\S/g, ' '));
  if (
    !/^\s*(?:---\s+)?(?:- +)?["']?[\w@/.-]+["']?:\s/.test(plain) ||
    !/^ +(?:- +)?["']?[\w@/.-]+["']?:(?:\s|$)|^\w+:\s+- /m.test(plain)
  )
    return false;
  const documents = await parseYaml(text).catch((error: unknown) => {
    if (/\.ya?ml(?:\.gz)?$/i.test(found.file)) throw error;
  });
  if (documents === undefined) return false;
  found.formats.add('yaml');
  readDocuments(() => documents.filter(Boolean).map((document) => withNulls(document)), plain, 1, found);
  return true;
}
