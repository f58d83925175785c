// YAML, and JSON with comments. Their parsers are loaded when they are needed.

import { MAX_JSON_DEPTH } from '../kernel/dialect.js';
import { lineAt, messageOf, Unreadable } from './errors.js';
import { parsePlainYaml } from './plain-yaml.js';

/** How many characters a YAML file's aliases may add to it, if each were written out. */
const MAX_ALIAS_GROWTH = 2 ** 22;

/**
 * An alias shares its anchor's value, so parsing is cheap. But a reader that walks the result comes to that value once
 * for each alias, and a few lines of aliases to aliases stand for gigabytes. One may even lie inside its own anchor.
 */
function checkAliases(documents: readonly unknown[], textLength: number): void {
  let room = textLength + MAX_ALIAS_GROWTH;
  function spend(value: unknown, depth: number): void {
    room -= (typeof value === 'string' && value.length) || 1;
    if (room < 0 || depth > MAX_JSON_DEPTH)
      throw new Unreadable(
        `with its aliases written out, this YAML is over the limit of 4 MiB more text, or of ${MAX_JSON_DEPTH} levels`,
      );
    if (typeof value !== 'object' || value === null) return;
    for (const part of Array.isArray(value) ? value : Object.entries(value).flat()) spend(part, depth + 1);
  }
  for (const document of documents) spend(document, 0);
}

async function loadYaml(text: string): Promise<unknown[]> {
  const { FAILSAFE_SCHEMA, loadAll } = await import('js-yaml');
  try {
    return loadAll(text, { schema: FAILSAFE_SCHEMA });
  } catch (error) {
    const { mark } = error as { mark?: { line: number } };
    const reason = messageOf(error).replace(/ \(\d+:\d+\)$|\n.*/gms, '');
    throw new Unreadable(`this is not valid YAML (${reason})`, mark && mark.line + 1);
  }
}

/** The documents of a YAML file. Every scalar stays text, so that no version is read as a number. */
export async function parseYaml(text: string): Promise<unknown[]> {
  const plain = parsePlainYaml(text);
  if (plain) return [plain];
  const documents = await loadYaml(text);
  if (text.includes('*')) checkAliases(documents, text.length);
  return documents;
}

/** It may have comments and trailing commas. */
export async function parseJsonc(text: string): Promise<unknown> {
  const jsonc = await import('jsonc-parser');
  const errors: import('jsonc-parser').ParseError[] = [];
  const value: unknown = jsonc.parse(text, errors, { allowTrailingComma: true });
  if (errors.length === 0) return value;
  const [{ error, offset, length }] = errors;
  const end = text.trimEnd().length;
  const reason =
    offset + length >= end ? 'it ends too soon; was the file cut off?' : jsonc.printParseErrorCode(error);
  throw new Unreadable(`this is not valid JSON (${reason})`, lineAt(text, Math.min(offset, end)));
}
