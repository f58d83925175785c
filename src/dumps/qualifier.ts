// Applies the cells that qualify a row, whatever format it came in: ecosystem, scope, purl, kind, deprecation.

import type { Batch } from '../kernel/batch.js';
import { Dictionary } from '../kernel/dictionary.js';
import { MEBIBYTE } from '../kernel/limits.js';
import { type Field, Kind, RowType, Trait, type Wants } from '../kernel/rows.js';
import { isVersion } from '../kernel/version.js';
import { classifyEcosystem, type Ecosystem, withScope } from '../npm/ecosystem.js';
import { isPlaceType, nameBeside, readPurl } from '../npm/purl.js';
import { isYes, parseKindCell } from './kinds.js';

/** What was learned on the way. */
export interface Findings {
  /** Rows that are not npm's, and were left out. */
  others: number;
  /** The package of each record that `npm view` printed. */
  readonly views: string[];
}

const MAX_REMEMBERED_BYTES = 4 * MEBIBYTE;

/** deps.dev writes `a>1.0.0>b` for the copy of b that a@1.0.0 bundles. */
function isBundled(name: string): boolean {
  const parts = name.split('>');
  return parts.length > 2 && isVersion(parts[1], true);
}

export class Qualifier {
  readonly #batch: Batch;
  readonly #texts: Dictionary;
  /** For each field, what each of its texts was found to mean. */
  readonly #meanings = new Map<Field, unknown[]>();

  constructor(batch: Batch) {
    this.#batch = batch;
    this.#texts = new Dictionary(batch.kernel);
  }

  /** Calls `visit` for each row that has this field. Each distinct text is read once. */
  #forEach<Meaning>(
    field: Field,
    read: (cell: string) => Meaning,
    visit: (row: number, meaning: Meaning) => void,
  ): void {
    if (!this.#batch.has(field)) return;
    const known = (this.#meanings.get(field) ?? []) as ({ meaning: Meaning } | undefined)[];
    this.#meanings.set(field, known);
    const ids = this.#batch.lookUp(field, this.#texts, true);
    for (let row = 0; row < ids.length; row++) {
      if (ids[row] < 0) continue;
      const entry = known[ids[row]] ?? { meaning: read(this.#texts.textOf(ids[row])) };
      known[ids[row]] = entry;
      visit(row, entry.meaning);
    }
  }

  #set(row: number, field: Field, text: string): void {
    this.#batch.setField(row, field, this.#texts, this.#texts.intern(text));
  }

  #applyPurl(row: number, cell: string, ecosystems: Ecosystem[]): void {
    const batch = this.#batch;
    const purl = readPurl(cell);
    const name = batch.textOf(row, 'name');
    if (purl?.type === 'npm') {
      ecosystems[row] = 'npm';
      this.#set(row, 'name', nameBeside(name, purl.name));
      if (!batch.textOf(row, 'version') && purl.version) this.#set(row, 'version', purl.version);
    } else if (purl && !(name && isPlaceType(purl.type))) {
      ecosystems[row] = 'other';
    }
  }

  #applyIdentity(ecosystems: Ecosystem[], hasBareScopes: boolean): void {
    const batch = this.#batch;
    const note = (row: number, ecosystem: Ecosystem): void => {
      if (ecosystem !== 'unknown') ecosystems[row] = ecosystem;
    };
    // The later word is the surer one.
    this.#forEach('platform', (cell) => classifyEcosystem(cell, true), note);
    this.#forEach('ecosystem', (cell) => classifyEcosystem(cell), note);
    this.#forEach('purl', String, (row, cell) => this.#applyPurl(row, cell, ecosystems));
    for (const [scopeField, field] of [
      ['scope', 'name'],
      ['dependencyScope', 'dependency'],
    ] as const) {
      this.#forEach(scopeField, String, (row, scope) => {
        if (scope === '' || !(scope.startsWith('@') || (hasBareScopes && ecosystems[row] === 'npm'))) return;
        const name = batch.textOf(row, field);
        if (name !== undefined) this.#set(row, field, withScope(name, scope, ecosystems[row]));
      });
    }
  }

  #applyDetails({ kinds }: Wants): void {
    const batch = this.#batch;
    this.#forEach('deprecated', isYes, (row, isDeprecated) => {
      if (isDeprecated && batch.typeOf(row) === RowType.version)
        batch.addTraits(row, Trait.described | Trait.deprecated);
    });
    this.#forEach('kind', parseKindCell, (row, kind) => {
      if (batch.typeOf(row) !== RowType.edge) return;
      if (kind === undefined) batch.setType(row, RowType.badKind);
      else batch.setKind(row, kind);
    });
    this.#forEach('optional', isYes, (row, isOptional) => {
      if (isOptional && batch.kindOf(row) === Kind.prod) batch.setKind(row, Kind.optional);
      if (isOptional && batch.kindOf(row) === Kind.peer) batch.setKind(row, Kind.optionalPeer);
    });
    for (let row = 0; row < batch.count; row++) {
      if (batch.typeOf(row) === RowType.edge && !(kinds & (1 << batch.kindOf(row)))) batch.drop(row);
    }
  }

  /** Returns whether it may have dropped any row. With `hasBareScopes`, a scope may lack its `@`. */
  apply(wants: Wants, findings: Findings, hasBareScopes = false): boolean {
    const batch = this.#batch;
    const { hasQualifiers, mayHaveBundled } = batch.findQualified();
    if (!hasQualifiers && !mayHaveBundled) return false;
    if (this.#texts.bytes > MAX_REMEMBERED_BYTES) {
      this.#texts.clear();
      this.#meanings.clear();
    }
    const ecosystems = new Array<Ecosystem>(batch.count).fill('unknown');
    if (hasQualifiers) {
      this.#applyIdentity(ecosystems, hasBareScopes);
      this.#applyDetails(wants);
    }
    if (mayHaveBundled) {
      this.#forEach('name', isBundled, (row, bundled) => {
        if (bundled) ecosystems[row] = 'other';
      });
    }
    for (let row = 0; row < batch.count; row++) {
      const isDocument = batch.typeOf(row) === RowType.document;
      if (isDocument && batch.isView(row)) findings.views.push(batch.textOf(row, 'name') ?? '');
      if (ecosystems[row] === 'other' && !isDocument) findings.others++;
      if (ecosystems[row] === 'other' || (isDocument && !wants.details)) batch.drop(row);
    }
    return true;
  }
}
