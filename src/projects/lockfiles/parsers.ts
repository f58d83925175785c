// Parses Yarn's and pnpm's lockfiles with their libraries.

import { messageOf, Unreadable } from '../../source/errors.js';

/** Where js-yaml and the parser of classic yarn.lock put the line of an error. */
interface ParserError {
  readonly mark?: { readonly line: number };
  readonly location?: { readonly start: { readonly line: number } };
}

/** Runs a library's parser on the text, with plain line ends. */
function parseWith<T>(parse: (text: string) => T, text: string): T {
  const lines = text.split(/\r\n?|\n/).map((line) => line.trimEnd());
  try {
    return parse(`${lines.join('\n')}\n`);
  } catch (error) {
    const { mark, location } = error as ParserError;
    const reason = messageOf(error)
      .split('\n')[0]
      .replace(/ at line \d+.*| \(\d+:\d+\)$/, '');
    // The classic parser is given one line more than the file has.
    throw new Unreadable(
      `this lockfile cannot be parsed: ${reason}`,
      mark ? mark.line + 1 : location && location.start.line - 1,
    );
  }
}

/** The documents of a YAML file. Every scalar stays text, so that no version is read as a number. */
export async function parseYaml(text: string): Promise<unknown[]> {
  const { FAILSAFE_SCHEMA, loadAll } = await import('js-yaml');
  return parseWith((lines) => loadAll(lines, { schema: FAILSAFE_SCHEMA }), text);
}

/** In a classic file, the keys of one entry share one object. */
export async function parseYarn(text: string, isBerry: boolean): Promise<unknown> {
  const { parseSyml } = await import('@yarnpkg/parsers');
  // The parser knows the classic syntax by this comment, which some tools leave out. It refuses an empty comment.
  return parseWith(
    parseSyml,
    isBerry ? text : `# yarn lockfile v1\n${text.replace(/^([ \t]*#)(?=[ \t]*$)/gm, '$1.')}`,
  );
}
