// Lockfiles, SBOMs and installed folders are read whole, into a list of packages.

import type { Notice } from '../source/notice.js';
import type { Locked } from './lockfiles/locked.js';

export interface Inventory {
  readonly packages: readonly Locked[];
  /** How many entries of other ecosystems were left out. */
  readonly others?: number;
  /** Without the file's name, which the caller adds. */
  readonly notices?: readonly Notice[];
  /** The first line of the file that has this text, for a message about a bad row. */
  lineOf?(text: string): number | undefined;
}

/** What a signature is looked for in. */
export interface Opening {
  /** The first 64 KiB, in Latin-1. */
  readonly text: string;
  /** If they open a JSON object: the text of each member's value, as far as those bytes go. */
  members(): ReadonlyMap<string, string>;
}

export interface InventoryFormat {
  /** As `--format` and `inspect` call it. */
  readonly name: string;
  detect(opening: Opening): boolean;
  /** Throws `Unreadable`. With `forEdges`, the caller wants what the packages declare, and local ones too. */
  read(text: string, forEdges: boolean): Inventory | Promise<Inventory>;
  /** A quicker way to the versions of an ASCII file. Where it gives undefined, `read` must judge the file. */
  skim?(bytes: Buffer): Promise<Inventory | undefined>;
}
