// What an install starts from: a project that is not in the registry, or any other list of dependencies.

import type { OverrideRules } from './scopes.js';

export interface RootEdge {
  readonly name: string;
  readonly spec: string;
  /** One of `Kind`. The default is `prod`. */
  readonly kind?: number;
}

export interface Root {
  /** Each of these also meets every peer dependency on its name in the tree. */
  readonly edges: readonly RootEdge[];
  /** Declared but left out, as under `--omit dev`. One is installed only where it meets a peer dependency. */
  readonly omitted?: readonly RootEdge[];
  /** Whether the edges are a mere request, such as `NAME@RANGE`, and no project's. They then meet no peer dependency. */
  readonly isBare?: boolean;
  readonly rules?: OverrideRules | undefined;
}

export interface ProjectRoot extends Root {
  readonly name: string;
  /** Empty if it has none. */
  readonly version: string;
  readonly file?: string;
  /** The packages of its own repository, which no registry need have, with their versions. */
  readonly workspaces?: ReadonlyMap<string, string>;
}
