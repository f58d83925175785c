// The one place that decides whether unread input fails a run, for the command and the library alike.
//
//   a check that found…                       by default   strict   allowUnchecked
//   nothing, and read everything                passes     passes       passes
//   nothing, and unread input could hide one    FAILS      FAILS        passes
//   nothing, and unread input could not         passes     FAILS        passes
//   something, with input unread               finding     FAILS       finding

import { groupBy } from '../npm/groups.js';
import { printable } from '../source/errors.js';
import { describeUnread, type Unread } from '../source/unread.js';
import { describeUnlocked } from './unlocked.js';

export interface Strictness {
  /** Whether an empty answer is taken as an all-clear, as in `audit`. */
  readonly isCheck?: boolean | undefined;
  readonly strict?: boolean | undefined;
  readonly allowUnchecked?: boolean | undefined;
  /** Name all that went unread, and fold nothing. */
  readonly listUnchecked?: boolean | undefined;
}

/** What a run has to tell. */
export interface Account {
  readonly failures: readonly string[];
  readonly notes: readonly string[];
  readonly unread: readonly Unread[];
  /** Files with no records. They are no warning, except in a check. */
  readonly empty: readonly Unread[];
  /** What could hide a finding, of all that went unread. */
  readonly hiding: readonly Unread[];
  /** The files that were read, and the paths that were given. */
  readonly checked: readonly string[];
  readonly roots: readonly string[];
}

export interface Outcome {
  readonly warnings: string[];
  /** If there is any, the command exits 2 and the library throws. */
  readonly errors: string[];
  /** Everything that went unread or unchecked, with nothing folded. */
  readonly unchecked: Unread[];
}

const MAX_PER_FILE = 5;
const MAX_MESSAGES = 20;
const SEE_ALL = '--list-unchecked names them all';

function cap(messages: readonly string[], most: number, where = ''): string[] {
  const left = messages.length - most;
  return left > 1 ? [...messages.slice(0, most), `and ${left} more${where}; ${SEE_ALL}`] : [...messages];
}

function fold(records: readonly Unread[], { checked, roots }: Account): string[] {
  const byFile = groupBy(
    records.filter(({ isUnlocked }) => !isUnlocked),
    ({ source }) => source,
  );
  const others = [...byFile].flatMap(([source, own]) =>
    cap(own.map(describeUnread), MAX_PER_FILE, source === undefined ? '' : ` in ${printable(source)}`),
  );
  const unlocked = records.filter(({ isUnlocked }) => isUnlocked);
  return [...cap(others, MAX_MESSAGES), ...describeUnlocked(unlocked, checked, roots)];
}

export function judgeRun(account: Account, strictness: Strictness, isFound: boolean): Outcome {
  const { isCheck, strict, allowUnchecked, listUnchecked } = strictness;
  const unchecked = [...account.empty, ...account.unread];
  const failing = strict ? unchecked : isCheck && !isFound && !allowUnchecked ? account.hiding : [];
  const failed = new Set([...account.failures, ...failing.map(describeUnread)]);
  const rest = (isCheck ? unchecked : account.unread).filter((record) => !failed.has(describeUnread(record)));
  const tell = (records: readonly Unread[]): string[] =>
    listUnchecked ? records.map(describeUnread) : fold(records, account);
  const capped = (messages: readonly string[]): string[] =>
    cap(messages, listUnchecked ? Infinity : MAX_MESSAGES);
  const verdict = strict
    ? '--strict: some input was not read or not checked'
    : 'nothing was found, but input that was not checked could hide a finding; mend it or leave it out, or pass --allow-unchecked';
  return {
    warnings: [...capped(account.notes), ...tell(rest)],
    errors: [...capped(account.failures), ...tell(failing), ...(failing.length > 0 ? [verdict] : [])],
    unchecked,
  };
}
