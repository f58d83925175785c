// The syntax of a classic yarn.lock.

import { messageOf, Unreadable } from '../../source/errors.js';

type Members = Record<string, unknown>;

/** A text with no escape in it, quoted or bare. A bare one that starts as a keyword or a number is left to the library. */
const TEXT = String.raw`"([ !#-[\]-~]*)"|((?!null|true|false)[a-zA-Z][!$-+\--9;-[\]-~]*)`;
const COMMENT = /#[ -~]*\n/y;
const ITEM = new RegExp(`(?:${TEXT})`, 'y');

/**
 * Reads lines of just the forms that Yarn writes, over ten times as fast as the library and with the same
 * result. Undefined for any other file.
 *
 *   KEY, KEY:        opens a map, whose lines are two spaces deeper; the keys share it
 *   KEY VALUE
 */
export function parsePlainLines(text: string): Members | undefined {
  const open: Members[] = [{}];
  let at = 0;
  function takeText(): string | undefined {
    ITEM.lastIndex = at;
    const match = ITEM.exec(text);
    if (match) at = ITEM.lastIndex;
    return match?.[1] ?? match?.[2];
  }
  function take(sign: string): boolean {
    const isThere = text.startsWith(sign, at);
    if (isThere) at += sign.length;
    return isThere;
  }
  while (at < text.length) {
    if (take('\n')) continue;
    COMMENT.lastIndex = at;
    if (text[at] === '#' && COMMENT.test(text)) {
      at = COMMENT.lastIndex;
      open.length = 1;
      continue;
    }
    let depth = 0;
    while (take('  ')) depth++;
    const holder = open[depth];
    const keys = [takeText()];
    while (take(', ')) keys.push(takeText());
    const value = take(':') ? {} : keys.length === 1 && take(' ') ? takeText() : undefined;
    if (holder === undefined || value === undefined || !take('\n')) return undefined;
    for (const key of keys) {
      if (key === undefined || key === '__proto__') return undefined;
      holder[key] = value;
    }
    open.length = depth + 1;
    if (typeof value !== 'string') open.push(value);
  }
  return open[0];
}

export async function parseWithLibrary(text: string): Promise<Members> {
  const { parseSyml } = await import('@yarnpkg/parsers');
  // The parser refuses an empty comment, and spaces at the end of a line.
  const lines = text.split(/\r\n?|\n/).map((line) => line.trimEnd().replace(/^\s*#$/, '$&.'));
  try {
    // It knows the classic syntax by this comment, which some tools leave out.
    return parseSyml(`# yarn lockfile v1\n${lines.join('\n')}\n`);
  } catch (error) {
    const { location } = error as { location?: { start: { line: number } } };
    const reason = messageOf(error).replace(/ at line \d+.*|\n.*/gs, '');
    throw new Unreadable(`this lockfile cannot be parsed: ${reason}`, location && location.start.line - 1);
  }
}

/** The keys of one entry share one object. */
export const parseClassic = async (text: string): Promise<Members> =>
  parsePlainLines(text) ?? parseWithLibrary(text);
