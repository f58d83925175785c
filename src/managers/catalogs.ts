// Catalogs: ranges that a repository states once, and that its manifests refer to as `catalog:name`.

import type { Override } from '../npm/override.js';
import { entriesOf, isRecord } from '../source/json.js';

/** For each catalog, its ranges by name. `catalog:` alone means the one called `default`. */
export type Catalogs = Map<string, ReadonlyMap<string, unknown>>;

/** From each holder's `catalog` and `catalogs`. A later one wins. */
export function readCatalogs(...holders: unknown[]): Catalogs {
  const lists = holders
    .filter(isRecord)
    .flatMap(({ catalog, catalogs }) => [
      ...entriesOf(catalogs),
      ...entriesOf(catalog ? { default: catalog } : {}),
    ]);
  return new Map(lists.map(([name, ranges]) => [name, new Map(entriesOf(ranges))]));
}

/** The range that a `catalog:` spec stands for, if it is known. Any other spec is its own. */
export function expandCatalog(
  catalogs: Catalogs,
  name: string,
  spec: string | undefined,
): string | undefined {
  if (!spec?.startsWith('catalog:')) return spec;
  const entry = catalogs.get(spec.slice('catalog:'.length).trim() || 'default')?.get(name);
  // pnpm's lockfile has the version beside the range.
  const range = isRecord(entry) ? entry.specifier : entry;
  return typeof range === 'string' ? range : undefined;
}

export const expandCatalogsIn = (overrides: readonly Override[], catalogs: Catalogs): Override[] =>
  overrides.map((each) => ({
    ...each,
    spec: expandCatalog(catalogs, each.target.name, each.spec) ?? each.spec,
  }));
