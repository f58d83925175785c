import { splitName } from '../../npm/spec.js';
import { quoted, Unreadable } from '../../source/errors.js';
import { isRecord } from '../../source/json.js';

/** A package in a lockfile, with the fields that a manifest would have. */
export interface Locked {
  readonly name: string;
  readonly version: unknown;
  /** The project itself, a workspace or a linked folder: it has dependencies, but is no published version. */
  readonly isLocal: boolean;
  readonly dependencies?: unknown;
  readonly devDependencies?: unknown;
  readonly peerDependencies?: unknown;
  readonly optionalDependencies?: unknown;
}

/** A store's copy of one of the project's own folders, as in `local@file+vendor+local`. */
export const COPY_OF_FOLDER = /(?:^|@)file\+(?!.*\.t(?:gz|ar)|.*_[\da-z]{26,}$)|-file-[\da-f]+$/;

/** npm gives a link into the store of pnpm, Bun, Deno or Yarn as `file:.pnpm/pen@1.0.0/node_modules/pen`. */
function isInStore(spec: string): boolean {
  const [, holder] =
    /^file:(?:.*\/)?([^/]+)\/node_modules\/(?:@[^/]+\/)?[^/]+$/.exec(spec) ??
    /^file:(?:.*\/)?([^/]+-(?:npm|virtual|patch)-[^/]+)\/package$/.exec(spec) ??
    [];
  return holder !== undefined && !COPY_OF_FOLDER.test(holder);
}

/** Whether a spec points at a folder rather than at a package. A tarball on disk is a package. */
export function isFolder(spec: string): boolean {
  return (
    /^(?:link|portal|workspace):/.test(spec) ||
    (/^(?:file:|\.{1,2}(?:\/|$))/.test(spec) &&
      !/\.(?:tgz|tar|tar\.gz)(?:[#:]|$)/i.test(spec) &&
      !isInStore(spec))
  );
}

/** The package that an `npm:` spec names. Yarn Berry also writes a plain range so, as `npm:^1.0.0`. */
export function aliasOf(spec: string): string | undefined {
  if (!spec.startsWith('npm:')) return undefined;
  const [name, range] = splitName(spec.slice('npm:'.length));
  return range !== undefined || /^[@a-z]/i.test(name) ? name : undefined;
}

/** A package with the lists of dependencies of its `entry`. */
export function lockedOf(
  name: string,
  version: unknown,
  isLocal: boolean,
  entry: Record<string, unknown>,
): Locked {
  const { dependencies, devDependencies, peerDependencies, optionalDependencies } = entry;
  return { name, version, isLocal, dependencies, devDependencies, peerDependencies, optionalDependencies };
}

/** The entry under `key`, which must be an object. */
export function entryOf(key: string, value: unknown): Record<string, unknown> {
  if (isRecord(value)) return value;
  throw new Unreadable(`the entry ${quoted(key)} has no fields; was the file cut off?`);
}

/** For the formats that have no edges. `what` names the file. */
export function refuseEdges(what: string): never {
  throw new Unreadable(
    `${what} records the versions that its packages picked, not the ranges that they declare`,
  );
}
