// A real Verdaccio on loopback, with no uplink. Packages are written straight into its storage, so that they can have any date.

import { fork } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import semver from 'semver';
import { toolPath } from './tools.js';

const BLOCK = 512;

/** A tar archive of a package's text files. */
export function pack(files) {
  const entries = Object.entries(files).flatMap(([name, text]) => {
    const [header, body] = [Buffer.alloc(BLOCK), Buffer.from(text)];
    const octal = (value, width) => `${value.toString(8).padStart(width - 1, '0')}\0`;
    header.write(`package/${name}`);
    header.write(
      `${octal(0o644, 8)}${octal(0, 8)}${octal(0, 8)}${octal(body.length, 12)}${octal(0, 12)}${' '.repeat(8)}0`,
      100,
    );
    header.write('ustar\x0000', 257);
    header.write(
      octal(
        header.reduce((sum, byte) => sum + byte),
        7,
      ),
      148,
    );
    return [header, body, Buffer.alloc((BLOCK - (body.length % BLOCK)) % BLOCK)];
  });
  return gzipSync(Buffer.concat([...entries, Buffer.alloc(2 * BLOCK)]));
}

/** `versions` maps each to its manifest's other fields. Among them, `published` is its time, and `contents` has more files. */
function store(storage, url, name, versions) {
  const folder = join(storage, name);
  mkdirSync(folder, { recursive: true });
  const latest = semver.maxSatisfying(Object.keys(versions), '*') ?? Object.keys(versions)[0];
  const document = {
    name,
    versions: {},
    time: {},
    'dist-tags': { latest },
    _uplinks: {},
    _distfiles: {},
    _attachments: {},
  };
  for (const [version, { published = '2025-01-01T00:00:00.000Z', contents, ...fields }] of Object.entries(
    versions,
  )) {
    const manifest = { name, version, ...fields };
    const bytes = pack({ 'package.json': JSON.stringify(manifest), 'index.js': '// one\n', ...contents });
    const file = `${name.replace(/.*\//, '')}-${version}.tgz`;
    const digest = (algorithm, encoding) => createHash(algorithm).update(bytes).digest(encoding);
    const dist = {
      tarball: `${url}${name}/-/${file}`,
      shasum: digest('sha1', 'hex'),
      integrity: `sha512-${digest('sha512', 'base64')}`,
    };
    writeFileSync(join(folder, file), bytes);
    document.versions[version] = { ...manifest, dist };
    document.time[version] = published;
  }
  writeFileSync(join(folder, 'package.json'), JSON.stringify(document));
}

/** The packages of the scope `@vault` are only for those who have logged in. */
export async function startVerdaccio(parent, packages = {}) {
  const folder = mkdtempSync(join(parent, 'verdaccio-'));
  const storage = join(folder, 'storage');
  const config = {
    storage,
    self_path: folder,
    auth: { htpasswd: { file: join(folder, 'htpasswd') } },
    uplinks: {},
    packages: { '@vault/*': { access: '$authenticated' }, '**': { access: '$all' } },
    web: { enable: false },
    log: { type: 'stdout', level: 'fatal' },
  };
  const main = join(folder, 'main.cjs');
  writeFileSync(
    main,
    `process.on('disconnect', () => process.exit());
    require(process.argv[2]).runServer(${JSON.stringify(config)}).then((server) =>
      server.listen(0, '127.0.0.1', () => process.send(server.address().port)));`,
  );
  const child = fork(main, [toolPath('verdaccio')], {
    execArgv: [],
    env: { HOME: folder },
    stdio: ['ignore', 'ignore', 2, 'ipc'],
  });
  const [port] = await Promise.race([once(child, 'message'), once(child, 'exit').then(() => [])]);
  if (!(port > 0)) throw new Error('Verdaccio did not start');
  const url = `http://127.0.0.1:${port}/`;
  const publish = (all) => {
    for (const [name, versions] of Object.entries(all)) store(storage, url, name, versions);
  };
  publish(packages);
  return { url, storage, publish, stop: () => child.kill() };
}
