// Loading hundreds of modules takes longer than a small job does, and each worker thread would do it
// again, so the command and the worker are one file each, and under Node the library is a few.

import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';

const LOADER = '@assemblyscript/loader';
const COMMAND = 'dist/cli/semsieve.cjs';
const WORKER = 'dist/queries/worker.js';
const INDEX = 'build/sample.sieve';

/** Between them, these run the code that small jobs need. */
const SAMPLE_RUNS = [
  ['filter', '^1', 'examples/data/registry.ndjson'],
  ['filter', '^1', 'build/sample.csv', '-c'],
  ['filter', '^1', 'build/sample.txt'],
  ['filter', '--ranges', 'examples/data/policy.csv', 'build/sample.csv', '-o', 'tsv'],
  ['affected', 'examples/data/advisories.csv', 'examples/data/projects/api/package-lock.json'],
  ['filter', '*', INDEX, '--name', 'pen'],
  ['dependents', 'ink@1.4.2', INDEX],
  ['affected', 'examples/data/advisories.csv', INDEX],
];

/** These bundles have the whole kernel anyway, and it can stand in for the smaller ones. */
const ONE_KERNEL = {
  name: 'one kernel',
  setup(build) {
    const path = resolve('dist/kernel/generated/whole.js');
    build.onResolve({ filter: /generated\/(?:core|single)\.js$/ }, () => ({ path }));
  },
};

/**
 * esbuild makes a chunk for each set of entries that share some module, and it counts a module that is loaded
 * on demand as an entry. If each of them imports all of `semsieve`, that is one chunk.
 */
const ONE_SHARED_CHUNK = {
  name: 'one shared chunk',
  setup(build) {
    const index = JSON.stringify(resolve('dist/index.js'));
    const entries = new Set([resolve('dist/node.js')]);
    build.onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) => {
      if (kind === 'dynamic-import') entries.add(resolve(resolveDir, path));
    });
    build.onLoad({ filter: /\.js$/ }, ({ path }) =>
      entries.has(path) ? { contents: `import {} from ${index};${readFileSync(path, 'utf8')}` } : undefined,
    );
  },
};

function keepCompiledCode() {
  const options = { env: { ...process.env, NODE_OPTIONS: undefined }, stdio: ['ignore', 'ignore', 2] };
  writeFileSync('build/sample.csv', 'name,version\npen,1.0.0\n');
  writeFileSync('build/sample.txt', 'pen@1.0.0\n');
  rmSync(INDEX, { force: true });
  const dumps = ['examples/data/history.ndjson', 'examples/data/registry.ndjson'];
  execFileSync(process.execPath, [COMMAND, 'index', ...dumps, '--to', INDEX], options);
  for (const args of SAMPLE_RUNS) {
    execFileSync(process.execPath, ['--require', './scripts/keep-code.cjs', COMMAND, ...args], options);
  }
}

export async function bundleEntries() {
  const { build } = await import('esbuild');
  // The loader is always needed and slow to look up. The other packages are loaded when they are.
  const { [LOADER]: _, ...external } = JSON.parse(readFileSync('package.json', 'utf8')).dependencies;
  const notice = `// Includes ${LOADER}, under https://www.apache.org/licenses/LICENSE-2.0`;
  const common = {
    bundle: true,
    external: Object.keys(external),
    platform: 'node',
    minify: true,
    plugins: [ONE_KERNEL],
  };
  // Node gets these by the `node` condition in package.json. A bundler gets the separate modules by `module`,
  // of which it can keep fewer. Names stay, since users see them in stack traces.
  await build({
    ...common,
    entryPoints: ['dist/index.js', 'dist/node.js'],
    format: 'esm',
    splitting: true,
    outdir: 'dist/bundled',
    minify: false,
    minifySyntax: true,
    minifyWhitespace: true,
    // Node prints the whole line of an uncaught error.
    lineLimit: 200,
    plugins: [ONE_SHARED_CHUNK],
    footer: { js: notice },
  });
  const { outputFiles } = await build({
    ...common,
    entryPoints: ['dist/cli/main.js'],
    format: 'cjs',
    write: false,
    define: { 'import.meta.url': 'moduleUrl' },
    banner: {
      js: `(function (require, importModule, __filename) {'use strict';\nconst moduleUrl = require('node:url').pathToFileURL(__filename);`,
    },
    footer: { js: `})\n${notice}` },
  });
  const launcher = readFileSync('dist/cli/launch.cjs', 'utf8');
  rmSync('dist/cli', { recursive: true });
  mkdirSync('dist/cli');
  // A script that was compiled beforehand cannot use `import()` itself.
  writeFileSync('dist/cli/command.js', outputFiles[0].text.replaceAll(/\bimport\("/g, 'importModule("'));
  writeFileSync(COMMAND, `#!/usr/bin/env node\n${launcher}`, { mode: 0o755 });
  await build({
    ...common,
    entryPoints: [WORKER],
    format: 'esm',
    outfile: WORKER,
    allowOverwrite: true,
    footer: { js: notice },
  });
  // Under `ulimit -v`, say, the samples cannot run. The command works without their code.
  try {
    keepCompiledCode();
  } catch (error) {
    console.error(`the command will start more slowly: ${error.message}`);
  }
}
