// A file of advisories as JSON: one value, or several in a row.

import { readText } from '../kernel/text.js';
import { lineAt, Unreadable } from '../source/errors.js';
import { parseJson } from '../source/json.js';
import type { Collection } from './collection.js';
import { documentsOf } from './documents.js';
import { isEmpty, JsonReader } from './json-reader.js';

/** A smaller file is most likely one value, and trying that is quicker than looking for several. */
const MAX_BYTES_TRIED_WHOLE = 2 ** 20;

function readDocument(
  value: unknown,
  text: string,
  line: number,
  reader: JsonReader,
  found: Collection,
): void {
  found.lineOf = (sought) => {
    const index = sought.map((each) => text.indexOf(`"${each}"`)).find((at) => at >= 0);
    return line + lineAt(text, index ?? 0) - 1;
  };
  if (reader.read(value, { depth: 0 }) || isEmpty(value)) return;
  reader.refuse(value);
}

function tryWhole(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function readJsonAdvisories(bytes: Buffer, found: Collection): void {
  const reader = new JsonReader(found);
  const whole = bytes.length <= MAX_BYTES_TRIED_WHOLE ? readText(bytes) : '';
  const only = whole === '' ? undefined : tryWhole(whole);
  if (only !== undefined) {
    readDocument(only, whole, 1, reader, found);
  } else {
    for (const { start, end, line } of documentsOf(bytes)) {
      const text = readText(bytes, start, end);
      let value: unknown;
      try {
        value = parseJson(text, line);
      } catch (error) {
        found.skip(undefined, error);
        continue;
      }
      readDocument(value, text, line, reader, found);
    }
  }
  if (found.awaits !== undefined)
    found.warnOfUnread(new Unreadable(`the file ends before ${found.awaits}; was it cut off?`));
}
