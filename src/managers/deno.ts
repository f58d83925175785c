// Deno. It reads npm's `overrides` from package.json, and has dependencies of its own in deno.json.

import { PROD_PRECEDENCE } from '../npm/manifest.js';
import type { Dependency } from '../npm/override.js';
import { entriesOf } from '../source/json.js';
import { expandCatalogsIn, readCatalogs } from './catalogs.js';
import type { PackageManager, ProjectFiles } from './manager.js';
import { parseNpmOverrides } from './npm.js';
import { findNested, hasVersion, rangesOverlap } from './overrides.js';

export const DENO_SETTINGS = ['deno.json', 'deno.jsonc'];

export const readDenoSettings = async (files: ProjectFiles, folder = '') =>
  (await files.read(folder, DENO_SETTINGS[0])) ?? files.read(folder, DENO_SETTINGS[1]);

/** The packages that a folder's import map names, as `npm:name@range` or `jsr:name@range`. */
export async function listImports(files: ProjectFiles, folder: string): Promise<string[]> {
  const settings = await readDenoSettings(files, folder);
  const isApart = typeof settings?.importMap === 'string' && !settings.imports && !settings.scopes;
  const map = isApart ? await files.read(folder, String(settings.importMap)) : settings;
  return [map?.imports, ...entriesOf(map?.scopes).map(([, imports]) => imports)]
    .flatMap(entriesOf)
    .flatMap(([, address]) => {
      // A path into the package may follow.
      const [, registry, request] = /^(npm:|jsr:)\/?((?:@[^/]+\/)?[^/]+)/.exec(String(address)) ?? [];
      return registry ? [registry + request] : [];
    });
}

/** Unlike npm, Deno compares a key's range with the version that would be picked. */
const selects = (range: string, { spec, pick }: Dependency): boolean =>
  pick === undefined ? spec === undefined || rangesOverlap(range, spec) !== false : hasVersion(range, pick);

export const deno: PackageManager = {
  name: 'deno',
  precedence: PROD_PRECEDENCE,
  async readSettings(files) {
    const manifest = await files.read('package.json');
    const catalogs = readCatalogs(await readDenoSettings(files), manifest, manifest?.workspaces);
    return {
      overrides: expandCatalogsIn(parseNpmOverrides(manifest?.overrides, manifest), catalogs),
      catalogs,
    };
  },
  findOverride: (overrides, chain, dependency) => findNested(overrides, chain, dependency, selects),
};
