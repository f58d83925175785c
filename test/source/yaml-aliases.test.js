import { expect, test } from 'vitest';
import { semsieve, temporaryFolder } from '../support/process.js';

const folder = temporaryFolder();

/** Each line holds the one before it eight times. */
const nested = Array.from(
  { length: 14 },
  (_, level) => `k${level}: &k${level} [${Array(8).fill(level > 0 ? `*k${level - 1}` : 'x')}]\n`,
).join('');
const wide = `long: &long ${'x'.repeat(100_000)}\nk13: &k13 [${Array(100).fill('*long')}]\n`;
const circular = 'k13: &k13 [*k13]\n';

const pnpm = (anchors) =>
  `lockfileVersion: '9.0'\n${anchors}packages:\n  ink@1.0.0:\n    version: *k13\n    resolution: {integrity: x}\n`;
const berry = (anchors) => `__metadata:\n  version: 8\n${anchors}"ink@npm:1":\n  version: *k13\n`;
const advisory = (anchors) => `id: A-1\n${anchors}affected:\n  - package: *k13\n`;

test.each(Object.entries({ nested, wide, circular }))(
  '%s aliases are refused in every file',
  async (name, anchors) => {
    const versions = folder.write('versions.txt', 'ink@1.0.0\n');
    for (const args of [
      ['audit', 'ink@1.0.0', folder.write(`${name}-pnpm-lock.yaml`, pnpm(anchors))],
      ['audit', 'ink@1.0.0', folder.write(`${name}-yarn.lock`, berry(anchors))],
      ['affected', folder.write(`${name}.yaml`, advisory(anchors)), versions],
    ]) {
      const { status, stderr } = await semsieve(args);
      expect([status, stderr]).toEqual([2, expect.stringContaining('over the limit of 4 MiB')]);
    }
  },
);

test('an ordinary alias is read', async () => {
  const lockfile = folder.write('pnpm-lock.yaml', pnpm('k13: &k13 1.0.0\n'));
  expect((await semsieve(['filter', '1', lockfile])).stdout).toBe('ink@1.0.0\n');
});
