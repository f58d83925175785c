// Which copies are left when some versions are denied. A copy is lost if it is denied, or if one of its required
// dependencies had versions and has lost them all. So releases that only need each other are not lost.
//
// Each link holds on to its best option, which counts as there until it is shown to be lost. Only then is the next
// one tried, so no more of the registry is read than the answer needs.

import { findHighest } from './forward-edges.js';
import type { Copy, Install, Link } from './install.js';
import { Skips } from './skips.js';

interface Hold {
  readonly link: Link;
  readonly options: Iterator<number, void>;
  /** Undefined once every option is lost. */
  copy: Copy | undefined;
  /** The copies that cannot do without the link. */
  readonly dependents: Copy[];
}

interface Fate {
  /** `denied`, or the link that lost all its options. Undefined while the copy is there. */
  loss: Link | 'denied' | undefined;
  readonly holds: Hold[];
}

export class Denial {
  readonly #install: Install;
  readonly #isDenied: (row: number) => boolean;
  readonly #fates = new Map<Copy, Fate>();
  readonly #holds = new Map<Link, Hold>();
  readonly #lost = new Skips();
  /** The copies whose dependencies have not been looked at, and the holds whose copy is lost. */
  readonly #unopened: Copy[] = [];
  readonly #slipped: Hold[] = [];

  constructor(install: Install, isDenied: (row: number) => boolean) {
    this.#install = install;
    this.#isDenied = isDenied;
  }

  isLeft(copy: Copy): boolean {
    const fate = this.#fateOf(copy);
    this.#settle();
    return fate.loss === undefined;
  }

  /** The link's best option that is left. */
  pick(link: Link): Copy | undefined {
    const hold = this.#holdOf(link);
    this.#settle();
    return hold.copy;
  }

  /** For a link with no option left: each link, with its best option, down to one that is itself denied. */
  explain(lost: Link): { link: Link; row: number }[] {
    const steps: { link: Link; row: number }[] = [];
    for (let link: Fate['loss'] = lost; typeof link === 'object'; ) {
      const row = findHighest(link.edge) as number;
      steps.push({ link, row });
      link = this.#fateOf(this.#install.copyOf(link, row)).loss;
    }
    return steps;
  }

  #fateOf(copy: Copy): Fate {
    let fate = this.#fates.get(copy);
    if (fate === undefined) {
      fate = { loss: this.#isDenied(copy.row) ? 'denied' : undefined, holds: [] };
      this.#fates.set(copy, fate);
      if (fate.loss === undefined) this.#unopened.push(copy);
    }
    return fate;
  }

  #holdOf(link: Link): Hold {
    let hold = this.#holds.get(link);
    if (hold === undefined) {
      hold = { link, options: this.#listOptions(link), copy: undefined, dependents: [] };
      this.#holds.set(link, hold);
      this.#advance(hold);
    }
    return hold;
  }

  *#listOptions(link: Link): Generator<number, void> {
    for (const stretch of this.#install.edges.listOptions(link.edge)) yield* this.#lost.list(link, stretch);
  }

  #advance(hold: Hold): void {
    for (let next = hold.options.next(); !next.done; next = hold.options.next()) {
      hold.copy = this.#install.copyOf(hold.link, next.value);
      const fate = this.#fateOf(hold.copy);
      if (fate.loss === undefined) {
        fate.holds.push(hold);
        return;
      }
    }
    hold.copy = undefined;
    for (const dependent of hold.dependents) this.#lose(dependent, hold.link);
  }

  #lose(copy: Copy, link: Link): void {
    const fate = this.#fateOf(copy);
    fate.loss ??= link;
    for (const hold of fate.holds.splice(0)) this.#slipped.push(hold);
  }

  #open(copy: Copy): void {
    for (const { link, isOptional } of this.#install.demandsOf(copy)) {
      if (isOptional || link.edge.stretches.length === 0) continue;
      const hold = this.#holdOf(link);
      if (hold.copy === undefined) {
        this.#lose(copy, link);
        return;
      }
      hold.dependents.push(copy);
    }
  }

  /** After this, every copy that is not lost has all that it needs, and so never will be. */
  #settle(): void {
    while (this.#slipped.length + this.#unopened.length > 0) {
      const hold = this.#slipped.pop();
      if (hold) this.#advance(hold);
      else this.#open(this.#unopened.pop() as Copy);
    }
  }
}
