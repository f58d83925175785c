import { filterDump } from 'semsieve/node';

export const label = ({ name, version }) => (name === undefined ? version : `${name}@${version}`);

async function* inPieces(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

/** Every valid row of a dump that is given as text or bytes, and the closing warning. */
export async function readDump(content, { pieceBytes = 2 ** 16, ...options } = {}) {
  const read = { rows: [], warning: undefined };
  const settings = {
    includePrerelease: true,
    onWarning: (warning) => {
      read.warning = warning;
    },
    ...options,
  };
  for await (const batch of filterDump(inPieces(Buffer.from(content), pieceBytes), '*', settings)) {
    for (const row of batch) read.rows.push(row);
  }
  return read;
}

/** The rows as `name@version`. A warning fails the test. */
export async function labelsOf(content, options) {
  const { rows, warning } = await readDump(content, options);
  if (warning) throw new Error(warning);
  return rows.map(label);
}

export const ndjson = (values) => values.map((value) => `${JSON.stringify(value)}\n`).join('');

/** A package document. Each version is a manifest's extra fields. */
export function packument(name, versions, more = {}) {
  const entries = Object.entries(versions).map(([version, fields]) => [
    version,
    { name, version, ...fields },
  ]);
  return { _id: name, name, versions: Object.fromEntries(entries), ...more };
}

const couchRows = (texts, lead) => texts.map((text, index) => `{${lead(index)},"doc":${text}}`);

/** The ways in which JSON records, given as text, come wrapped. */
export const WRAPPERS = {
  'one a line': (texts) => texts.map((text) => `${text}\n`).join(''),
  'one a line, CRLF, no last break': (texts) => texts.join('\r\n'),
  'an array on one line': (texts) => `[${texts.join(',')}]`,
  'an array, one a line': (texts) => `[\n${texts.join(',\n')}\n]\n`,
  _all_docs: (texts) =>
    `{"total_rows":${texts.length},"offset":0,"rows":[\r\n${couchRows(texts, (index) => `"id":"${index}","key":"${index}","value":{"rev":"1-a"}`).join(',\r\n')}\r\n]}\n`,
  _changes: (texts) =>
    `{"results":[\n${couchRows(texts, (index) => `"seq":${index},"id":"${index}","changes":[{"rev":"1-a"}]`).join(',\n')}\n],\n"last_seq":9,"pending":0}\n`,
  'continuous _changes': (texts) =>
    `${couchRows(texts, (index) => `"seq":"${index}-g1","id":"${index}","changes":[]`).join('\n\n')}\n{"last_seq":"9-g1","pending":0}\n`,
};
