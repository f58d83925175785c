// Follows the steps of the guides that need a git repository.

import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { load } from 'js-yaml';
import { expect, test } from 'vitest';
import { project } from '../git/projects.js';
import { blocksOf, shellWithCommand } from '../support/docs.js';
import { temporaryFolder } from '../support/process.js';
import { GIT_ENVIRONMENT, git, writeRepository } from '../support/repositories.js';
import { treeWriter } from '../support/tree.js';

const [AUDIT, INCIDENT] = ['audit', 'incident'].map((name) => `docs/guides/${name}.md`);
const [writeTree, commands] = [treeWriter(), temporaryFolder()];

function follow(script, cwd, variables) {
  const env = {
    ...process.env,
    ...GIT_ENVIRONMENT,
    PATH: `${commands.path}:${process.env.PATH}`,
    ...variables,
  };
  return shellWithCommand(commands, script, { cwd, env });
}

test("the incident guide's history is what it shows", async () => {
  const folder = writeTree({});
  cpSync('examples/data', folder, { recursive: true });
  const { stdout, stderr } = await follow(blocksOf(INCIDENT, 'sh')[0], folder);
  expect([stdout, stderr]).toEqual([blocksOf(INCIDENT, 'text')[0].replace(/ {2,}/g, '\t'), '']);
});

/** A pull request into a `main` that already has one finding. A table stands in for OSV's archive. */
function openPullRequest(releases) {
  const [origin, temporary] = [
    writeTree({}),
    writeTree({ 'all.zip': 'id,name,range\nPEN-1,pen,<2\nINK-1,ink,<2\n' }),
  ];
  const files = project(['pen@1.0.0', ...releases]);
  const main = { ...project(['pen@1.0.0']), 'accepted.csv': blocksOf(AUDIT, 'csv')[0].replace(/\n.*/, '') };
  writeRepository(origin, [
    { files: main },
    { branch: 'change', files },
    { branch: 'merge', parents: [0, 1], files },
  ]);
  return { origin, temporary };
}

const { steps } = load(blocksOf(AUDIT, 'yaml')[0]).jobs.audit;

async function runStep(name, releases) {
  const { origin, temporary } = openPullRequest(releases);
  const checkout = writeTree({});
  git(checkout, [
    'clone',
    '--quiet',
    `--depth=${steps[0].with['fetch-depth']}`,
    '--branch=merge',
    `file://${origin}`,
    '.',
  ]);
  const variables = {
    RUNNER_TEMP: temporary,
    GITHUB_OUTPUT: join(temporary, 'output'),
    GITHUB_STEP_SUMMARY: join(temporary, 'summary'),
  };
  const result = await follow(
    `set -eo pipefail\n${steps.find((step) => step.name === name).run}`,
    checkout,
    variables,
  );
  return { ...result, read: (file) => readFileSync(join(temporary, file), 'utf8') };
}

test('the workflow fails a pull request only for what it brings in', async () => {
  const name = 'Audit what the pull request brings in';
  expect(await runStep(name, ['nib@1.0.0'])).toMatchObject({ status: 0, stderr: '' });
  const { status, read } = await runStep(name, ['ink@1.0.0']);
  expect([status, /INK-1/.test(read('summary')), /PEN-1/.test(read('summary'))]).toEqual([1, true, false]);
});

test('on main it writes SARIF for the upload, and fails for any finding', async () => {
  const { status, read } = await runStep('Audit everything', []);
  expect([status, read('output')]).toEqual([1, 'complete=true\n']);
  expect(JSON.parse(read('audit.sarif')).runs[0].results).toMatchObject([{ ruleId: 'PEN-1' }]);
});

test('the same check works in a clone', async () => {
  const { origin, temporary } = openPullRequest(['ink@1.0.0']);
  const clone = writeTree({});
  git(clone, ['clone', '--quiet', '--branch=change', origin, '.']);
  cpSync(join(temporary, 'all.zip'), join(clone, 'all.zip'));
  const { status, stdout } = await follow(
    blocksOf(AUDIT, 'sh').find((block) => block.includes('--base')),
    clone,
  );
  expect([status, stdout.match(/[A-Z]+-1/g)]).toEqual([1, ['INK-1']]);
});
