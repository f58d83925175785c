import type { NamedSource } from '../source/source.js';
import type { Project } from './read.js';

/** A lockfile or an SBOM, as plain data from which any thread can read it. */
export interface ProjectFile {
  /** The name of its `ProjectFormat`. */
  readonly format: string;
  readonly path: string;
  /** Where its manifests are, if they are its own. */
  readonly folder: string | undefined;
  /** Whether its package manager ignores it, so that nothing is lost if it is out of date. */
  readonly isLeftover?: boolean;
}

/** A file that was found in a folder, or what a `node_modules` folder holds. */
export type ProjectSource = { readonly name: string } & (
  | { readonly file: ProjectFile }
  | { read(): Project }
);

export type FolderSource = NamedSource | ProjectSource;

export const projectAt = (file: ProjectFile): ProjectSource => ({ name: file.path, file });
