// The format `objects`, in which the library's rows travel from the threads that print them.
//
// Its header is a JSON list of keys. A row has a value for each key, written as JSON and followed by a tab. An empty value is left
// out of the row, and one that starts with a comma is more members of it. Cutting that up is several times as fast as parsing
// `ndjson`, because `JSON.parse` looks every short string up in a table.

const [QUOTE, COMMA] = [0x22, 0x2c];

export function readObjects(text: string, keys: readonly string[]): Record<string, unknown>[] {
  const blank = Object.fromEntries(keys.map((key) => [key, null]));
  // Not `includes`, which V8 moves into the loop and runs for every value.
  const hasEscapes = /\\/.test(text);
  const rows: Record<string, unknown>[] = [];
  for (let start = 0; start < text.length; ) {
    let row: Record<string, unknown> = { ...blank };
    for (const key of keys) {
      const end = text.indexOf('\t', start);
      const first = text.charCodeAt(start);
      const plain = first === QUOTE ? text.slice(start + 1, end - 1) : undefined;
      if (plain !== undefined && !(hasEscapes && plain.includes('\\'))) row[key] = plain;
      else if (start < end && first !== COMMA) row[key] = JSON.parse(text.slice(start, end));
      else {
        delete row[key];
        if (start < end) row = { ...row, ...JSON.parse(`{${text.slice(start + 1, end)}}`) };
      }
      start = end + 1;
    }
    rows.push(row);
  }
  return rows;
}
