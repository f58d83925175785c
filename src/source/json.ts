// For the small JSON formats, which are parsed whole.

import { packKeys } from '../kernel/dialect.js';
import { peekRows } from '../kernel/peek.js';
import { FAULTS, lineAt, messageOf, Unreadable } from './errors.js';

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The entries of an object; none for anything else. */
export function entriesOf(value: unknown): [string, unknown][] {
  // On an object with many keys, this is several times as fast as `Object.entries`.
  return isRecord(value) ? Object.keys(value).map((key) => [key, value[key]]) : [];
}

/** `JSON.parse` does not always say where it failed. Where it does not, the kernel may. */
function locate(text: string, message: string): Unreadable {
  const position = Number(
    /position (\d+)/.exec(message)?.[1] ?? (message.includes('end of') ? text.length : Number.NaN),
  );
  if (position >= text.trimEnd().length)
    return new Unreadable(FAULTS.cutOff, lineAt(text, text.trimEnd().length));
  const reason = `this is not valid JSON (${message})`;
  if (position >= 0) return new Unreadable(reason, lineAt(text, position));
  const { fault, faultLine } = peekRows(
    Buffer.from(text),
    { kind: 'json', envelopes: false, keys: packKeys([]) },
    () => true,
  );
  return new Unreadable(reason, fault && faultLine + 1);
}

/** `text` starts on line `firstLine` of its file. */
export function parseJson(text: string, firstLine = 1): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message, line } = locate(text, messageOf(error));
    throw new Unreadable(
      message,
      line === undefined && firstLine === 1 ? undefined : firstLine + (line ?? 1) - 1,
    );
  }
}
