// Two registries: the user's default one, which must never hear a private name, and a private one.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { temporaryFolder } from '../support/process.js';
import { PLACES } from './places.js';
import { askedOf, needs, serve, usersIn, usual, variable } from './users.js';

const userOf = usersIn(temporaryFolder());
const serveBoth = async (documents) => [await serve(usual(documents)), await serve(usual(documents))];
const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, content]) => [join(folder, name), content]));
const tokensOf = ({ requests }) => requests.map(({ headers }) => headers.authorization);
const refusal = (text) => ({ status: 2, stderr: expect.stringContaining(text) });

const tarball = (url, name = 'key') => `${url}${name}/-/${name.split('/').at(-1)}-1.0.0.tgz`;
const npmLock = (addresses, more) => ({
  lockfileVersion: 3,
  packages: {
    ...Object.fromEntries(
      Object.entries(addresses).map(([name, url]) => [
        `node_modules/${name}`,
        { version: '1.0.0', resolved: tarball(url, name) },
      ]),
    ),
    ...more,
  },
});
const LOCKFILES = Object.entries({
  'package-lock.json': (url) => npmLock({ key: url }),
  'npm-shrinkwrap.json': (url) => ({
    lockfileVersion: 1,
    dependencies: { key: { version: '1.0.0', resolved: tarball(url) } },
  }),
  'yarn.lock': (url) => `# yarn lockfile v1\nkey@1:\n  version "1.0.0"\n  resolved "${tarball(url)}#0a"\n`,
  "Berry's yarn.lock": (url) =>
    `__metadata:\n  version: 8\n"key@npm:1":\n  version: 1.0.0\n  resolution: "key@npm:1.0.0::__archiveUrl=${encodeURIComponent(tarball(url))}"\n`,
  'pnpm-lock.yaml': (url) =>
    `lockfileVersion: '9.0'\npackages:\n  key@1.0.0:\n    resolution: {tarball: ${tarball(url)}}\nsnapshots:\n  key@1.0.0: {}\n`,
  'bun.lock': (url) => ({
    lockfileVersion: 1,
    workspaces: { '': {} },
    packages: { key: ['key@1.0.0', tarball(url), {}, ''] },
  }),
  'deno.lock': (url) => ({
    version: '5',
    specifiers: { 'npm:key@1': '1.0.0' },
    npm: { 'key@1.0.0': { tarball: tarball(url) } },
  }),
}).map(([place, write]) => ({
  place,
  name: 'key',
  files: (url) => ({ [place.split(' ').at(-1)]: write(url) }),
}));

const filesOf = ({ name, files, cwd = '.' }, url) => ({
  [`${cwd}/package.json`]: needs({ [name]: '1' }),
  ...files(url),
});

describe('each place', () => {
  test.each(PLACES)('$tool, $place: the current project is obeyed', async (place) => {
    const [open, own] = await serveBoth();
    expect(await userOf(open.url, '', filesOf(place, own.url)).fetch([], {}, place.cwd)).toMatchObject({
      status: 0,
    });
    expect([askedOf(open), askedOf(own)]).toEqual([[], [place.name]]);
  });

  test.each([...PLACES, ...LOCKFILES])(
    '$place: a scanned project is obeyed only if the user names its registry',
    async (place) => {
      const [open, own] = await serveBoth();
      const files = { ...under('../theirs', filesOf(place, own.url)), 'package.json': needs({ ink: '1' }) };
      const args = ['.', join('../theirs', place.cwd ?? '.')];
      const user = userOf(open.url, `//${own.host}/:_authToken=mine`, files);
      expect(await user.fetch([...args, '--registry', open.url])).toMatchObject(
        refusal(`gets 1 package (${place.name}) from`),
      );
      expect([open.requests, own.requests, existsSync(user.index)]).toEqual([[], [], false]);
      expect(await userOf(open.url, `@other:registry=${own.url}`, files).fetch(args)).toMatchObject({
        status: 0,
      });
      expect([askedOf(open), askedOf(own)]).toEqual([['ink'], [place.name]]);
    },
  );

  test.each([
    ['.yarnrc.yml', (url) => `npmScopes: {vault: {npmRegistryServer: "${url}"}}`],
    ['.yarnrc', (url) => `"@vault:registry" "${url}"`],
    ['.bunfig.toml', (url) => `install.scopes.vault = "${url}"`],
    ['.config/pnpm/rc', (url) => `@vault:registry=${url}`],
  ])("a scope in the user's %s", async (file, write) => {
    const [open, own] = await serveBoth();
    await userOf(open.url, '', {
      [`../${file}`]: write(own.url),
      'package.json': needs({ '@vault/key': '1', ink: '1' }),
    }).fetch([]);
    expect([askedOf(open), askedOf(own)]).toEqual([['ink'], ['@vault/key']]);
  });

  test.each([
    ["the user's file for its tool", 'yarn@1.22.22', '../.yarnrc'],
    ['a file of another tool', 'npm@11.0.0', '.yarnrc'],
  ])("the current project's .npmrc beats %s", async (_, packageManager, file) => {
    const [open, own] = await serveBoth();
    const files = {
      [file]: `registry "${open.url}"`,
      '.npmrc': `registry=${own.url}`,
      'package.json': needs({ key: '1' }, { packageManager }),
    };
    await userOf(open.url, '', files).fetch([]);
    expect([askedOf(open), askedOf(own)]).toEqual([[], ['key']]);
  });

  test("the file that the npmrc in npm's own folder names", async () => {
    const [open, own] = await serveBoth();
    const user = userOf(open.url, '', {
      '../bin/npm': '',
      '../bin/node_modules/npm/bin/npm-cli.js': '',
      '../bin/node_modules/npm/npmrc': 'globalconfig=~/machine',
      '../machine': `@vault:registry=${own.url}`,
    });
    await user.fetch(['--package', '@vault/key'], {
      PATH: join(user.env.HOME, 'bin'),
      npm_config_globalconfig: '',
    });
    expect([askedOf(open), askedOf(own)]).toEqual([[], ['@vault/key']]);
  });

  test.each([
    ['.yarnrc.yml', 'npmScopes: {'],
    ['.yarnrc', 'registry "http'],
    ['bunfig.toml', '[install'],
  ])('a %s that cannot be read stops the run', async (file, text) => {
    const open = await serve(usual());
    const user = userOf(open.url, '', { [`a/${file}`]: text, 'a/package.json': needs({ key: '1' }) });
    expect([await user.fetch(['a']), open.requests]).toMatchObject([refusal(`${file}:`), []]);
  });
});

describe('what a private name leads to', () => {
  const documents = {
    key: { '1.0.0': needs({ lock: '1' }) },
    ink: { '1.0.0': needs({ late: 'npm:@vault/late@1' }) },
    '@vault/key': {
      '1.0.0': needs({ '@vault/lock': '1', pen: '1', inside: '1' }, { bundleDependencies: ['inside'] }),
    },
  };
  const PUBLIC = 'https://registry.npmjs.org/';

  test.each([
    [
      'dependencies follow the project',
      (url) => ({ '.npmrc': `registry=${url}`, 'package.json': needs({ key: '1' }) }),
      [],
      ['key', 'lock'],
    ],
    [
      'or its lockfile',
      (url) => ({ 'package-lock.json': npmLock({ key: url, pen: PUBLIC }) }),
      ['pen'],
      ['key', 'lock'],
    ],
    [
      'so does the rest of a scope, and nothing bundled is asked for',
      (url) => ({
        'package-lock.json': npmLock(
          { '@vault/key': url },
          { 'node_modules/@vault/key/node_modules/inside': { version: '1.0.0', inBundle: true } },
        ),
      }),
      ['pen'],
      ['@vault/key', '@vault/lock'],
    ],
    [
      'an alias goes by its real name',
      (url) => ({
        '.npmrc': `@vault:registry=${url}`,
        'package.json': needs({ ink: '1', dye: 'npm:@vault/dye@1' }),
      }),
      ['ink'],
      ['@vault/dye', '@vault/late'],
    ],
    [
      "a setting beats a lockfile's public address",
      (url) => ({ '.npmrc': `registry=${url}`, 'package-lock.json': npmLock({ pen: PUBLIC }) }),
      [],
      ['pen'],
    ],
    [
      'a lockfile in a folder of the project has its settings',
      (url) => ({
        '.npmrc': `registry=${url}`,
        'package.json': {},
        'old/package-lock.json': npmLock({ pen: PUBLIC }),
      }),
      [],
      ['pen'],
    ],
    [
      'a folder that the project installs has its settings',
      (url) => ({
        '.npmrc': `registry=${url}`,
        'package.json': needs({ lib: 'file:lib' }),
        'lib/package.json': needs({ pen: '1' }),
      }),
      [],
      ['pen'],
    ],
  ])('%s', async (_, files, ofOpen, ofOwn) => {
    const [open, own] = await serveBoth(documents);
    const user = userOf(open.url, `@other:registry=${own.url}`, under('a', files(own.url)));
    expect(await user.fetch(['a'])).toMatchObject({ status: 0 });
    expect([askedOf(open), askedOf(own)]).toEqual([ofOpen, ofOwn]);
  });

  test('a name that turns up late is sent nowhere either', async () => {
    const [open, own] = await serveBoth(documents);
    const user = userOf(
      open.url,
      '',
      under('a', { '.npmrc': `@vault:registry=${own.url}`, 'package.json': needs({ ink: '1' }) }),
    );
    expect(await user.fetch(['a'])).toMatchObject(refusal('set @vault:registry=URL'));
    expect([askedOf(open), askedOf(own), existsSync(user.index)]).toEqual([['ink'], [], false]);
  });

  test('a name that two projects get from different registries is asked of neither', async () => {
    const [open, own] = await serveBoth(documents);
    const files = {
      'a/.npmrc': `registry=${own.url}`,
      'a/package.json': needs({ key: '1' }),
      'b/package.json': needs({ key: '1' }),
    };
    expect(await userOf(open.url, `@other:registry=${own.url}`, files).fetch([])).toMatchObject(
      refusal('fetch these projects separately'),
    );
    expect([open.requests, own.requests]).toEqual([[], []]);
  });
});

describe('a package that is named', () => {
  test.each([[['--package', 'key']], [['--packages', 'list']], [['package.json']]])(
    "%s goes by the current project's lockfile",
    async (args) => {
      const [open, own] = await serveBoth();
      const files = {
        list: 'key\n',
        'package.json': needs({ key: '1' }),
        'package-lock.json': npmLock({ key: own.url }),
      };
      expect([await userOf(open.url, '', files).fetch(args), open.requests]).toMatchObject([
        refusal('package-lock.json'),
        [],
      ]);
    },
  );

  test('goes by a scanned project that knows its scope, and --registry does not replace that', async () => {
    const [open, own] = await serveBoth();
    const files = { 'a/.npmrc': `@vault:registry=${own.url}`, 'a/package.json': {}, 'b/package.json': {} };
    const user = userOf(`${open.url}old/`, `@other:registry=${own.url}`, files);
    await user.fetch(['a', 'b', '--package', '@vault/key', '--package', 'ink', '--registry', open.url]);
    expect([open.requests.map(({ url }) => url), askedOf(own)]).toEqual([['/ink'], ['@vault/key']]);
  });
});

test("the cache does not give the default registry's package for a private one", async () => {
  const [open, own] = await serveBoth();
  const user = userOf(open.url, `@other:registry=${own.url}`, {
    'a/.npmrc': `registry=${own.url}`,
    'a/package.json': needs({ ink: '1' }),
  });
  expect(await user.fetch()).toMatchObject({ status: 0 });
  expect(await user.fetch(['a', '--offline'])).toMatchObject(refusal('the cache does not have: ink'));
});

describe('tokens', () => {
  const yarnrc = (url) =>
    `npmScopes:\n  vault:\n    npmRegistryServer: ${url}\n    npmAuthToken: "${variable('TOKEN')}"\n`;
  const manifest = needs({ '@vault/key': '1', ink: '1' });

  test("the current project's go to their registry alone", async () => {
    const [open, own] = await serveBoth();
    await userOf(open.url, '', { '.yarnrc.yml': yarnrc(own.url), 'package.json': manifest }).fetch([], {
      TOKEN: 'sesame',
    });
    expect([tokensOf(open), tokensOf(own)]).toEqual([[undefined], ['Bearer sesame']]);
  });

  test('Bun writes a variable without braces', async () => {
    const [open, own] = await serveBoth();
    const files = {
      'bunfig.toml': `install.scopes.vault = { url = "${own.url}", username = "me", password = "$TOKEN" }`,
      'package.json': manifest,
    };
    await userOf(open.url, '', files).fetch([], { TOKEN: 'sesame' });
    expect([tokensOf(open), tokensOf(own)]).toEqual([[undefined], [`Basic ${btoa('me:sesame')}`]]);
  });

  test("a scanned project's are never used", async () => {
    const [open, own] = await serveBoth();
    const files = {
      '.yarnrc.yml': yarnrc(own.url),
      '.npmrc': `//${open.host}/:_authToken=${variable('TOKEN')}`,
      'package.json': manifest,
    };
    await userOf(open.url, `@other:registry=${own.url}`, under('a', files)).fetch(['a'], { TOKEN: 'sesame' });
    expect([tokensOf(open), tokensOf(own)]).toEqual([[undefined], [undefined]]);
  });

  test('a scanned project cannot put a variable into a request or a message', async () => {
    const open = await serve(usual());
    const files = { '.npmrc': `registry=${open.url}${variable('TOKEN')}/`, 'package.json': manifest };
    const { status, stderr } = await userOf(open.url, '', under('a', files)).fetch(['a'], {
      TOKEN: 'sesame',
    });
    expect([status, stderr.includes('sesame'), open.requests]).toEqual([2, false, []]);
  });
});
