// What went unread. Warnings, `--strict` and an index's note all follow from these records.

import { inFile, placeOf, printable, Unreadable } from './errors.js';

/** A part of a file that was not read or cannot be checked, as the file's reader reports it. */
export interface Gap {
  readonly reason: string;
  readonly line?: number | undefined;
  /**
   * The only packages that it could hide a finding about. Without this, it could hide one about any package.
   * Letter case does not count, and `@scope` stands for every package of that scope.
   */
  readonly packages?: readonly string[] | undefined;
  /** For a doubt about the spelling of a name: that name. If the input has it just so, there is no doubt. */
  readonly spelling?: string;
  /** Whether it is about a project that has no lockfile. Its source is then that project's manifest. */
  readonly isUnlocked?: boolean;
  /** Whether it only says that the next install would lock something else. What the file locks is then known in full. */
  readonly isOutdated?: boolean;
  /** How many rows or files it stands for, if not one. */
  readonly count?: number;
}

export interface Unread extends Gap {
  /** The file or folder. A record that sums up several has none, and names them in its reason. */
  readonly source: string | undefined;
}

/** The entries of `Gap.packages` that stand for this package. */
export function listMentions(name: string): string[] {
  const lower = name.toLowerCase();
  return lower.startsWith('@') ? [lower, lower.split('/')[0]] : [lower];
}

export function describeUnread({ source, line, reason }: Unread): string {
  return source === undefined ? reason : printable(`${placeOf(source, line)}: ${reason}`);
}

/** `problem` is the reason, or what was thrown. */
export function unreadAt(source: string, problem: unknown): Unread {
  const { file, line, reason } = inFile(
    source,
    typeof problem === 'string' ? new Unreadable(problem) : problem,
  );
  return { source: file, line, reason };
}
