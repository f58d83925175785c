// Turns a list of packages into rows.

import type { Format, PartContents } from '../dumps/format.js';
import { DEPENDENCY_LISTS } from '../dumps/kinds.js';
import { type Request, wantsOf } from '../dumps/request.js';
import { MAX_RECORD_BYTES, MEBIBYTE } from '../kernel/limits.js';
import { Kind, type Rows, RowType, Trait } from '../kernel/rows.js';
import { readText, textsOf } from '../kernel/text.js';
import { inFile } from '../source/errors.js';
import { isRecord } from '../source/json.js';
import { readStart, textOf } from '../source/small-files.js';
import { readWhole } from '../source/source.js';
import { readInventoryFile } from './folders/inventory-file.js';
import { lineWith, readInventory } from './inventories.js';
import type { Inventory, InventoryFormat } from './inventory.js';
import type { Locked } from './lockfiles/locked.js';

class RowList {
  readonly #texts: string[] = [];
  readonly #ids: Record<'name' | 'version' | 'dependency' | 'spec', number[]> = {
    name: [],
    version: [],
    dependency: [],
    spec: [],
  };
  readonly #types: number[] = [];
  readonly #kinds: number[] = [];
  readonly #traits: number[] = [];

  /** What is no string stands as JSON would write it, and so makes a bad row or an invalid edge. */
  text(value: unknown): number {
    if (value === undefined) return -1;
    const text = typeof value === 'string' ? value : JSON.stringify(value);
    return this.#texts.push(text) - 1;
  }

  add(type: number, name: number, version: number): void {
    this.#types.push(type);
    this.#ids.name.push(name);
    this.#ids.version.push(version);
  }

  /** Once any row is given these, each must be. */
  describe(traits: number, kind = 0, dependency = -1, spec = -1): void {
    this.#traits.push(traits);
    this.#kinds.push(kind);
    this.#ids.dependency.push(dependency);
    this.#ids.spec.push(spec);
  }

  finish(): Rows {
    const texts = textsOf(this.#texts);
    const columns = Object.entries(this.#ids).filter(([, ids]) => ids.length > 0);
    const fields = Object.fromEntries(
      columns.map(([field, ids]) => [field, { texts, ids: new Int32Array(ids) }]),
    );
    const count = this.#types.length;
    if (this.#traits.length === 0) return { count, fields };
    return {
      count,
      fields: { ...fields, fault: fields.version },
      types: new Uint8Array(this.#types),
      kinds: new Uint8Array(this.#kinds),
      traits: new Uint8Array(this.#traits),
    };
  }
}

function addEdges(list: RowList, locked: Locked, name: number, version: number, kinds: number): void {
  const optional = isRecord(locked.optionalDependencies) ? locked.optionalDependencies : {};
  for (const [key, kind] of DEPENDENCY_LISTS) {
    const dependencies = locked[key];
    if (isRecord(dependencies)) {
      for (const [dependency, spec] of Object.entries(dependencies)) {
        const isOverridden = kind === Kind.prod && Object.hasOwn(optional, dependency);
        list.add(RowType.edge, name, version);
        const traits = typeof spec === 'string' ? 0 : Trait.oddSpec;
        list.describe(traits, isOverridden ? Kind.overridden : kind, list.text(dependency), list.text(spec));
      }
    } else if (dependencies && String(dependencies) !== '' && kinds & (1 << kind)) {
      list.add(RowType.badEdges, name, version);
      list.describe(0);
    }
  }
}

function rowsOf(packages: readonly Locked[], request: Request): Rows {
  const { edges, kinds } = wantsOf(request);
  const list = new RowList();
  for (const locked of packages) {
    const [name, version] = [list.text(locked.name), list.text(locked.version ?? undefined)];
    if (!locked.isLocal) list.add(RowType.version, name, version);
    if (!edges) continue;
    if (!locked.isLocal) list.describe(Trait.hasEdges);
    addEdges(list, locked, name, version, kinds);
  }
  return list.finish();
}

/** Where both are wanted, a file that records no ranges still gives its versions. */
export async function contentsOfInventory(
  format: string,
  request: Request,
  read: (forEdges: boolean) => Inventory | Promise<Inventory>,
): Promise<PartContents> {
  const readOrFail = async (): Promise<Inventory> => read(wantsOf(request).edges);
  const inventory = await (request.subject === 'everything'
    ? readOrFail().catch(() => read(false))
    : readOrFail());
  const { packages, others, notices, lineOf = () => undefined } = inventory;
  return {
    kind: 'parts',
    format,
    parts: [{ part: { rows: rowsOf(packages, request) }, weight: 1 }],
    weight: 1,
    isInventory: true,
    named: true,
    hasRows: packages.length > 0,
    others,
    notices,
    lineOf,
  };
}

/** A usual lockfile takes about as long as this much plain text. */
const FILE_WEIGHT = MEBIBYTE;

/** The versions of a file that is not read until its part is, on whichever thread that happens. */
export function unopenedInventory(format: string, path: string): PartContents {
  return {
    kind: 'parts',
    format,
    parts: [{ part: { format, data: path }, weight: FILE_WEIGHT }],
    weight: FILE_WEIGHT,
    isInventory: true,
    isUnopened: true,
    named: true,
    hasRows: true,
    lineOf: (sought) => lineWith(textOf(readStart(path, MAX_RECORD_BYTES)), sought),
  };
}

export function asFormat(format: InventoryFormat): Format {
  return {
    names: [format.name],
    detect: (head) => format.detect(head),
    async read(_, request, opened) {
      const text = readText(await readWhole(opened));
      return contentsOfInventory(format.name, request, (forEdges) => readInventory(format, text, forEdges));
    },
    async readPart(path) {
      try {
        const { packages, notices, others } = await readInventoryFile(String(path), format, false);
        return [{ ...rowsOf(packages, { subject: 'versions' }), notices, others }];
      } catch (error) {
        throw inFile(String(path), error);
      }
    },
  };
}
