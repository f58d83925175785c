// npm run playground -- [--port N]
//
// Serves the page, bundled with the package's own browser entry as any application would bundle it.

import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { context } from 'esbuild';

const { values } = parseArgs({ options: { port: { type: 'string' } } });
const folder = fileURLToPath(new URL('.', import.meta.url));
const bundler = await context({
  absWorkingDir: folder,
  entryPoints: ['page.js', 'worker.js'],
  outdir: 'bundled',
  bundle: true,
  format: 'esm',
  write: false,
});
const { port } = await bundler.serve({
  servedir: folder,
  host: '127.0.0.1',
  port: values.port && Number(values.port),
});
console.log(`http://127.0.0.1:${port}/`);
