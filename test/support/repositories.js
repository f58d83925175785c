// Generated git repositories.

import { execFileSync } from 'node:child_process';
import { devNull } from 'node:os';

export const GIT_ENVIRONMENT = {
  PATH: process.env.PATH,
  GIT_CONFIG_GLOBAL: devNull,
  GIT_CONFIG_NOSYSTEM: '1',
  ...Object.fromEntries(
    ['AUTHOR', 'COMMITTER'].flatMap((role) => [
      [`GIT_${role}_NAME`, 'Ada'],
      [`GIT_${role}_EMAIL`, 'ada@example.com'],
    ]),
  ),
};

/** Runs git with none of the user's settings, and gives its output. */
export function git(folder, args, options) {
  const settings = { cwd: folder, env: GIT_ENVIRONMENT, encoding: 'utf8', stdio: 'pipe', ...options };
  return execFileSync('git', args, settings)?.trim();
}

/** The nth of January 2026, at midnight. */
export const day = (number) => new Date(Date.UTC(2026, 0, number)).toISOString();

function* describeFile(path, content) {
  const quoted = `"${path.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`;
  if (content === null) return yield `D ${quoted}\n`;
  const isRaw = typeof content === 'string' || content instanceof Uint8Array;
  const bytes = Buffer.from(isRaw ? content : (content.link ?? JSON.stringify(content, null, 2)));
  yield `M ${!isRaw && content.link ? '120000' : '100644'} inline ${quoted}\ndata ${bytes.length}\n`;
  yield bytes;
  yield '\n';
}

/**
 * The input of `git fast-import`, in pieces. Each commit is `{ files, branch?, parents?, time? }`. `files` has what
 * differs from the first parent: text, bytes, JSON, a link, or null for a deletion. `parents` are places in the list. By
 * default a commit follows the one before it on `main`, a day later.
 */
export function* describeCommits(commits) {
  let place = 0;
  for (const {
    files,
    branch = 'main',
    parents = place > 0 ? [place - 1] : [],
    time = day(place + 1),
  } of commits) {
    yield `reset refs/heads/${branch}\ncommit refs/heads/${branch}\nmark :${++place}\n`;
    yield `committer Ada <ada@example.com> ${Date.parse(time) / 1000} +0000\ndata <<END\nStep ${place}\nEND\n`;
    for (const [index, parent] of parents.entries())
      yield `${index === 0 ? 'from' : 'merge'} :${parent + 1}\n`;
    for (const [path, content] of Object.entries(files)) yield* describeFile(path, content);
  }
}

/** Makes a repository of these commits in a folder, checks out `main` if there is one, and gives the commits' ids. */
export function writeRepository(folder, commits) {
  git(folder, ['init', '--quiet', '--initial-branch=main']);
  const pieces = [...describeCommits(commits), ...commits.map((_, place) => `get-mark :${place + 1}\n`)];
  const ids = git(folder, ['fast-import', '--quiet'], {
    input: Buffer.concat(pieces.map((piece) => Buffer.from(piece))),
  });
  git(folder, ['reset', '--quiet', '--hard']);
  return ids.split('\n');
}
