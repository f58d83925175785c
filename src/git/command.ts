// Runs git's plumbing commands so that they only read. A repository may be a stranger's, so nothing that it configures
// is run, and nothing is fetched.

import { spawnSync } from 'node:child_process';
import { dirname, resolve } from 'node:path';
import { codeOf, DumpError, inFile } from '../source/errors.js';

/** None of these runs a hook, a filter or a signature check. */
type Plumbing = 'rev-parse' | 'rev-list' | 'for-each-ref' | 'ls-tree' | 'diff-tree' | 'cat-file';

/** `diff-tree` and `rev-parse` may read the index, and git would then start the repository's file monitor. */
const GIT_FLAGS = ['--no-pager', '-c', 'core.fsmonitor=false'];

/** Inside a hook, git's other variables point at the repository that runs the hook. These only locate the user's settings. */
const INHERITED = /^(?!GIT_)|^GIT_(?:CONFIG_|EXEC_PATH$)/i;

const MAX_LISTING_BYTES = 2 ** 29;

function makeEnvironment(root: string): NodeJS.ProcessEnv {
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => INHERITED.test(name))),
    // If this repository is broken, git must not go on to one around it.
    GIT_CEILING_DIRECTORIES: dirname(resolve(root)),
    // A partial clone fetches what it lacks. An older git ignores the first of these, and then has no protocol to use.
    GIT_NO_LAZY_FETCH: '1',
    GIT_ALLOW_PROTOCOL: '',
    // Replacements and grafts could hide commits.
    GIT_NO_REPLACE_OBJECTS: '1',
    GIT_GRAFT_FILE: '',
    // Without this, git writes to the pipe once for each commit.
    GIT_FLUSH: '0',
    LC_ALL: 'C',
  };
}

export interface GitReply {
  readonly output: Buffer;
  /** Whether git came to its end with no error. */
  readonly isComplete: boolean;
  /** Whether git was stopped because its output reached the limit. */
  readonly isOverLimit: boolean;
  /** The first error or warning that git printed, or the empty text. */
  readonly complaint: string;
}

/** Throws only if git cannot be started. `lines` are its standard input. */
export function tryGit(
  root: string,
  args: readonly [Plumbing, ...string[]],
  lines: readonly string[] = [],
  limit = MAX_LISTING_BYTES,
): GitReply {
  const { status, stdout, stderr, error } = spawnSync('git', [...GIT_FLAGS, '-C', resolve(root), ...args], {
    input: lines.map((line) => `${line}\n`).join(''),
    env: makeEnvironment(root),
    maxBuffer: limit,
    windowsHide: true,
  });
  if (codeOf(error) === 'ENOENT')
    throw new Error('--base and --history need the `git` command, and it is not on the PATH');
  if (error && !stdout) throw inFile(root, error);
  const isOverLimit = codeOf(error) === 'ENOBUFS';
  const messages = String(stderr);
  const [, complaint = ''] =
    /^fatal: (.*)/m.exec(messages) ?? /^(?:error|warning): (.*)/m.exec(messages) ?? [];
  return { output: stdout, isComplete: status === 0 && !isOverLimit, isOverLimit, complaint };
}

/** The whole output as text. Throws `DumpError` if git fails. */
export function runGit(
  root: string,
  args: readonly [Plumbing, ...string[]],
  lines?: readonly string[],
): string {
  const { output, isComplete, isOverLimit, complaint } = tryGit(root, args, lines);
  if (isComplete) return String(output);
  const cause = isOverLimit
    ? 'its listing is over the limit of 512 MiB'
    : complaint || `git ${args[0]} failed`;
  throw new DumpError(root, undefined, `git cannot read this repository: ${cause}`);
}
