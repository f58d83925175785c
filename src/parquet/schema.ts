// The columns of a file, as its footer describes them.

import type { SchemaElement, SchemaTree } from 'hyparquet';
import { quoted } from '../source/errors.js';

/** A column that holds values, at any depth of the schema. */
export interface Leaf {
  /** Its place among the columns of each row group. */
  readonly index: number;
  readonly path: readonly string[];
  readonly element: SchemaElement;
  /** How many lists it lies in. */
  readonly depth: number;
  /**
   * Each entry of a column has a definition level, which counts the optional and repeated steps of the path
   * that are present. These are the levels from which it is an item of the outermost list, and has a value.
   */
  readonly itemLevel: number;
  readonly valueLevel: number;
}

export function findLeaves(root: SchemaTree): Leaf[] {
  const leaves: Leaf[] = [];
  function visit(
    { element, path, children }: SchemaTree,
    above: Pick<Leaf, 'depth' | 'itemLevel' | 'valueLevel'>,
  ): void {
    const valueLevel = above.valueLevel + (element.repetition_type === 'REQUIRED' ? 0 : 1);
    const depth = above.depth + (element.repetition_type === 'REPEATED' ? 1 : 0);
    const levels = { depth, valueLevel, itemLevel: above.depth === 0 ? valueLevel : above.itemLevel };
    if (children.length === 0) leaves.push({ index: leaves.length, path, element, ...levels });
    for (const child of children) visit(child, levels);
  }
  for (const child of root.children) visit(child, { depth: 0, itemLevel: 0, valueLevel: 0 });
  return leaves;
}

/** A member of a struct is headed as `package.name`. */
export function headingOf({ path, depth }: Leaf): string {
  return depth > 0 ? path[0] : path.join('.');
}

/** How a message names the column. */
export function placeOf(leaf: Leaf): string {
  return `column ${quoted(headingOf(leaf))}`;
}

/** Arrow gives a column of nothing but nulls a type of its own. */
export function holdsText({ element }: Leaf): boolean {
  if (element.logical_type?.type === 'NULL') return true;
  return element.type === 'BYTE_ARRAY' && element.converted_type !== 'DECIMAL';
}

export type TimeUnit = 'DAYS' | 'MILLIS' | 'MICROS' | 'NANOS' | 'INT96';

/** Undefined unless the file says that the column holds times: the unit of a bare number would be a guess. */
export function timeUnitOf({ element }: Leaf): TimeUnit | undefined {
  const { type, logical_type: logical, converted_type: converted } = element;
  if (type === 'INT96') return type;
  if (type === 'INT32') return logical?.type === 'DATE' || converted === 'DATE' ? 'DAYS' : undefined;
  if (type !== 'INT64') return undefined;
  if (logical?.type === 'TIMESTAMP') return logical.unit;
  if (converted === 'TIMESTAMP_MILLIS') return 'MILLIS';
  return converted === 'TIMESTAMP_MICROS' ? 'MICROS' : undefined;
}
