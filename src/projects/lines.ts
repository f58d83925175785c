// Where in its file an entry stands. The parsers keep no places, and only a few entries are ever asked about.

import { lineAt } from '../source/errors.js';
import type { LockNode } from './graph.js';

/** Of entries with one key, as in a nested lockfile, the right one has its version this near. */
const REACH = 200;

export function findEntryLine(text: string, { key, name, version = '' }: LockNode): number | undefined {
  const sought = key.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
  const places = [
    String.raw`"${sought}"\s*:\s*[{[]`,
    `^ {0,2}["']?${sought}["']?[:,]`,
    String.raw`(?:bom-ref|SPDXID)"?\s*[:=]\s*["']?${sought}["'\r\n]`,
  ];
  const starts = [...text.matchAll(new RegExp(places.join('|'), 'gm'))].map(({ index }) => index);
  const hasVersion = (start: number): boolean =>
    text
      .slice(start, start + key.length + REACH)
      .split('}', 1)[0]
      .includes(version);
  const start = starts.find(hasVersion) ?? starts[0] ?? text.indexOf(name);
  return start < 0 ? undefined : lineAt(text, start);
}
