// `fetch` against real registries and package managers.

import { afterAll, expect, test } from 'vitest';
import { PLACES } from '../fetch/places.js';
import { askedOf, needs, serve, usersIn, usual } from '../fetch/users.js';
import { linesOf, run, semsieve, temporaryFolder } from '../support/process.js';
import { isolate, MANAGERS, makeProject } from '../support/tools.js';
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

test("a fetched index gives the same answers as the whole of Verdaccio's storage", async () => {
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

const userOf = usersIn(folder);

test.each(PLACES)(
  '$tool and fetch ask the same registry, by $place',
  async ({ tool, name, files, cwd = '.' }) => {
    // The tool stops at the first reply, which is all that it takes to see where it asks.
    const [open, own] = [
      await serve(usual()),
      await serve((_, response) => response.writeHead(404).end('{}')),
    ];
    const user = userOf(open.url, 'update-notifier=false\naudit=false', {
      '../.yarnrc': `registry "${open.url}"\ndisable-self-update-check true\n`,
      '../.yarnrc.yml': `npmRegistryServer: ${open.url}\nunsafeHttpWhitelist: [127.0.0.1]\nenableTelemetry: false\n`,
      [`${cwd}/package.json`]: needs({ [name]: '1' }, { name: 'app', version: '1.0.0' }),
      // Classic Yarn lets any .npmrc beat a .yarnrc, so it gets the default registry from the user's .yarnrc alone.
      ...(tool === 'yarn' && { '../.npmrc': '' }),
      ...files(own.url),
    });
    const [program, ...first] = MANAGERS[tool].program();
    await run(program, [...first, 'install'], {
      cwd: `${user.cwd}/${cwd}`,
      env: { ...user.env, PATH: process.env.PATH },
    });
    expect([askedOf(open), [...new Set(askedOf(own))]]).toEqual([[], [name]]);
    own.requests.length = 0;
    await user.fetch([], tool === 'yarn' ? { npm_config_registry: open.url } : {}, cwd);
    expect([askedOf(open), askedOf(own)]).toEqual([[], [name]]);
  },
);

test.each(['npm', 'yarn', 'bun'])(
  'the lockfile that %s writes keeps its names from the default registry',
  async (tool) => {
    const project = makeProject(folder.path, tool, registry.url, {
      'package.json': needs({ pen: '^1.0.0' }, { name: 'app' }),
    });
    await project.call('install');
    const open = await serve(usual());
    expect(await userOf(open.url).fetch([project.cwd])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`2 packages (ink, pen) from ${new URL(registry.url).origin}`),
    });
    expect(
      await userOf(open.url, `@any:registry=${registry.url}`).fetch([project.cwd, '--strict']),
    ).toMatchObject({ status: 0 });
    expect(open.requests).toEqual([]);
  },
);
