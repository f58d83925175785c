// YAML has no end mark, but a pnpm lockfile that was cut off still refers to the entries that it lost.

import { entriesOf, isRecord } from '../../source/json.js';
import type { Notice } from '../../source/notice.js';
import { noticeOfMissing } from './damage.js';

/** A dependency, and the version or the key that was picked for it. */
export type Picked = readonly [name: string, picked: string];

const KINDS = ['dependencies', 'devDependencies', 'optionalDependencies'];

/** Those of a project or a package. */
export function picksOf(holder: unknown): Picked[] {
  if (!isRecord(holder)) return [];
  const picks = new Map(entriesOf(holder.specifiers).map(([name]) => [name, '']));
  for (const kind of KINDS)
    for (const [name, value] of entriesOf(holder[kind]))
      picks.set(name, String(isRecord(value) ? value.version : value));
  return [...picks];
}

/** Without the peers and patches in brackets at its end. A scope may have brackets too. */
function withoutPeers(key: string): string {
  const bracket = key.indexOf('(', key.startsWith('@') ? key.indexOf('/') : 0);
  return bracket < 0 ? key : key.slice(0, bracket);
}

export class References {
  readonly #keys = new Set<string>();
  readonly #picks: (readonly Picked[])[];
  readonly #snapshots: string[] = [];
  readonly #lacksSnapshots: boolean;

  constructor(lock: Record<string, unknown>, lockfileVersion: number) {
    this.#picks = [picksOf(lock), ...entriesOf(lock.importers).map(([, importer]) => picksOf(importer))];
    const asks = this.#picks.some((picks) => picks.some(([, picked]) => !picked.startsWith('link:')));
    this.#lacksSnapshots = lockfileVersion >= 9 && asks && !('snapshots' in lock);
  }

  addEntry(key: string, picks: readonly Picked[]): void {
    this.#keys.add(key);
    this.#picks.push(picks);
  }

  addSnapshot(key: string): void {
    this.#snapshots.push(key);
  }

  #isLocked([name, picked]: Picked): boolean {
    const keys = this.#keys;
    if (keys.has(`/${name}@${picked}`) || keys.has(`/${name}/${picked}`) || picked.startsWith('link:'))
      return true;
    const plain = withoutPeers(picked);
    return (
      keys.has(`${name}@${plain}`) || keys.has(picked) || keys.has(plain) || keys.has(`/${name}@${plain}`)
    );
  }

  get notices(): Notice[] {
    const missing = this.#snapshots.filter((key) => !this.#keys.has(withoutPeers(key)));
    for (const picks of this.#picks)
      for (const pick of picks) if (!this.#isLocked(pick)) missing.push(pick[0]);
    if (missing.length > 0 || !this.#lacksSnapshots) return noticeOfMissing(missing);
    return [{ message: 'it ends before its "snapshots"; was the file cut off?', isUnread: true }];
  }
}
