import type { Field, Rows, TextColumn } from './rows.js';

function gatherIds(ids: Int32Array, numbers: Int32Array): Int32Array {
  const gathered = new Int32Array(numbers.length);
  for (let row = 0; row < numbers.length; row++) gathered[row] = ids[numbers[row]];
  return gathered;
}

function gatherOther<Column extends Uint8Array | Float64Array>(
  column: Column,
  numbers: Int32Array,
  gathered: Column,
): Column {
  for (let row = 0; row < numbers.length; row++) gathered[row] = column[numbers[row]];
  return gathered;
}

/** The rows with these numbers, which never go down. They share the texts. */
export function gatherRows(rows: Rows, numbers: Int32Array): Rows {
  const count = numbers.length;
  const fields: Partial<Record<Field, TextColumn>> = {};
  for (const [field, column] of Object.entries(rows.fields)) {
    const ids = column.idsAt?.(numbers) ?? gatherIds(column.ids, numbers);
    fields[field as Field] = { texts: column.texts, ids };
  }
  const [types, kinds, traits] = [rows.types, rows.kinds, rows.traits].map(
    (column) => column && gatherOther(column, numbers, new Uint8Array(count)),
  );
  const times = rows.times && gatherOther(rows.times, numbers, new Float64Array(count));
  return {
    count,
    fields,
    types,
    kinds,
    traits,
    times,
    records: rows.records ? gatherIds(rows.records, numbers) : numbers,
  };
}
