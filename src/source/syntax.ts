// YAML, and JSON with comments. Their parsers are loaded when they are needed.

import { lineAt, messageOf, Unreadable } from './errors.js';
import { parsePlainYaml } from './plain-yaml.js';

/** The documents of a YAML file. Every scalar stays text, so that no version is read as a number. */
export async function parseYaml(text: string): Promise<unknown[]> {
  const plain = parsePlainYaml(text);
  if (plain) return [plain];
  const { FAILSAFE_SCHEMA, loadAll } = await import('js-yaml');
  try {
    return loadAll(text, { schema: FAILSAFE_SCHEMA });
  } catch (error) {
    const { mark } = error as { mark?: { line: number } };
    const reason = messageOf(error).replace(/ \(\d+:\d+\)$|\n.*/gms, '');
    throw new Unreadable(`this is not valid YAML (${reason})`, mark && mark.line + 1);
  }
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
