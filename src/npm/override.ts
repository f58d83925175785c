// The terms in which every package manager's overrides are stated.

/** A package's name, and perhaps a range that narrows it. What the range is compared with differs by manager. */
export interface Selector {
  readonly name: string;
  readonly range: string | undefined;
}

/** One of npm's `overrides` or Yarn's `resolutions`, as plain data. */
export interface Override {
  /** The packages under which it applies, the outermost first. */
  readonly parents: readonly Selector[];
  readonly target: Selector;
  /** What is asked for instead. It may be `REMOVED`. */
  readonly spec: string;
}

export interface Dependency {
  /** As it is declared, which for an alias is not the package's name. */
  readonly name: string;
  /** If this is undefined, an override with a range is taken to apply, since it may. */
  readonly spec: string | undefined;
  /** The version that the spec picks by itself, if that is known. */
  readonly pick?: string | undefined;
}

/** A package or a folder on the way from a project to a dependency. */
export interface Parent {
  readonly name: string;
  readonly version: string | undefined;
  /** How the parent before it asks for it. The project and its workspaces have none. */
  readonly asked?: Dependency;
  readonly isWorkspace?: boolean;
  /** For the project itself. */
  readonly hasWorkspaces?: boolean;
}

/** It starts with the project, and ends with what declares the dependency. A workspace comes second. */
export type ParentChain = readonly Parent[];

/** With this spec, pnpm's overrides take a dependency away. */
export const REMOVED = '-';
