import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { serveDocument } from '../support/mock-registry.js';
import { linesOf, ROOT, run, temporaryFolder } from '../support/process.js';
import { askedOf, documentOf, needs, serve, usersIn, usual, variable } from './users.js';

const folder = temporaryFolder();
const userOf = usersIn(folder);
const SECRET = 'sesame';

describe('which packages', () => {
  const documents = {
    pen: {
      '0.9.0': needs({ 'too-old': '1' }),
      '1.0.0': needs({ dye: 'npm:ink@^1', forked: 'github:a/b', '../evil': '1', '@app/ui': '1' }),
      '1.1.0': {
        optionalDependencies: { optional: '1' },
        devDependencies: { dev: '1' },
        peerDependencies: { peer: '1', maybe: '1' },
        peerDependenciesMeta: { maybe: { optional: true } },
      },
      '2.0.0': needs({ 'of-upgrade': '1' }),
    },
    ink: { '1.0.0': needs({ pen: '1.0.0' }), '2.0.0': needs({ 'not-admitted': '1' }) },
  };
  const manifest = {
    workspaces: ['ui'],
    dependencies: { pen: '^1.0.0', '@app/ui': '*', local: 'file:x', mine: 'github:a/b' },
  };
  const project = {
    'package.json': manifest,
    'ui/package.json': { name: '@app/ui', devDependencies: { '@desk/nib': '1' } },
  };
  const lock = {
    lockfileVersion: 3,
    packages: {
      '': manifest,
      'node_modules/pen': { version: '1.0.0' },
      'node_modules/mine': { version: '1.0.0' },
    },
  };
  const followed = ['@desk/nib', 'ink', 'optional', 'peer', 'pen'];

  test.each([
    ['what admitted versions need', {}, [], followed],
    [
      'and what upgrades of a locked one would',
      { 'package-lock.json': lock },
      [],
      [...followed, 'of-upgrade'],
    ],
    [
      'what an override brings in',
      {
        'package.json': needs(
          { pen: '1.0.0' },
          { overrides: { pen: { dye: 'npm:ink@2' }, '@app/ui': 'npm:nib@1' } },
        ),
      },
      ['package.json'],
      ['@app/ui', 'ink', 'nib', 'not-admitted', 'pen'],
    ],
    [
      'but not what one takes away',
      { 'package.json': needs({ nib: '1' }, { pnpm: { overrides: { cap: '-' } } }) },
      ['package.json'],
      ['nib'],
    ],
    ['only its own with --no-follow', {}, ['--no-follow'], ['@desk/nib', 'pen']],
    ['those of a pasted list', { list: 'Bad ones\n- nib (1.0.0)\n' }, ['--packages', 'list'], ['nib']],
    ['not a heading', { list: 'name\nnib\n' }, ['--packages', 'list'], ['nib']],
    [
      'one whose range cannot be read',
      { 'package.json': needs({ nib: '^^1', cap: 'catalog:' }) },
      ['package.json'],
      ['cap', 'nib'],
    ],
    [
      'none that is locked from git',
      {
        lock: {
          lockfileVersion: 3,
          packages: {
            'node_modules/nib': { version: '1.0.0' },
            'node_modules/fork': { version: '1.0.0', resolved: 'git+ssh://git@example.com/fork.git' },
          },
        },
      },
      ['lock'],
      ['nib'],
    ],
    ['those of a plain list', { list: 'nib # all\ncap@^1\n' }, ['--packages', 'list'], ['cap', 'nib']],
  ])('%s', async (_, files, args, names) => {
    const server = await serve(usual(documents));
    expect(await userOf(server.url, '', { ...project, ...files }).fetch(args)).toMatchObject({ status: 0 });
    expect(askedOf(server)).toEqual(names.toSorted());
  });

  test('one that is missing is a warning, which the index and reach --strict remember', async () => {
    const user = userOf((await serve(usual())).url, '', {
      'package.json': needs({ ink: '1', absent: '1' }, { name: 'app' }),
    });
    expect((await user.fetch([])).stderr).toMatch(
      /does not have: absent\n.*1 downloaded .* 0 unchanged, 1 missing/,
    );
    expect(await user.call(['filter', '*', 'deps.sieve', '--strict'])).toMatchObject({
      status: 2,
      stdout: 'ink@1.0.0\n',
    });
    const { stdout, stderr } = await user.call([
      'reach',
      'ink@1',
      'deps.sieve',
      '--project',
      '.',
      '-H',
      '-o',
      'lines',
    ]);
    expect([stdout, stderr]).toEqual([
      './package.json\tapp\t\t1\tapp > ink@1.0.0\n',
      expect.stringContaining('app (./package.json): 1 package (absent)'),
    ]);
  });
});

describe('a reply that lacks a locked version', () => {
  const lock = { lockfileVersion: 3, packages: { 'node_modules/ink': { version: '2.0.0' } } };
  const time = '2025-01-01T00:00:00.000Z';

  test.each([
    ['is unread input', documentOf('ink'), 2],
    ['but not if it was removed', { ...documentOf('ink'), time: { '1.0.0': time, '2.0.0': time } }, 0],
    ['or taken down', documentOf('ink', { '0.0.1-security': {} }), 0],
    ['or has build metadata there', documentOf('ink', { '2.0.0+7': {} }), 0],
  ])('%s', async (_, document, status) => {
    const server = await serve((request, response) => serveDocument(request, response, document));
    const user = userOf(server.url, '', { lock });
    expect(await user.fetch(['lock', '--strict'])).toMatchObject({ status });
    expect(/lacks 1 locked version.*ink@2.0.0/.test((await user.fetch(['lock'])).stderr)).toBe(status === 2);
    expect(await user.call(['filter', '*', 'deps.sieve', '--strict'])).toMatchObject({ status });
  });
});

describe('the cache', () => {
  test('spares a second download, mends a damaged entry, and serves --offline', async () => {
    const server = await serve(usual());
    const user = userOf(server.url);
    const counts = async (...flags) =>
      (await user.fetch(['--package', 'ink', ...flags])).stderr.match(/\d(?= (?:down|unch|from))/g).join();
    expect([await counts(), await counts(), await counts('--offline'), server.requests.length]).toEqual([
      '1,0',
      '0,1',
      '0,1',
      2,
    ]);
    const [entry] = user.cached();
    expect(readFileSync(entry, 'utf8')).not.toContain('story');
    writeFileSync(entry, readFileSync(entry, 'utf8').replaceAll('1.0.0', '1.0.1'));
    expect(await counts()).toBe('1,0');
  });

  test('is shared by two runs at once', async () => {
    const user = userOf((await serve(usual())).url);
    const names = Array.from({ length: 40 }, (_, at) => ['--package', `p${at}`]).flat();
    const runs = await Promise.all(
      ['a', 'b'].map((to) => user.call(['fetch', ...names, '--cache', '../cache', '--to', to])),
    );
    expect([runs.map(({ status }) => status), user.cached().length]).toEqual([[0, 0], 40]);
  });
});

describe('failures', () => {
  const packed = gzipSync(JSON.stringify(documentOf('ink')));
  const status = (code, headers) => (response) => response.writeHead(code, headers).end('<html>');
  const PASSING = {
    408: status(408),
    429: status(429),
    503: status(503),
    'a reset': (response) => response.destroy(),
    'a cut body': (response) =>
      response.writeHead(200, { 'content-length': 99 }).write('{"name"', () => response.destroy()),
    'cut gzip': (response) =>
      response.writeHead(200, { 'content-encoding': 'gzip' }).end(packed.subarray(0, -9)),
    'cut JSON': (response) => response.end('{"versions":{'),
  };

  test.each(Object.entries(PASSING))('%s is tried again', async (_, fail) => {
    const server = await serve((request, response, turn) =>
      turn < 3 ? fail(response) : usual()(request, response),
    );
    expect([(await userOf(server.url).fetch()).status, server.requests.length]).toEqual([0, 3]);
  });

  test('Retry-After is obeyed', async () => {
    const server = await serve((request, response, turn) =>
      turn < 2 ? status(429, { 'retry-after': 1 })(response) : usual()(request, response),
    );
    await userOf(server.url).fetch();
    expect(server.requests[1].time - server.requests[0].time).toBeGreaterThanOrEqual(990);
  });

  const spaces = Buffer.alloc(2 ** 20, ' ');
  const flood = (response) => response.write(spaces, (error) => error || flood(response));
  const bomb = Buffer.concat(Array(300).fill(gzipSync(spaces)));

  test.each([
    ['status 500 (tried 5 times)', status(500)],
    ['status 401; check its credentials', status(401)],
    ['over five minutes', status(429, { 'retry-after': 9999 })],
    ['is it a login page', (response) => response.end(`<html>${SECRET}`)],
    ['JSON, but no package document', (response) => response.end('{"error":"log in"}')],
    ['another package', (response) => response.end(JSON.stringify(documentOf('pen')))],
    ['over the limit of 256 MiB', flood],
    ['the limit of 256 MiB', (response) => response.writeHead(200, { 'content-encoding': 'gzip' }).end(bomb)],
    ['longer than fetch-timeout', (response) => response.write('{'), { npm_config_fetch_timeout: '50' }],
    ['over 10 redirects', status(302, { location: '/ink' })],
    ['not an http or https URL', status(302, { location: 'file:///ink' })],
  ])('%s: no stale copy stands in, and the old index stays', async (message, fail, env) => {
    const server = await serve((request, response, turn) =>
      turn > 1 ? fail(response) : usual()(request, response),
    );
    const user = userOf(server.url, `//${server.host}/:_authToken=${SECRET}`);
    await user.fetch();
    const before = readFileSync(user.index);
    const { status, stderr } = await user.fetch(undefined, env);
    expect([status, stderr, stderr.includes(SECRET)]).toEqual([2, expect.stringContaining(message), false]);
    expect(readFileSync(user.index).equals(before)).toBe(true);
  });
});

describe("npm's configuration", () => {
  const sent = ({ requests }) => requests.map(({ url, headers }) => [url, headers.authorization]);
  const basic = `Basic ${btoa(`me:${SECRET}`)}`;

  test.each([
    [
      (host) => `//${host}/:_authToken=short\n//${host}/npm/:_authToken=${variable('TOKEN')}`,
      `Bearer ${SECRET}`,
    ],
    [(host) => `//${host}/npm/:_authToken=any\n//${host}/:@desk:_authToken=${SECRET}`, `Bearer ${SECRET}`],
    [(host) => `//${host}/npm:_auth=${btoa(`me:${SECRET}`)}`, basic],
    [(host) => `//${host}/:username=me\n//${host}/:_password="${btoa(SECRET)}"`, basic],
    [(host) => `@desk:registry=http://me:${SECRET}@${host}/npm`, basic],
    [(host) => `@desk:registry=http://me:${SECRET}%40100%@${host}/npm`, `Basic ${btoa(`me:${SECRET}@100%`)}`],
    [(host) => `//127.0.0.1/:_authToken=no-port\n//${host}/other/:_authToken=other`, undefined],
  ])(
    'credentials %# go to the registry of their scope alone, and are kept nowhere',
    async (npmrc, authorization) => {
      const [open, own] = [await serve(usual()), await serve(usual())];
      const user = userOf(open.url, `@desk:registry=${own.url}npm\n${npmrc(own.host)}`);
      const { stderr } = await user.fetch(['--package', 'ink', '--package', '@desk/nib'], { TOKEN: SECRET });
      expect([sent(open), sent(own)]).toEqual([[['/ink', undefined]], [['/npm/@desk%2fnib', authorization]]]);
      expect(
        [stderr, ...[user.index, ...user.cached()].map((path) => readFileSync(path, 'latin1'))].join(),
      ).not.toContain(SECRET);
    },
  );

  test('a variable that is not set is an error, and nothing is sent', async () => {
    const server = await serve(usual());
    const { stderr } = await userOf(server.url, `//${server.host}/:_authToken=${variable('TOKEN')}`).fetch();
    expect([stderr, server.requests]).toEqual([expect.stringContaining('TOKEN, which is not set'), []]);
  });

  test('credentials do not follow a redirect to another port, nor come back from it', async () => {
    const redirect = (response, location) => response.writeHead(302, { location }).end();
    const other = await serve((_, response) => redirect(response, `${own.url}back/ink`));
    const own = await serve((request, response, turn) =>
      turn > 2 ? usual()(request, response) : redirect(response, turn > 1 ? other.url : '/moved/ink'),
    );
    await userOf(own.url, `//${own.host}/:_authToken=${SECRET}`).fetch();
    expect([...sent(own), ...sent(other)].map(([, authorization]) => authorization !== undefined)).toEqual([
      true,
      true,
      false,
      false,
    ]);
  });

  test('the flag beats the environment, and that the project', async () => {
    const server = await serve(usual());
    const files = {
      '.npmrc': `registry=${server.url}project`,
      'other/package.json': needs({ ink: '1' }),
    };
    const user = userOf(`${server.url}user`, '', files);
    const env = { NPM_CONFIG_REGISTRY: `${server.url}env` };
    await user.fetch(['other']);
    await user.fetch(['other'], env);
    await user.fetch(['other', '--registry', `${server.url}flag`], env);
    expect(server.requests.map(({ url }) => url)).toEqual(['/project/ink', '/env/ink', '/flag/ink']);
  });

  test('a proxy serves every address but those of noproxy', async () => {
    const [registry, proxy] = [await serve(usual()), await serve(usual())];
    const user = userOf(registry.url, `https-proxy=${proxy.url}`);
    await user.fetch();
    await user.fetch(undefined, { npm_config_noproxy: 'example.com,127.0.0.1' });
    expect([sent(proxy), sent(registry)]).toEqual([
      [[`${registry.url}ink`, undefined]],
      [['/ink', undefined]],
    ]);
  });

  test.each([
    ['proxy=null', {}],
    ['proxy=not an address', { npm_config_proxy: 'null' }],
    ['cafile=absent.pem', {}],
  ])('%s with %o is passed over, as in npm', async (npmrc, env) => {
    const server = await serve(usual());
    expect(await userOf(server.url, npmrc).fetch(undefined, env)).toMatchObject({ status: 0 });
  });

  test('fetch-timeout limits a silence, and not the whole reply', async () => {
    const server = await serve(async (_, response) => {
      for (let piece = 0; piece < 20; piece++) response.write(await setTimeout(100, ' '));
      response.end(JSON.stringify(documentOf('ink')));
    });
    const { status } = await userOf(server.url, 'fetch-timeout=1500').fetch();
    expect([status, server.requests.length]).toEqual([0, 1]);
  });

  test('cafile decides whom to trust', async ({ skip }) => {
    skip((await run('openssl', ['version']).catch(() => undefined)) === undefined);
    const [key, cert] = ['key.pem', 'cert.pem'].map((name) => join(folder.path, name));
    const subject = ['-subj', '/CN=test', '-addext', 'subjectAltName=IP:127.0.0.1'];
    execFileSync(
      'openssl',
      ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', key, '-out', cert, ...subject],
      { stdio: 'ignore' },
    );
    const server = await serve(usual(), (handle) =>
      createServer({ key: readFileSync(key), cert: readFileSync(cert) }, handle),
    );
    const user = userOf(`https://${server.host}/`);
    expect([linesOf((await user.fetch()).stderr), existsSync(user.index)]).toEqual([
      [expect.stringContaining('certificate')],
      false,
    ]);
    expect(await user.fetch(undefined, { npm_config_cafile: cert })).toMatchObject({ status: 0 });

    // Over TLS, the user's credentials are enough to name the registry of a scanned project.
    const open = await serve(usual());
    const files = { 'a/.npmrc': `registry=https://${server.host}/`, 'a/package.json': needs({ key: '1' }) };
    await userOf(open.url, `cafile=${cert}\n//${server.host}/:_authToken=${SECRET}`, files).fetch(['a']);
    expect([sent(open), sent(server).at(-1)]).toEqual([[], ['/key', `Bearer ${SECRET}`]]);
  });
});

test.each([
  ['a request hangs', () => {}],
  ['it waits to try again', (_, response) => response.writeHead(429, { 'retry-after': '200' }).end()],
])('a signal ends fetchIndex, and lets the process exit, while %s', async (_, handle) => {
  const server = await serve(handle);
  const { cwd, env, index } = userOf(server.url, '', { 'package.json': needs({ ink: '1' }) });
  const script = `
    import { subscribe } from 'node:diagnostics_channel';
    import { fetchIndex } from '${pathToFileURL(join(ROOT, 'dist/node.js'))}';
    const controller = new AbortController();
    subscribe('undici:client:sendHeaders', () => setTimeout(() => controller.abort(new Error('enough')), 200));
    await fetchIndex('.', 'deps.sieve', { cache: 'cache', signal: controller.signal }).catch(({ message }) => console.log(message));`;
  const result = await run(process.execPath, ['--input-type=module', '-e', script], { cwd, env });
  expect([result.status, result.stdout, askedOf(server), existsSync(index)]).toEqual([
    0,
    'enough\n',
    ['ink'],
    false,
  ]);
});
