// Patterns for the plainest YAML: one line for each key, and no escapes, comments or anchors.

const QUOTED = String.raw`'[ -&(-~]*'|"[ !#-\[\]-~]*"`;

/** A colon belongs to a word unless a space follows it. */
const REST_OF_WORD = '[!-9;-~]*(?::[!-9;-~]+)*';
const WORD = String.raw`[\w./^~<=]${REST_OF_WORD}`;

export const KEY = `(?:${WORD}|${QUOTED})`;
export const SCALAR = `(?:${WORD}(?: [!"$-9;-~]${REST_OF_WORD})*|${QUOTED})`;

/** What may stand between brackets. */
export const ITEM = String.raw`(?:[\w^~<][\w./^~<>|*+=-]*(?: [\w./^~<>|*+=-]+)*|${QUOTED})`;

/** The lines of a map of scalars, or of maps of scalars, at this indent. */
export function mapPattern(indent: number): string {
  const line = `\n${' '.repeat(indent)}${KEY}:`;
  return `(?:${line}(?: ${SCALAR}|(?:\n${' '.repeat(indent + 2)}${KEY}: ${SCALAR})+))+`;
}

export const unquoted = (text: string): string =>
  text[0] === '"' || text[0] === "'" ? text.slice(1, -1) : text;
