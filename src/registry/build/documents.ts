// Package documents that a program holds as objects. They go through the splitter that reads files, so both give
// the same registry.

import { Batch } from '../../kernel/batch.js';
import { Context, packKeys } from '../../kernel/dialect.js';
import { MEBIBYTE } from '../../kernel/limits.js';
import { RowType } from '../../kernel/rows.js';
import { Splitter } from '../../kernel/splitter.js';
import { DOCUMENT_KEYS } from '../../npm/document-keys.js';
import type { RegistryBuilder } from './builder.js';
import { RowCollector, toRows } from './collector.js';

/** What a registry serves for a package. Other fields are ignored. */
export interface PackageDocument {
  readonly name: string;
  readonly versions?: Readonly<Record<string, object>>;
  readonly 'dist-tags'?: Readonly<Record<string, string>>;
  readonly time?: Readonly<Record<string, unknown>>;
}

const EVERYTHING = { versions: true, details: true, times: true, edges: true, kinds: -1 };

/** A document's other fields, such as its readme, may be most of it. */
function* toChunks(documents: Iterable<PackageDocument>): Generator<string> {
  let text = '';
  for (const document of documents) {
    const { name, versions, 'dist-tags': tags, time } = document ?? {};
    if (typeof name !== 'string' || name === '' || (typeof versions !== 'object' && !time?.unpublished))
      throw new TypeError('each document must be an object with a name and versions');
    text += `${JSON.stringify({ name, versions, 'dist-tags': tags, time })}\n`;
    if (text.length < MEBIBYTE) continue;
    yield text;
    text = '';
  }
  yield text;
}

export function addDocuments(builder: RegistryBuilder, documents: Iterable<PackageDocument>): void {
  const batch = new Batch();
  const [splitter, collector] = [new Splitter(batch), new RowCollector(batch, true)];
  const keys = packKeys([
    ...DOCUMENT_KEYS,
    { key: 'name', role: 'field', field: 'name', rank: 1 },
    { key: 'optional', role: 'field', field: 'optional', rank: 1 },
    { key: 'deprecated', role: 'deprecated' },
  ]);
  function take(): boolean {
    batch.readTimes(false);
    for (let row = 0; row < batch.count; row++) {
      if (batch.typeOf(row) >= RowType.badEdges)
        throw new TypeError(
          `the dependencies of ${batch.textOf(row, 'name')}@${batch.textOf(row, 'fault')} are not an object`,
        );
    }
    collector.take();
    return true;
  }
  for (const text of toChunks(documents)) {
    const bytes = new TextEncoder().encode(text);
    splitter.load(bytes.length, (room) => room.set(bytes));
    const { fault } = splitter.split(
      { kind: 'json', envelopes: false, keys },
      EVERYTHING,
      Context.top,
      true,
      take,
    );
    if (fault) throw new TypeError('a document is nested too deeply');
    builder.add(toRows(collector.finish()));
  }
}
