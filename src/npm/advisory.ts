import { type RangeObject, rangeText } from '../kernel/semver-objects.js';
import type { Alternative } from '../range/comparator.js';
import { settingsOf } from '../range/options.js';
import { pack } from '../range/pack.js';
import { Range, tryCompile } from '../range/range.js';
import { compileRecent } from '../range/recent.js';
import { RangeSyntaxError, Refusal } from '../range/refusal.js';
import { isSatisfiable } from '../range/witness.js';
import { isPlainRange, plainAlternativesOf } from '../registry/plain-range.js';

export interface Advisory {
  readonly id: string;
  readonly name: string;
  readonly range: string;
}

/** As callers of the library may give one. */
export type AdvisoryLike = Omit<Advisory, 'range'> & { readonly range: string | RangeObject };

export function* withRangeTexts(advisories: Iterable<AdvisoryLike>): Generator<Advisory> {
  for (const { id, name, range } of advisories) yield { id, name, range: rangeText(range) };
}

/** As an advisory's name, OSV's way to say that it is about every package. */
export const EVERY_PACKAGE = '*';

/** As `npm audit` matches. */
const AUDIT = settingsOf({ loose: true, includePrerelease: true });
const STRICT_AUDIT = settingsOf({ includePrerelease: true });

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

function refusalOf(range: Range, text: string): Refusal | undefined {
  const [dropped] = range.parsed.dropped;
  if (dropped !== undefined) {
    const alone = tryCompile(dropped, STRICT_AUDIT);
    const reason = alone instanceof Refusal ? alone.reason : `${JSON.stringify(dropped)} means nothing here`;
    return new Refusal(
      reason,
      Math.max(text.indexOf(dropped), 0) + (alone instanceof Refusal ? alone.offset : 0),
    );
  }
  return undefined;
}

function commaRefusalOf(range: Range, text: string): Refusal | undefined {
  if (!text.includes(',')) return undefined;
  const advice = 'separate alternatives with ||';
  if (!range.parsed.alternatives.every((alternative) => isSatisfiable(alternative, true))) {
    const reason = `a comma means "and", and no version is within all these bounds; ${advice}`;
    return new Refusal(reason, text.indexOf(','));
  }
  return DOUBTFUL_COMMA.test(text)
    ? new Refusal(`this comma could mean "and" or "or"; ${advice}`, text.indexOf(','))
    : undefined;
}

function compileWhole(text: string): Range | Refusal {
  if (typeof text !== 'string') return tryCompile(text, AUDIT);
  const spaced = text.replace(COMMA_BEFORE_BOUND, ' ');
  const plain = plainAlternativesOf(text);
  if (plain !== undefined) return new Range(spaced, AUDIT, pack(plain, true));
  const range = compileRecent(spaced, AUDIT);
  if (range instanceof Range && isPlainRange(text)) return range;
  const refusal = range instanceof Range ? refusalOf(range, text) : range;
  if (refusal === undefined) return commaRefusalOf(range as Range, text) ?? range;
  return new Refusal(ADVICE.find(([mark]) => mark.test(spaced))?.[1] ?? refusal.reason, refusal.offset);
}

/** Throws unless every word of the range is understood: a missed advisory must not look like a clean result. */
export function compileAdvisory({ id, name, range: text }: Advisory): Range {
  if (typeof name !== 'string' || name === '') throw new TypeError(`advisory ${id} names no package`);
  const range = compileWhole(text);
  if (range instanceof Range) return range;
  const error = new RangeSyntaxError(range.reason, text, range.offset);
  error.message = `advisory ${id} (${name}): ${error.message}`;
  throw error;
}

/** The same as comparators, which hold with prereleases included. An index needs no more than these. */
export function alternativesOfAdvisory(advisory: Advisory): readonly Alternative[] {
  const { name, range } = advisory;
  const plain = name && typeof range === 'string' ? plainAlternativesOf(range) : undefined;
  return plain ?? compileAdvisory(advisory).parsed.alternatives;
}
