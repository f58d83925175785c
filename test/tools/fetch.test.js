// A fetched index against the whole of a real Verdaccio's storage.

import { afterAll, expect, test } from 'vitest';
import { linesOf, semsieve, temporaryFolder } from '../support/process.js';
import { isolate, makeProject } from '../support/tools.js';
import { startVerdaccio } from '../support/verdaccio.js';

const folder = temporaryFolder();
const on = (day, dependencies) => ({ published: `2025-09-${day}T00:00:00.000Z`, dependencies });
const registry = await startVerdaccio(folder.path, {
  ink: { '1.0.0': on('01'), '1.0.1': on('08'), '1.0.2': on('09') },
  pen: { '1.0.0': on('01', { ink: '1.0.1' }), '2.0.0': on('10', { nib: '^1.0.0' }) },
  nib: { '1.0.0': on('10', { ink: '^1.0.2' }) },
  '@vault/easel': { '1.0.0': on('02', { ink: '^1.0.0' }) },
  unrelated: { '1.0.0': on('02', { ink: '*' }) },
});
afterAll(registry.stop);

test('both give the same answers', async () => {
  const login = await fetch(`${registry.url}-/user/org.couchdb.user:me`, {
    method: 'PUT',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ name: 'me', password: 'open sesame' }),
  });
  const npmrc = `${registry.url.replace('http:', '')}:_authToken=${(await login.json()).token}`;
  const project = makeProject(folder.path, 'pnpm', registry.url, {
    'package.json': { name: 'app', dependencies: { pen: '^1.0.0' } },
  });
  await project.call('install', '--lockfile-only');
  project.write('private/package.json', { name: 'private', dependencies: { '@vault/easel': '1' } });
  const call = (args, settings = npmrc) =>
    semsieve(args, { cwd: project.cwd, env: isolate(folder.path, registry.url, settings) });

  expect(await call(['fetch', '--to', 'deps.sieve'], '')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('status 401'),
  });
  expect(await call(['fetch', '--to', 'deps.sieve', '--strict'])).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('4 downloaded'),
  });
  const reach =
    (...flags) =>
    (data) => ['reach', 'ink@1.0.1', data, '--project', '.', '--strict', ...flags];
  const questions = [
    reach('--since', '2025-09-01'),
    ...['highest', 'lowest', 'npm', 'any'].map((pick) =>
      reach('--pick', pick, '--before', '2025-09-08T12:00Z'),
    ),
    (data) => ['audit', 'ink@1.0.1', 'pnpm-lock.yaml', '--data', data],
  ];
  for (const question of questions) {
    const answer = await call(question('deps.sieve'));
    expect([answer, linesOf(answer.stdout).length > 1]).toEqual([
      await call(question(registry.storage)),
      true,
    ]);
  }
  expect((await call(questions.at(-1)('deps.sieve'))).stdout).toContain('held\tpen@1.0.0 (1.0.1)\tpen@2.0.0');
});
