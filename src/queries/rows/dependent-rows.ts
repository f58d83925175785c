// Steps that go by the release that declares an edge, which only a registry knows: its time, and whether it is the latest.

import type { Batch } from '../../kernel/batch.js';
import { Dictionary } from '../../kernel/dictionary.js';
import { MEBIBYTE } from '../../kernel/limits.js';
import { NO_TIME } from '../../kernel/rows.js';
import { isVersion } from '../../kernel/version.js';
import { Columns, type RegistryData } from '../../registry/columns.js';
import { findRank, findRowByRank, type VersionRank } from '../../registry/intervals.js';
import { findLatestRow } from '../../registry/latest.js';
import { RowFlag } from '../../registry/layout.js';
import { type IndexFile, openColumns } from '../../store/open.js';
import { writeTimes } from './extra-fields.js';

const MAX_TEXTS = 2 ** 17;
const MAX_TEXT_BYTES = 8 * MEBIBYTE;

export interface DependentRules {
  /** Leave out the edges of releases that were published later, in milliseconds. */
  readonly before?: number;
  /** Leave out those of releases that the registry does not list. */
  readonly dropsUnlisted?: boolean;
  /** Leave out those of all but each package's latest release. */
  readonly latest?: boolean;
  /** Give each edge the `time` of its release. */
  readonly withTime?: boolean;
}

/** `registry` is in shared memory, or in a file. */
export const attachRegistry = (registry: RegistryData | IndexFile, cacheBytes?: number): Columns =>
  'arrays' in registry ? Columns.of(registry) : openColumns(registry, cacheBytes);

/** Returns a step that applies the rules to the marked edges. */
export function judgeDependents(batch: Batch, columns: Columns, rules: DependentRules): () => void {
  const { before = Infinity, dropsUnlisted = false, latest = false, withTime = false } = rules;
  const texts = new Dictionary(batch.kernel);
  const packages = new Map<number, { id: number; latestRow: number }>();
  const ranks = new Map<number, VersionRank | undefined>();
  const setTimes = writeTimes(batch);

  function findPackage(name: number): { id: number; latestRow: number } {
    const id = columns.find(texts.textOf(name));
    const found = { id, latestRow: latest && id >= 0 ? findLatestRow(columns, id, before) : -1 };
    packages.set(name, found);
    return found;
  }

  /** The release's time, or undefined if its edges are left out. */
  function judge(name: number, version: number): number | undefined {
    if (name < 0 || version < 0) return latest ? undefined : NO_TIME;
    const { id, latestRow } = packages.get(name) ?? findPackage(name);
    if (!ranks.has(version)) ranks.set(version, findRank(columns, texts.textOf(version)));
    const rank = ranks.get(version);
    const row = id < 0 || rank === undefined ? -1 : findRowByRank(columns, id, rank);
    const time = row < 0 ? NO_TIME : columns.timeOf(row);
    const isUnlisted =
      dropsUnlisted &&
      !(row >= 0 && columns.flagsOf(row) & RowFlag.listed) &&
      isVersion(texts.textOf(version), true);
    return time > before || isUnlisted || (latest && (row < 0 || row !== latestRow)) ? undefined : time;
  }

  return () => {
    if (texts.size > MAX_TEXTS || texts.bytes > MAX_TEXT_BYTES)
      for (const known of [texts, packages, ranks]) known.clear();
    const names = batch.marks.lookUp('name', texts);
    const versions = batch.marks.lookUp('version', texts);
    const times = new Float64Array(withTime ? batch.count : 0);
    let last = -1;
    let time: number | undefined;
    batch.marks.forEach((row) => {
      if (last < 0 || names[row] !== names[last] || versions[row] !== versions[last])
        time = judge(names[row], versions[row]);
      last = row;
      if (time === undefined) batch.marks.unmark(row);
      else if (withTime) times[row] = time;
    });
    if (withTime) setTimes(times);
  };
}
