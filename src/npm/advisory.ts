import { type RangeObject, rangeText } from '../kernel/semver-objects.js';
import { isNothing } from '../range/comparator.js';
import { resolveSettings } from '../range/options.js';
import { type ParsedRange, tryParse } from '../range/parse.js';
import { RangeSyntaxError, Refusal } from '../range/refusal.js';
import { fromSpan, isEmpty, toSet, toSpans, unite, type VersionSet } from '../range/set.js';
import { formatSet } from '../range/set-text.js';
import { groupBy } from './groups.js';

export interface Advisory {
  readonly id: string;
  readonly name: string;
  /** With prereleases included, as `npm audit` matches. */
  readonly versions: VersionSet;
  /** As it was written, unless the source has no text for it. */
  readonly range?: string | undefined;
}

/** As callers of the library give one. */
export interface AdvisoryLike {
  readonly id: string;
  readonly name: string;
  readonly range: string | RangeObject;
  /** What `audit` shows of it. The severity may be a word, a CVSS score or a CVSS vector. */
  readonly severity?: string | null | undefined;
  readonly title?: string | null | undefined;
  readonly aliases?: readonly string[] | undefined;
  readonly link?: string | null | undefined;
  /** The versions that are known to be fixed. */
  readonly fixed?: readonly string[] | undefined;
}

/** As an advisory's name, OSV's way to say that it is about every package. */
export const EVERY_PACKAGE = '*';

/** The advisories on each package, and under `EVERY_PACKAGE` those on all. */
export function groupByPackage(advisories: Iterable<Advisory>): Map<string, Advisory[]> {
  return groupBy(advisories, ({ name }) => name);
}

/** As `npm audit` matches. */
const AUDIT = resolveSettings({ loose: true, includePrerelease: true });
const STRICT_AUDIT = resolveSettings({ includePrerelease: true });

/** GitHub writes `>= 1.0.0, < 2.0.0`. A comma anywhere else, as in a list of versions, is not guessed at. */
const COMMA_BEFORE_BOUND = /,(?=\s*[<>])/g;
/** In `<1.5.0, <2.3.0` and `1.0.0, <2.0.0` the comma is likelier to mean "or", and as "and" it would lose the wider bound. */
const DOUBTFUL_COMMA = /(?:^|\|)[ =v]*\d[^<>|,]*,|<[^<|,]*,(?:[^<|,]*,)*\s*<|>[^>|,]*,(?:[^>|,]*,)*\s*>/;

/** The compiler's advice is for a dependency's range. Taken for a list of versions, it would match nothing. */
const ADVICE: readonly (readonly [mark: RegExp, advice: string])[] = [
  [
    /^\s*[[(].*[\])]\s*$/,
    'brackets could hold a list or an interval; write 1.2.3 || 1.2.5 for a list, or >=1.2.3 <2.0.0 for an interval',
  ],
  [
    /[,;&]|\d ?\/ ?v?\d|\d[<>=^~]/,
    'separate versions or ranges with ||, and only the two bounds of one range with a space',
  ],
  [/\d\+(?!\w)/, 'write >=1.2.3 for a version and all later ones'],
];

function refuseDropped([dropped]: readonly string[], text: string): Refusal | undefined {
  if (dropped === undefined) return undefined;
  const alone = tryParse(dropped, STRICT_AUDIT);
  const reason = alone instanceof Refusal ? alone.reason : `${JSON.stringify(dropped)} means nothing here`;
  return new Refusal(
    reason,
    Math.max(text.indexOf(dropped), 0) + (alone instanceof Refusal ? alone.offset : 0),
  );
}

function refuseComma(text: string, hasEmpty: boolean): Refusal | undefined {
  if (!text.includes(',') || !(hasEmpty || DOUBTFUL_COMMA.test(text))) return undefined;
  const doubt = hasEmpty
    ? 'a comma means "and", and no version is within all these bounds'
    : 'this comma could mean "and" or "or"';
  return new Refusal(`${doubt}; separate alternatives with ||`, text.indexOf(','));
}

function parseWhole(text: string): ParsedRange | Refusal {
  if (typeof text !== 'string') return tryParse(text, AUDIT);
  const spaced = text.replace(COMMA_BEFORE_BOUND, ' ');
  const parsed = tryParse(spaced, AUDIT);
  const refusal = parsed instanceof Refusal ? parsed : refuseDropped(parsed.dropped, text);
  if (refusal === undefined) return parsed;
  return new Refusal(ADVICE.find(([mark]) => mark.test(spaced))?.[1] ?? refusal.reason, refusal.offset);
}

/**
 * Throws unless every word of the range is understood: a missed advisory must not look like a clean result.
 * `onEmpty` is told if an alternative has no version, unless it is the range of nothing by which npm retracts one.
 */
export function compileAdvisory({ id, name, range: given }: AdvisoryLike, onEmpty?: () => void): Advisory {
  if (typeof name !== 'string' || name === '') throw new TypeError(`advisory ${id} names no package`);
  const range = rangeText(given);
  const parsed = parseWhole(range);
  const alternatives = parsed instanceof Refusal ? [] : parsed.alternatives;
  const sets = alternatives.map((alternative) => toSet([alternative], true));
  const refusal = parsed instanceof Refusal ? parsed : refuseComma(range, sets.some(isEmpty));
  if (refusal) {
    const error = new RangeSyntaxError(refusal.reason, range, refusal.offset);
    error.message = `advisory ${id} (${name}): ${error.message}`;
    throw error;
  }
  if (sets.some((set, index) => isEmpty(set) && !alternatives[index].some(isNothing))) onEmpty?.();
  return { id, name, versions: unite(sets), range };
}

/** Its versions as one range, or as several if one would be over the limit of length. */
export function listRanges({ range, versions }: Advisory): string[] {
  const format = (set: VersionSet): string => formatSet(set, AUDIT) ?? '<0.0.0-0';
  try {
    return [range?.replace(COMMA_BEFORE_BOUND, ' ').replace(/ +/g, ' ') ?? format(versions)];
  } catch {
    return toSpans(versions).map((span) => format(fromSpan(...span)));
  }
}

/** Its versions, for a message. */
export const describeRange = (advisory: Advisory): string =>
  advisory.range ?? listRanges(advisory).join(' || ');
