// Real package managers, each with a configuration of its own that names only the given registry.
// They are installed apart from the project, in the folder that SEMSIEVE_TOOLS names; see .ci/run.

import { mkdirSync, mkdtempSync, realpathSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, dirname, join } from 'node:path';
import { quoteForShell } from '../../dist/source/shell.js';
import { run } from './process.js';

export function toolPath(...path) {
  if (!process.env.SEMSIEVE_TOOLS)
    throw new Error('set SEMSIEVE_TOOLS to the folder that the tools are installed in');
  return join(process.env.SEMSIEVE_TOOLS, 'node_modules', ...path);
}

const NPM = realpathSync(join(dirname(process.execPath), 'npm'));

export const loadArborist = () => createRequire(NPM)('@npmcli/arborist');

const script =
  (...path) =>
  () => [process.execPath, toolPath(...path)];

export const MANAGERS = {
  npm: { program: () => [process.execPath, NPM], lockfile: 'package-lock.json' },
  pnpm: { program: script('pnpm/bin/pnpm.cjs'), lockfile: 'pnpm-lock.yaml' },
  yarn: { program: script('yarn/bin/yarn.js'), lockfile: 'yarn.lock' },
  berry: { program: script('@yarnpkg/cli-dist/bin/yarn.js'), lockfile: 'yarn.lock' },
  bun: { program: () => [toolPath('.bin/bun')], lockfile: 'bun.lock' },
};

/** An environment with an empty home, and nothing of this machine's but PATH. */
export function isolate(folder, registry, npmrc = '') {
  const home = mkdtempSync(join(folder, 'home-'));
  const settings = ['audit=false', 'fund=false', 'update-notifier=false', 'ignore-scripts=true'];
  writeFileSync(join(home, '.npmrc'), [`registry=${registry}`, ...settings, npmrc].join('\n'));
  writeFileSync(join(home, 'global-npmrc'), '');
  writeFileSync(join(home, '.yarnrc'), `registry "${registry}"\ndisable-self-update-check true\n`);
  return {
    PATH: process.env.PATH,
    HOME: home,
    npm_config_userconfig: join(home, '.npmrc'),
    npm_config_globalconfig: join(home, 'global-npmrc'),
    DO_NOT_TRACK: '1',
  };
}

const BERRY = (registry) => ({
  YARN_NPM_REGISTRY_SERVER: registry,
  YARN_UNSAFE_HTTP_WHITELIST: '127.0.0.1',
  YARN_ENABLE_TELEMETRY: '0',
  YARN_ENABLE_IMMUTABLE_INSTALLS: 'false',
  YARN_NODE_LINKER: 'node-modules',
});

/** Writes a project's files, and gives a function that runs its package manager there. Each run has an empty cache. */
export function makeProject(parent, manager, registry, files) {
  const cwd = realpathSync(mkdtempSync(join(parent, `${manager}-`)));
  const write = (file, content) => {
    mkdirSync(dirname(join(cwd, file)), { recursive: true });
    writeFileSync(join(cwd, file), typeof content === 'string' ? content : JSON.stringify(content, null, 2));
  };
  for (const [file, content] of Object.entries(files)) write(file, content);
  async function call(...args) {
    const [program, ...first] = MANAGERS[manager].program();
    const env = { ...isolate(parent, registry), ...(manager === 'berry' && BERRY(registry)) };
    const { status, stdout, stderr } = await run(program, [...first, ...args], { cwd, env });
    if (status !== 0) throw new Error(`${manager} ${args.join(' ')} failed:\n${stdout}${stderr}`);
    return stdout;
  }
  /** Runs a shell script in which the manager's usual name stands for it. */
  function runShell(text) {
    const env = { ...isolate(parent, registry), ...(manager === 'berry' && BERRY(registry)) };
    const line = `#!/bin/sh\nexec ${MANAGERS[manager].program().map(quoteForShell).join(' ')} "$@"\n`;
    writeFileSync(join(env.HOME, manager === 'berry' ? 'yarn' : manager), line, { mode: 0o755 });
    env.PATH = [env.HOME, env.PATH].join(delimiter);
    // pnpm refuses to change a tree from another store.
    if (manager === 'pnpm') env.XDG_DATA_HOME = `${cwd}-store`;
    return run('sh', ['-e'], { cwd, env, input: `{\n${text}\n} </dev/null` });
  }
  return { cwd, lockfile: join(cwd, MANAGERS[manager].lockfile), write, call, runShell };
}
