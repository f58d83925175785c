// Mock registries, and users whose configuration names only those.

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { packument } from '../support/dumps.js';
import { nameOf, serveDocument, startServer } from '../support/mock-registry.js';
import { semsieve } from '../support/process.js';

export const needs = (dependencies, more) => ({ dependencies, ...more });
export const variable = (name) => `$\x7b${name}}`;
export const askedOf = ({ requests }) => requests.map(({ name }) => name).sort();
export const documentOf = (name, versions = { '1.0.0': {} }) =>
  packument(name, versions, { time: { '1.0.0': '2025-01-01T00:00:00.000Z' }, readme: 'a long story' });

export async function serve(handle, create) {
  const server = await startServer(handle, create);
  onTestFinished(server.stop);
  return server;
}

/** Any package that is not among `documents` has one version, unless it is called `absent`. */
export const usual =
  (documents = {}) =>
  (request, response) => {
    const name = nameOf(request);
    serveDocument(request, response, name === 'absent' ? undefined : documentOf(name, documents[name]));
  };

/** Gives a function that makes a user with a home, a project in it, and this default registry. */
export function usersIn(folder) {
  let count = 0;
  return (registry, npmrc = '', files = {}) => {
    const home = `user-${count++}`;
    const userconfig = folder.write(
      `${home}/.npmrc`,
      `registry=${registry}\nfetch-retry-mintimeout=1\n${npmrc}\n`,
    );
    for (const [name, content] of Object.entries({ 'package.json': {}, ...files }))
      folder.write(`${home}/work/${name}`, typeof content === 'string' ? content : JSON.stringify(content));
    const cwd = join(folder.path, home, 'work');
    const env = {
      HOME: join(folder.path, home),
      npm_config_userconfig: userconfig,
      npm_config_globalconfig: join(cwd, 'none'),
    };
    const call = (args, more, within = '.') =>
      semsieve(args, { cwd: join(cwd, within), env: { ...env, ...more } });
    const [index, cache] = [join(cwd, 'deps.sieve'), join(cwd, '../cache')];
    const entries = join(cache, 'documents-1');
    return {
      cwd,
      env,
      call,
      fetch: (args = ['--package', 'ink'], more = {}, within = '.') =>
        call(['fetch', ...args, '--to', index, '--cache', cache], more, within),
      index,
      cached: () => readdirSync(entries).map((name) => join(entries, name)),
    };
  };
}
