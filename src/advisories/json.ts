// A file of advisories as JSON, one value or several in a row, or as YAML.

import { readText } from '../kernel/text.js';
import { quoted } from '../source/errors.js';
import { isRecord, parseJson } from '../source/json.js';
import { parseYaml } from '../source/syntax.js';
import type { AdvisoryCollector } from './collector.js';
import { cutDocuments } from './documents.js';
import { cutTree } from './freeform/passages.js';
import { readTree } from './freeform/tree.js';
import { classifyHeading } from './headings.js';

/** A smaller file is most likely one value, and trying that is quicker than looking for several. */
const MAX_BYTES_TRIED_WHOLE = 2 ** 20;

/** Texts that first appear later than this many others are told of at the document's first line. */
const MAX_INDEXED_TEXTS = 2 ** 20;

/** Gives the first line by which all the sought texts have appeared. The document is indexed when it is first needed. */
function makeLineFinder(text: string, firstLine: number): (sought: readonly string[]) => number {
  const lines = new Map<string, number>();
  return (sought) => {
    let line = firstLine;
    for (const [token, inner = token] of lines.size > 0
      ? []
      : text.matchAll(/\r\n?|\n|"([^"\r\n]*)"|[^\s,:"'[\]{}]+/g)) {
      if (/^[\r\n]/.test(token)) line++;
      else if (!lines.has(inner) && lines.size < MAX_INDEXED_TEXTS) lines.set(inner, line);
    }
    return sought.reduce((last, each) => Math.max(last, (each && lines.get(each)) || 0), firstLine);
  };
}

/** `JSON.parse` keeps only the last value of a key that an object repeats. */
function warnOfRepeatedKeys(text: string, found: AdvisoryCollector): void {
  const objects: Set<string>[] = [];
  for (const [token, key, colon] of text.matchAll(/"([^"\\]*(?:\\.[^"\\]*)*)"(\s*:)?|[{}]/g)) {
    if (token === '{') objects.push(new Set());
    else if (token === '}') objects.pop();
    const keys = colon ? objects.at(-1) : undefined;
    if (keys?.has(key) && /^[@a-z\d]/i.test(key) && classifyHeading(key) !== 'detail') {
      const packages = found.outcome.isListed(key) ? [key] : undefined;
      found.warn(
        `the key ${quoted(key)} is repeated, and only its last value was read; join them`,
        packages,
        key,
      );
    }
    keys?.add(key);
  }
}

/** `json` is the document's text, unless it is YAML, whose parser refuses a repeated key. */
function readDocument(parse: () => unknown, json: string, found: AdvisoryCollector): void {
  let value: unknown;
  found.readChecked(
    () => {
      value = parse();
      readTree(value, found);
    },
    (outcome) => {
      const passages = cutTree(value, outcome, found.options.rangeColumn);
      if (passages.length > 0) warnOfRepeatedKeys(json, found);
      return passages;
    },
  );
}

function tryWhole(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function readJson(bytes: Buffer, found: AdvisoryCollector): void {
  const whole = bytes.length <= MAX_BYTES_TRIED_WHOLE ? readText(bytes) : '';
  const only = whole === '' ? undefined : tryWhole(whole);
  if (only !== undefined) {
    found.place = makeLineFinder(whole, 1);
    readDocument(() => only, whole, found);
  } else {
    for (const { start, end, line } of cutDocuments(bytes)) {
      const text = readText(bytes, start, end);
      found.place = makeLineFinder(text, line);
      readDocument(() => parseJson(text, line), text, found);
    }
  }
  if (found.awaits !== undefined)
    found.warn(`the file ends before ${found.awaits}; was it cut off?`, undefined);
}

/** YAML is read with every scalar as text, so that 1.10 stays 1.10. */
function withNulls(value: unknown): unknown {
  if (typeof value === 'string') return /^(?:null|~|false|)$/.test(value) ? null : value;
  if (Array.isArray(value)) return value.map(withNulls);
  return isRecord(value)
    ? Object.fromEntries(Object.entries(value).map(([key, each]) => [key, withNulls(each)]))
    : value;
}

/** False unless the text is YAML with keys at two levels. Any flatter file is read as a list. */
export async function readYaml(text: string, found: AdvisoryCollector): Promise<boolean> {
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
  found.place = makeLineFinder(plain, 1);
  for (const document of documents.filter(Boolean)) readDocument(() => withNulls(document), '', found);
  return true;
}
