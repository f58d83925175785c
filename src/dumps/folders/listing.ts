import type { Inventory } from '../../projects/inventory.js';
import type { Notice } from '../../source/notice.js';
import type { NamedSource } from '../../source/source.js';

/** A lockfile that was found in a folder, or what a `node_modules` folder holds. */
export interface InventorySource {
  readonly name: string;
  /** The name of its format, for `inspect`. */
  readonly format: string;
  /** Whether it is one file, which any thread can read by its path. */
  readonly isFile?: boolean;
  /** May throw, as the reading of any source may. */
  readInventory(forEdges: boolean): Inventory | Promise<Inventory>;
}

export type FolderSource = NamedSource | InventorySource;

export interface Listing {
  readonly sources: FolderSource[];
  /** Whether it is a folder of projects, whose rows should name their file. */
  readonly isProjects: boolean;
  /** Each starts with the path that it is about. */
  readonly notices: Notice[];
}

export const sourceAt = (path: string): NamedSource => ({ name: path, source: path });
