// A column such as `group` may hold scopes with no `@`, or something else. Only all of a file's rows show which.

import type { Advisory } from '../npm/advisory.js';
import { showsNoScopes } from '../npm/ecosystem.js';

export class BareScopes {
  #cells: [name: string, scope: string][] = [];
  #joined: [start: number, end: number][] = [];

  /** The cells of a row that is marked as npm's. */
  note(name: string, scope: string): void {
    this.#cells.push([name, scope]);
  }

  /** These advisories have a name that such a scope was joined to. */
  noteJoined(start: number, end: number): void {
    this.#joined.push([start, end]);
  }

  /** At the end of a file: takes the scopes off again if they were none. */
  settle(advisories: Advisory[]): void {
    if (this.#joined.length > 0 && showsNoScopes(this.#cells)) {
      for (const [start, end] of this.#joined) {
        for (let index = start; index < end; index++)
          advisories[index] = { ...advisories[index], name: advisories[index].name.replace(/^@[^/]*\//, '') };
      }
    }
    this.#cells = [];
    this.#joined = [];
  }
}
