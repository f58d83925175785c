// Whether a lockfile has an entry for each package that a project declares. The lockfiles of a folder are
// parsed later and on other threads, so this only searches their text.

import { entriesOf, isRecord } from '../../source/json.js';
import { readStart, textOf } from '../../source/small-files.js';
import { aliasOf, isFolder } from '../lockfiles/locked.js';

const MAX_BYTES = 2 ** 28;
/** A line break, a space or a quote. */
const BEFORE_KEY = [0x0a, 0x20, 0x22, 0x27];

/** What must be installed, each under the names that a lockfile may have for it. Peers and optional ones need not be. */
export function declaredBy(manifest: Record<string, unknown>): string[][] {
  const optional = isRecord(manifest.optionalDependencies) ? manifest.optionalDependencies : {};
  return [manifest.dependencies, manifest.devDependencies].flatMap(entriesOf).flatMap(([name, spec]) => {
    if (typeof spec !== 'string' || Object.hasOwn(optional, name)) return [];
    if (isFolder(spec) || /^(?:jsr:|~?\/)/.test(spec) || name.startsWith('//')) return [];
    const alias = aliasOf(spec);
    return [alias === undefined ? [name] : [name, alias]];
  });
}

/** Where the commonest form of key is, or -1. */
function indexOfKey(bytes: Buffer, name: string, from: number, hasPaths: boolean): number {
  if (hasPaths) return bytes.indexOf(`node_modules/${name}"`, from);
  let at = bytes.indexOf(`${name}@`, from);
  while (at > 0 && !BEFORE_KEY.includes(bytes[at - 1])) at = bytes.indexOf(`${name}@`, at + 1);
  return at;
}

function keyPatternOf(name: string): RegExp {
  const key = name.replace(/[^\w@/-]/g, '\\$&');
  const forms = [
    `node_modules/${key}"`,
    // Yarn, pnpm, Bun and Deno, and pnpm 5.
    String.raw`(?:^|[ "']/?)${key}(?:@|/\d)`,
    // npm's version 1, and Bun's workspaces.
    String.raw`"${key}"\s*:\s*(?:\[\s*"|\{\s*"(?:version|resolved|from)")`,
    // What pnpm records of a project, and an override that takes a package away.
    String.raw`^ +'?${key}'?:(?:\s+specifier:| '?(?:[\w.@-]*[:/]|-'))`,
  ];
  return new RegExp(forms.join('|'), 'm');
}

/** Those of `names` that have no entry. */
export function lackedBy(path: string, names: Iterable<string>): Set<string> {
  const bytes = readStart(path, MAX_BYTES);
  const hasPaths = path.endsWith('.json');
  const lacked = new Set<string>();
  let text: string | undefined;
  let from = 0;
  // Entries are sorted, so one pass finds nearly all.
  for (const name of [...names].sort()) {
    const at = indexOfKey(bytes, name, from, hasPaths);
    if (at >= 0) {
      from = at;
      continue;
    }
    text ??= textOf(bytes);
    if (!keyPatternOf(name).test(text)) lacked.add(name);
  }
  return lacked;
}
