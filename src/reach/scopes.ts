// An override may apply only below certain parents, so one release may install different things in different
// places. A tree can have endlessly many chains of parents, but the overrides can tell only a few kinds apart.
// A scope is one such kind. Only the package manager knows its rule, so scopes are found by asking it.

import type { Dependency, Override, Parent, ParentChain } from '../npm/override.js';

/** A project's overrides or resolutions, with the package manager whose rule says where they apply. */
export interface OverrideRules {
  readonly manager: {
    findOverride(
      overrides: readonly Override[],
      chain: ParentChain,
      dependency: Dependency,
    ): Override | undefined;
  };
  readonly overrides: readonly Override[];
  /** From the project down to what declares the root's edges. */
  readonly chain: ParentChain;
}

export interface Scope {
  /** The first chain that was found to be of this kind. It stands for all of them. */
  readonly chain: ParentChain;
  /** The scope one step further down, for each step that has been taken. */
  readonly below: Map<string, Scope>;
}

const isGlob = (name: string): boolean => name !== '**' && name.includes('*');

export class Scopes {
  /** That of the root's own edges. */
  readonly top: Scope;
  readonly #rules: OverrideRules | undefined;
  readonly #targets: ReadonlySet<string>;
  /** The overrides that have parents. With none, all that is below the top is one scope. */
  readonly #nested: readonly Override[];
  readonly #names: ReadonlySet<string>;
  readonly #hasGlobs: boolean;
  readonly #byAnswers = new Map<string, Scope>();

  constructor(rules: OverrideRules | undefined) {
    const overrides = rules?.overrides ?? [];
    this.top = { chain: rules?.chain ?? [], below: new Map() };
    this.#rules = rules;
    this.#targets = new Set(overrides.map(({ target }) => target.name));
    this.#nested = overrides.filter(({ parents }) => parents.length > 0);
    const steps =
      this.#nested.length > 0 ? overrides.flatMap(({ parents, target }) => [...parents, target]) : [];
    this.#names = new Set(steps.map(({ name }) => name));
    this.#hasGlobs = [...this.#names].some(isGlob);
  }

  /** Whether any override is for dependencies of this name. */
  mayOverride(name: string): boolean {
    return this.#targets.has(name);
  }

  findOverride({ chain }: Scope, dependency: Dependency): Override | undefined {
    return this.#rules?.manager.findOverride(this.#rules.overrides, chain, dependency);
  }

  /** Whether an override names this package, so that the scope below it may depend on its version. */
  isNamed(name: string, declaredName: string): boolean {
    return this.#names.has(name) || this.#names.has(declaredName);
  }

  /** The scope of the parent's own dependencies. */
  enter(scope: Scope, parent: Parent & { readonly asked: Dependency }): Scope {
    const { name, version, asked } = parent;
    const step = this.isNamed(name, asked.name)
      ? JSON.stringify([name, version, asked.name, asked.spec])
      : this.#hasGlobs
        ? name
        : '';
    let below = scope.below.get(step);
    if (below === undefined) {
      const chain = [...scope.chain, parent];
      const answers = this.#listAnswers(chain);
      below = this.#byAnswers.get(answers) ?? { chain, below: new Map() };
      this.#byAnswers.set(answers, below);
      scope.below.set(step, below);
    }
    return below;
  }

  /**
   * Two chains are of one kind if the manager answers alike however each override's remaining parents follow.
   * It is asked with all the overrides, since one may end another's scope, and with each alone, since one may
   * win over another for only some ranges.
   */
  #listAnswers(chain: ParentChain): string {
    if (this.#rules === undefined) return '';
    const { manager, overrides } = this.#rules;
    const answers: number[] = [];
    for (const override of this.#nested) {
      const dependency = { name: override.target.name, spec: override.target.range };
      const parents = override.parents.map(({ name, range }) => ({
        name,
        version: undefined,
        asked: { name, spec: range },
      }));
      for (let passed = 0; passed <= parents.length; passed++) {
        for (const among of [overrides, [override]]) {
          const found = manager.findOverride(among, [...chain, ...parents.slice(passed)], dependency);
          answers.push(found ? overrides.indexOf(found) : -1);
        }
      }
    }
    return answers.join();
  }
}
