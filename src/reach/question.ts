import { Kind } from '../kernel/rows.js';
import { PICKS } from '../registry/pick.js';
import { parseTimeOption, type Time } from '../registry/time.js';

export const REACH_PICKS = [...PICKS, 'any'] as const;
export type ReachPick = (typeof REACH_PICKS)[number];

export interface ReachOptions {
  /** Which match each edge takes. `any` follows every version that a range admits. The default is `highest`. */
  pick?: ReachPick;
  /** Answer from the registry as it stood at this moment, inclusive. */
  before?: Time;
  /** Answer for every moment from this one to `before`, or to the end of the data. For `highest` and `any`. */
  since?: Time;
  /** Report only each package's `latest`, or else its highest release at the time. */
  latest?: boolean;
  /** With `peer`, required peer dependencies are not followed. */
  omit?: readonly 'peer'[];
  /** As in npm, a kind that is included is followed even if it is also omitted. */
  include?: readonly 'peer'[];
}

/** The options, checked. It is about the moments from `since` to `before`, which may be one and the same. */
export interface Question {
  readonly pick: ReachPick;
  /** In milliseconds. With no date, both are Infinity. */
  readonly since: number;
  readonly before: number;
  readonly isPeriod: boolean;
  readonly latest: boolean;
  /** The mask of the kinds of edge that are followed. */
  readonly kinds: number;
}

/** Errors name an option with `prefix` before it, so that the command can name its flags. */
export function checkQuestion(options: ReachOptions = {}, prefix = ''): Question {
  const { pick = 'highest', include = [], omit = [] } = options;
  if (!REACH_PICKS.includes(pick))
    throw new TypeError(`${prefix}pick must be highest, lowest, npm or any, not ${String(pick)}`);
  // Optional dependencies are always followed, so asking for them is harmless.
  if (!Array.isArray(include) || !include.every((kind) => kind === 'peer' || kind === 'optional'))
    throw new TypeError(`${prefix}include takes only peer here, not ${JSON.stringify(include)}`);
  if (!Array.isArray(omit) || !omit.every((kind) => kind === 'peer'))
    throw new TypeError(`${prefix}omit takes only peer here, not ${JSON.stringify(omit)}`);
  const followsPeers = include.includes('peer') || !omit.includes('peer');
  const momentOf = (option: 'since' | 'before'): number | undefined => {
    const time = options[option];
    return time === undefined || time === null ? undefined : parseTimeOption(time, prefix + option);
  };
  const before = momentOf('before') ?? Infinity;
  const since = momentOf('since');
  if (since !== undefined && pick !== 'highest' && pick !== 'any')
    throw new TypeError(`${prefix}since needs the pick highest or any, not ${pick}`);
  if (since !== undefined && since > before)
    throw new TypeError(`${prefix}since is later than ${prefix}before`);
  return {
    pick,
    since: since ?? before,
    before,
    isPeriod: since !== undefined,
    latest: Boolean(options.latest),
    kinds: (1 << Kind.prod) | (1 << Kind.optional) | (followsPeers ? 1 << Kind.peer : 0),
  };
}
