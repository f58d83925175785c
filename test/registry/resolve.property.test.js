import fc from 'fast-check';
import { readRegistry } from 'semsieve/node';
import { expect, test } from 'vitest';
import { related } from '../support/arbitraries.js';
import { ndjson } from '../support/dumps.js';
import { forPicking, npmResolution } from '../support/npm.js';
import { holds } from '../support/property.js';

const ODD_SPECS = [
  ...[
    '',
    '*',
    ' * ',
    'x',
    'latest',
    ' latest',
    'next',
    'constructor',
    '1.2.3.4',
    '^foo',
    'foo bar',
    '>=1,<2',
    'a@b',
  ],
  ...[
    'npm:lib',
    'NPM:lib@',
    'npm:lib@next',
    'npm:@s/none@1',
    'npm:',
    'npm:^1',
    'npm:npm:lib',
    'npm:lib@o/r',
    'npm:o/r',
    'npm:a.tgz',
  ],
  ...[
    'o/r',
    'o/r#semver:^1',
    'github:o/r',
    'git+ssh://git@example.com/r.git',
    'git@github.com:o/r.git',
    'https://example.com/a.tgz',
  ],
  ...[
    'file:../a',
    '.1',
    '~/a',
    '/a',
    'C:\\a',
    'a.tar.gz',
    '1.2.3-a.tar',
    'workspace:*',
    'catalog:',
    'link:a',
    'jsr:@s/a',
  ],
];

const cases = related(({ version, range }) =>
  fc.record({
    versions: fc.array(fc.tuple(version, fc.constantFrom(undefined, undefined, 'old', '', true, false, 0)), {
      minLength: 1,
      maxLength: 40,
    }),
    tags: fc.tuple(fc.nat(), fc.nat()),
    specs: fc.array(
      fc.oneof(
        range,
        version,
        range.map((text) => `npm:lib@${text}`),
        fc.constantFrom(...ODD_SPECS),
      ),
      { minLength: 20, maxLength: 20 },
    ),
  }),
);

test('every pick and status is that of npm', async () => {
  const check = async ({ versions, tags, specs }) => {
    fc.pre(!/\d{16}/.test(versions.join()) && !/\d{21}/.test(specs.join()));
    const keys = [...versions.map(([version]) => version), '99.0.0'];
    const document = {
      name: 'lib',
      'dist-tags': { latest: keys[tags[0] % keys.length], next: keys[tags[1] % keys.length] },
      versions: Object.fromEntries([
        ['0.0.1', {}],
        ...versions.map(([version, deprecated]) => [version, { deprecated }]),
      ]),
    };
    const registry = await readRegistry(Buffer.from(ndjson([document])), { onWarning: () => {} });
    const documents = new Map([['lib', forPicking(document)]]);
    for (const pick of ['highest', 'lowest', 'npm']) {
      const resolutions = registry.resolveAll(
        specs.map((range) => ({ name: 'lib', range })),
        { pick },
      );
      expect(specs.map((spec, index) => [spec, resolutions[index]])).toEqual(
        specs.map((spec) => [spec, npmResolution(documents, 'lib', spec, pick)]),
      );
    }
  };
  await holds(200, fc.asyncProperty(cases, check));
});
