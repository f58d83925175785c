import { explain } from 'semsieve';
import { expect, test } from 'vitest';
import { semsieve } from '../support/process.js';

test('each version gets a line', async () => {
  expect((await semsieve(['explain', '~>1.2', '1.2.5', '1.3.0'])).stdout).toBe(`~>1.2  means  >=1.2.0 <1.3.0-0
Any version that is at least 1.2.0 and below 1.3.0; no prerelease is admitted.
warning: in npm ~>1.2 is ~1.2, which holds the minor, and not Ruby's >=1.2 <2

in   1.2.5 satisfies >=1.2.0 <1.3.0-0
out  1.3.0 fails <1.3.0-0 (1.3.0 and its prereleases are too high)
`);
});

test('--json prints what the library gives', async () => {
  const { stdout } = await semsieve(['explain', '--json', '-pl', '^1 x!', '=1.5.0-a']);
  expect(JSON.parse(stdout)).toEqual(
    explain('^1 x!', ['=1.5.0-a'], { loose: true, includePrerelease: true }),
  );
});
