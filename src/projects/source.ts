import type { ProjectContents } from '../dumps/format.js';
import type { Request } from '../dumps/request.js';
import type { NamedSource } from '../source/source.js';

/** A lockfile that was found in a folder, or what a `node_modules` folder holds. */
export interface ProjectSource {
  readonly name: string;
  /** May throw, as the reading of any source may. */
  open(request: Request): ProjectContents | Promise<ProjectContents>;
}

export type FolderSource = NamedSource | ProjectSource;
