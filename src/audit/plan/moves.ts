// The moves that could take one edge off the version that it leads to, from the smallest to the largest.

import type { Editor } from '../../managers/commands.js';
import { stepsOf } from '../../managers/overrides.js';
import { groupBy } from '../../npm/groups.js';
import type { Override } from '../../npm/override.js';
import { comparePoints } from '../../range/order.js';
import type { Known } from '../fixes.js';
import type { Draft } from './draft.js';
import type { Edge, Move, Release } from './parts.js';
import type { Supply } from './supply.js';

/** How large a move may be. Each size includes those before it. */
export const Size = { refresh: 0, upgrade: 1, pin: 2, breakingUpgrade: 3, breakingOverride: 4 } as const;

/** How many exact versions are tried for one edge, in each line of compatible versions. */
export const MAX_VERSIONS = 16;

/** A name or a version comes from a file, and goes into a command only if no program could take it for anything else. */
const NAME = /^(?:@[\w.~-]+\/[\w.~-]+|[a-z\d][\w.~-]*)(?<!\.tgz|\.tar|\.tar\.gz)$/i;
const VERSION = /^\d+\.\d+\.\d+(?:[-+][\w.+-]+)?$/;
const KEY_RANGE = /^[\w .:^~<>*|+-]+$/;
const FOLDER = /^[^\p{C}\p{Zl}\p{Zp}]*$/u;

const isWritable = (override: Override): boolean =>
  stepsOf(override).every(
    ({ name, range = '*' }) => (name === '**' || NAME.test(name)) && KEY_RANGE.test(range),
  );

/** Versions with the same line are compatible, as a caret sees it. */
const lineOf = ({ point: { major, minor, patch } }: Known): string =>
  major > 0 ? `${major}` : minor > 0 ? `0.${minor}` : `0.0.${patch}`;

export class Proposer {
  /** Whether some versions were not tried. */
  isCutShort = false;
  readonly #draft: Draft;
  readonly #editor: Editor;
  readonly #supply: Supply;

  constructor(draft: Draft, editor: Editor, supply: Supply) {
    this.#draft = draft;
    this.#editor = editor;
    this.#supply = supply;
  }

  /** `unwanted` is what the edge must leave, if that is known. Only a way out of malware `mayLower` a version. */
  *propose(edge: Edge, unwanted: Release | undefined, size: number, mayLower: boolean): Generator<Move> {
    const { real, name, from, locked } = edge;
    // A patch is for one version, and another would fail the install or lose the patch.
    if (edge.isFixed || this.#editor.patched?.has(real) || !NAME.test(real) || !NAME.test(name)) return;
    const draft = this.#draft;
    const isRefreshed = draft.movesOn(real).some(({ kind }) => kind === 'refresh');
    if (!isRefreshed && draft.listEdges(real).every((each) => NAME.test(each.name)))
      yield { kind: 'refresh', edge, isBreaking: false };
    const start = locked.toSorted((a, b) => comparePoints(b.point, a.point))[0] ?? unwanted;
    if (start === undefined || size < (from.root === undefined ? Size.pin : Size.upgrade)) return;
    const versions = this.#listVersions(real, start, mayLower || !start.isLocked);
    yield* from.root === undefined
      ? this.#proposeOverrides(edge, unwanted ?? start, versions, size)
      : this.#proposeUpgrades(edge, start, versions, size);
  }

  /** Those that no advisory covers: upwards from `start`, and then downwards. */
  #listVersions(name: string, start: Release, mayLower: boolean): Known[] {
    const usable = this.#supply
      .list(name)
      .filter(
        ({ text, point }) =>
          (mayLower || comparePoints(point, start.point) >= 0) &&
          (point.prerelease === '' || start.point.prerelease !== '') &&
          VERSION.test(text) &&
          !this.#supply.records.covers(name, point),
      );
    const lower = usable.filter(({ point }) => comparePoints(point, start.point) < 0);
    return [...usable.slice(lower.length), ...lower.reverse()];
  }

  /** The nearest few and the farthest, which is the likeliest to work if they do not. */
  *#sample(versions: readonly Known[]): Generator<Known> {
    yield* versions.slice(0, MAX_VERSIONS - 1);
    this.isCutShort ||= versions.length > MAX_VERSIONS;
    yield* versions.slice(MAX_VERSIONS - 1).slice(-1);
  }

  *#proposeUpgrades(edge: Edge, start: Release, versions: readonly Known[], size: number): Generator<Move> {
    const { declaration, real, name, spec: old = '' } = edge;
    if (
      !declaration ||
      ('catalog' in declaration ? !this.#editor.canSetCatalogs : !FOLDER.test(declaration.folder))
    )
      return;
    const alias = real === name ? '' : `npm:${real}@`;
    const sign = /^(?:npm:.+@)?(~|\d+\.\d+\.\d+\S*$)?/.exec(old)?.[1] ?? '^';
    for (const line of groupBy(versions, lineOf).values()) {
      const isBreaking = lineOf(line[0]) !== lineOf(start);
      if (isBreaking && size < Size.breakingUpgrade) continue;
      // The range keeps its style, and starts at the version that it would pick. Failing that, it becomes exact.
      const ranges = /^[~^]/.test(sign)
        ? line.filter(({ text }) => this.#supply.pick(real, sign + text).some((pick) => pick.text === text))
        : [];
      for (const [prefix, some] of [
        [sign, ranges],
        ['', line],
      ] as const)
        for (const { text } of this.#sample(some))
          yield { kind: 'upgrade', edge, spec: alias + prefix + text, isBreaking };
    }
  }

  *#proposeOverrides(
    edge: Edge,
    unwanted: Release,
    versions: readonly Known[],
    size: number,
  ): Generator<Move> {
    const { from, real, name } = edge;
    const spec = this.#draft.specOf(edge);
    if (spec === undefined || from.isLocal || !NAME.test(from.name)) return;
    if (![from, unwanted].every(({ text }) => VERSION.test(text))) return;
    // If the project's own override holds the version, that one is changed, unless it holds a patch or another package.
    const held = this.#draft.findOverride(edge);
    if (held && this.#supply.readSpec(held.spec).kind !== 'range') return;
    const narrow = this.#editor.narrow(
      { name: from.name, version: from.text },
      { name, spec, isPeer: edge.isPeer },
      unwanted.text,
    );
    if (narrow === undefined) return;
    const key =
      held && isWritable(held) && (this.#editor.canSetNested || held.parents.length === 0) ? held : narrow;
    const make = ({ text }: Known, isBreaking: boolean): Move => {
      const override = { ...key, spec: real === name ? text : `npm:${real}@${text}` };
      return { kind: 'override', edge, override, isBreaking };
    };
    const isAdmitted = (known: Known): boolean => this.#supply.admits(spec, known);
    for (const known of this.#sample(versions.filter(isAdmitted))) yield make(known, false);
    if (size < Size.breakingOverride) return;
    // A version within this range may still be outside another that the same override reaches.
    for (const line of groupBy(versions, lineOf).values())
      for (const known of this.#sample(line)) yield make(known, true);
  }
}
