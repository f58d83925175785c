// Tools write nearly all entries of a lockfile in one layout, which a pattern can check and read several
// times faster than a parser does. Each run of such entries is taken out, and leaves one entry in its place:
//
//   pen@1.0.0: …
//   nib@2.0.0: …          semsieve-run-0: {}
//   ink@file:ink: …       ink@file:ink: …
//
// The library parses what is left, so it still judges the file's structure and every unusual entry.

export type Match = RegExpExecArray;

export interface Shortcut {
  /** Global. It matches one whole entry, from the line break before it. */
  readonly usual: RegExp;
  /** What stands between two entries. */
  readonly joint: string;
  standIn(key: string): string;
}

const MARK = 'semsieve-run-';

/** Gives the run that a key stands in for, if it does. */
export type TakeRun = (key: string) => readonly Match[] | undefined;

type Read<T> = (text: string, takeRun: TakeRun) => T | Promise<T>;

function takeOut(
  pieces: Iterable<string>,
  { usual, joint, standIn }: Shortcut,
): [string, Map<string, Match[]>] {
  const runs = new Map<string, Match[]>();
  let rest = '';
  for (const piece of pieces) {
    const text = piece.includes('\r') ? piece.replaceAll('\r\n', '\n') : piece;
    let end = 0;
    let run: Match[] | undefined;
    usual.lastIndex = 0;
    for (let match = usual.exec(text); match; match = usual.exec(text)) {
      if (run === undefined || match.index !== end + joint.length || !text.startsWith(joint, end)) {
        const key = MARK + runs.size;
        rest += text.slice(end, match.index) + standIn(key);
        run = [];
        runs.set(key, run);
      }
      run.push(match);
      end = usual.lastIndex;
    }
    rest += text.slice(end);
  }
  return [rest, runs];
}

/** Calls `read` on the shortened text. Undefined if that fails, or if a run was not where entries are. */
export async function tryShortened<T>(
  pieces: Iterable<string>,
  shortcut: Shortcut | undefined,
  read: Read<T>,
): Promise<T | undefined> {
  if (shortcut === undefined) return undefined;
  try {
    const [rest, runs] = takeOut(pieces, shortcut);
    // The file's own text could have the mark too.
    if (runs.size === 0 || rest.split(MARK).length !== runs.size + 1) return undefined;
    const result = await read(rest, (key) => {
      const run = runs.get(key);
      runs.delete(key);
      return run;
    });
    return runs.size === 0 ? result : undefined;
  } catch {
    return undefined;
  }
}

/** Where the shortcut fails, `read` gets the whole text, so that an error has its true line. */
export async function readShortened<T>(
  text: string,
  shortcut: Shortcut | undefined,
  read: Read<T>,
): Promise<T> {
  return (await tryShortened([text], shortcut, read)) ?? read(text, () => undefined);
}

/** A package's name, in two groups: the scope with its slash, and the rest. */
export const NAME = String.raw`(@[\w.~-]+/|)(\w[\w.~-]*)`;

/** Where a registry has the tarball of the name and version in these three groups. */
export const tarballPattern = (scope: number, rest: number, version: number): string =>
  `https?:/(?:/[\\w.:~-]+)+?/\\${scope}\\${rest}/-/\\${rest}-\\${version}\\.tgz`;
