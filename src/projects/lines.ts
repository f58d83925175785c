// Where in its file an entry stands. The parsers keep no places, so the text is searched for keys, once.

import { addToGroup } from '../npm/groups.js';
import { ArrayColumn, type Column, lowerBound } from '../registry/column.js';
import type { LockNode } from './graph.js';

/** Of entries with one key, as in a nested lockfile, the right one has its version this near. */
const REACH = 200;

/** The key of a JSON object or list; that of an entry in YAML or yarn.lock; and the id of an SBOM's component. */
const KEYS = [
  /"([^"\r\n]*)"\s*:\s*[{[]/g,
  /^ {0,2}["']?([^\s"'][^\r\n"']*?)["']?(?:,|:(?!\S))/gm,
  /(?:bom-ref|SPDXID)"?\s*[:=]\s*["']?([^"'\r\n]*)/g,
];

export class EntryLines {
  readonly #text: string;
  readonly #starts = new Map<string, number[]>();
  readonly #breaks: Column;

  constructor(text: string) {
    this.#text = text;
    for (const pattern of KEYS)
      for (const { 1: key, index } of text.matchAll(pattern)) addToGroup(this.#starts, key, index);
    this.#breaks = new ArrayColumn(Uint32Array.from(text.matchAll(/\r\n?|\n/g), ({ index }) => index));
  }

  /** It counts from 1. */
  find({ key, name, version = '' }: LockNode): number | undefined {
    const starts = this.#starts.get(key) ?? [];
    const hasVersion = (start: number): boolean =>
      this.#text
        .slice(start, start + key.length + REACH)
        .split('}', 1)[0]
        .includes(version);
    const start = starts.find(hasVersion) ?? starts[0] ?? this.#text.indexOf(name);
    return start < 0 ? undefined : lowerBound(this.#breaks, start) + 1;
  }
}
