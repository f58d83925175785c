import { expect, test } from 'vitest';
import { rateSeverity } from '../../dist/advisories/about.js';
import { isAdvisories } from '../../dist/advisories/sniff.js';
import { events, osvRecord, pairsOf, read } from '../support/advisories.js';
import { ndjson } from '../support/dumps.js';

const ADVISORY = { id: '7', name: 'reed', range: '<1.0.2' };
const OLD = {
  id: 7,
  module_name: 'reed',
  vulnerable_versions: '<1.0.2',
  patched_versions: '>=1.0.2',
  findings: [{ version: '1.0.0' }],
};
const about = (ecosystem, name, range) => ({ package: { ecosystem, name }, vulnerable_version_range: range });
const GITHUB = {
  id: 1,
  ghsa_id: '7',
  withdrawn_at: null,
  vulnerabilities: [about('npm', 'reed', '<1.0.2'), about('pip', 'reed', '< 2.0b1')],
};
const YARN_ADVISORY = { type: 'auditAdvisory', data: { resolution: { id: 7, path: 'reed' }, advisory: OLD } };

test.each([
  [
    'npm audit',
    {
      auditReportVersion: 2,
      vulnerabilities: {
        reed: { name: 'reed', via: [{ source: 7, name: 'reed', range: '<1.0.2' }], range: '<1.0.2' },
        oboe: { name: 'oboe', via: ['reed'], range: '*' },
      },
    },
  ],
  [
    'npm 6 and pnpm',
    {
      actions: [{ module: 'reed', target: '1.0.2' }],
      advisories: { 7: OLD },
      metadata: { vulnerabilities: { high: 1 } },
    },
  ],
  [
    'Yarn 1',
    ndjson([
      { type: 'warning', data: 'No license field' },
      YARN_ADVISORY,
      { type: 'auditSummary', data: {} },
    ]),
  ],
  [
    'Yarn 4',
    { value: 'reed', children: { ID: 7, 'Vulnerable Versions': '<1.0.2', 'Tree Versions': ['1.0.0'] } },
  ],
  [
    "GitHub's REST API, page after page",
    JSON.stringify([GITHUB]) + JSON.stringify([{ ...GITHUB, withdrawn_at: '2026' }]),
  ],
  [
    "Dependabot's alerts",
    [{ number: 3, dependency: { package: { name: 'reed' } }, security_advisory: GITHUB }],
  ],
  [
    "GitHub's GraphQL API",
    {
      data: {
        securityVulnerabilities: {
          nodes: [
            {
              advisory: { ghsaId: '7' },
              package: { name: 'reed', ecosystem: 'NPM' },
              vulnerableVersionRange: '<1.0.2',
            },
          ],
        },
      },
    },
  ],
])('%s', async (_, report) => {
  expect(await read(report)).toMatchObject({ advisories: [ADVISORY], notices: [] });
  expect(isAdvisories(typeof report === 'string' ? report : JSON.stringify(report))).toBe(true);
});

test.each([
  ['rows in a wrapper', { data: { advisories: [OLD] }, count: 1 }],
  ['rows keyed by id', { 7: { package: 'reed', range: '<1.0.2' } }],
  ['rows under the id of their advisory', [{ id: 7, packages: [{ name: 'reed', range: '<1.0.2' }] }]],
  ['a nested package', [{ id: 7, package: { ecosystem: 'npm', name: 'reed' }, versions: ['<1.0.2'] }]],
])('%s', async (_, value) => {
  expect(await read(value)).toMatchObject({ advisories: [ADVISORY], notices: [] });
});

const ROWS = [
  { name: 'reed', affectedVersions: ['1.0.1', '1.0.2'] },
  { name: 'semver', affectedVersions: ['2.0.0'] },
];

test.each([
  ['rows with lists', ROWS],
  [
    'a wrapper with a name and a version of its own',
    {
      name: 'bad-list',
      version: '3.0.0',
      tool: { name: 'scan', version: '1.0.0' },
      files: ['a.js'],
      packages: ROWS,
    },
  ],
  ['the same within a list', [{ name: 'worm', version: '2.0', packages: ROWS }]],
  ['names as keys', { _comment: 'Bad', lastUpdated: '2026-01-02', reed: '1.0.1,1.0.2', semver: ['2.0.0'] }],
  ['names as keys in a wrapper', { wave_one: { reed: ['1.0.1', '1.0.2'], semver: '2.0.0' } }],
  [
    'rows keyed by name',
    { reed: { vuln_vers: ['1.0.1', '1.0.2'], fixed: '1.0.3' }, semver: { vuln_vers: ['2.0.0'] } },
  ],
  [
    'pairs',
    [
      ['reed', ['1.0.1', '1.0.2']],
      ['semver', '2.0.0'],
    ],
  ],
  [
    'keys that only their values explain',
    ROWS.map(({ name, affectedVersions }) => ({ what: name, ones: affectedVersions })),
  ],
  [
    'versions as keys',
    { reed: { '1.0.1': { version: '1.0.0' }, '1.0.2': {} }, semver: { '2.0.0': { reason: 'worm' } } },
  ],
  [
    'a list of safe releases beside them',
    { malicious: ['reed@1.0.1', 'reed@1.0.2', 'semver@2.0.0'], safe_versions: ['reed@1.0.0'] },
  ],
  ['addresses beside them', { packages: ROWS, servers: [{ domain: 'drop.example', ip: '192.0.2.73' }] }],
  [
    'extensions beside them',
    [...ROWS, { ecosystem: 'editor-extension', package: 'ink.well', versions: ['0.0.2'] }],
  ],
  ['texts', ['reed@1.0.1', 'reed:1.0.2', 'pkg:npm/semver@2.0.0']],
  ['ecosystems as keys', { pypi: { reed: ['9.0.0'] }, npm: ROWS }],
  [
    'ecosystems and scopes in rows',
    [{ ecosystem: 'cargo', ...ROWS[0] }, { purl: 'pkg:npm/reed', versions: '[1.0.1], [1.0.2]' }, ROWS[1]],
  ],
])('%s', async (_, value) => {
  expect(await pairsOf(value)).toEqual(['reed@1.0.1', 'reed@1.0.2', 'semver@2.0.0']);
});

test('a key of the bulk reply is a package, whatever it is called', async () => {
  const entry = [{ id: 1, vulnerable_versions: '<2' }];
  expect(await pairsOf({ npm: entry, bower: entry, data: entry, info: entry, none: [] })).toEqual([
    'npm@<2',
    'bower@<2',
    'data@<2',
    'info@<2',
  ]);
});

test('among names with versions, null is every version', async () => {
  expect(await pairsOf({ reed: null, vane: ['1.0.0'] })).toEqual(['reed@*', 'vane@1.0.0']);
});

test('keys are chosen as columns are', async () => {
  const options = { nameColumn: 'what', rangeColumn: 'bad', idColumn: 'nr' };
  expect(
    (await read([{ nr: 7, what: 'reed', bad: '<1.0.2', version: '9.0.0' }], options)).advisories,
  ).toEqual([ADVISORY]);
});

test.each([
  [[{ name: 'vane', version: 1.1 }], 'advisory 1 (vane): invalid range'],
  [[{ name: 'vane', versions: [] }], 'has no range'],
  [{ error: { code: 'ENOLOCK' } }, 'this is an error, not advisories'],
  [{ message: 'Bad credentials', status: '401' }, 'Bad credentials'],
  [{ advisories: [{ id: 'X-1' }] }, 'has no package with versions'],
  [{ data: null }, 'expected OSV records'],
  [{ name: 'app', version: '1.0.0', lockfileVersion: 3, packages: {} }, 'the advisories come first'],
  [
    { results: [{ vulns: [{ id: 'X-1', modified: '2026-01-01T00:00:00Z' }] }] },
    'X-1 has no list of what is "affected"',
  ],
])('%j is an error', async (value, message) => {
  await expect(read(value)).rejects.toThrow(message);
});

const ONE = osvRecord('X-1', 'reed', { versions: ['1.0.1'] });

test.each([
  [{ packages: ROWS, unversioned_packages: ['vane'] }, 'not "vane"; write name@*'],
  [{ 'X-1': ROWS[0], 'X-2': { name: 'vane' } }, 'advisory X-2 (vane) has no range'],
  [{ reed: { versions: ['1.0.1'] }, vane: { versions: [] } }, 'advisory 2 (vane) has no range'],
  [{ packages: ROWS, side: ['ink@1.0.0', 'reed'] }, 'not "reed"'],
  [{ name: 'worm', packages: ROWS, vane: '2.0.1' }, 'a version that is in no entry'],
  ['{"reed":"1.0.1","reed":"1.0.2"}', 'the key "reed" is repeated'],
  [{ vulns: [ONE], next_page_token: 'abc' }, 'one page of a longer reply'],
  [YARN_ADVISORY, "the file ends before Yarn's auditSummary"],
  [[ONE, { id: 'X-2', modified: '2026-01-01T00:00:00Z' }], 'X-2 has no list'],
  [[], 'holds no advisory'],
])('%j is read with a warning that --strict does not let pass', async (value, message) => {
  expect((await read(value)).notices).toEqual([{ message: expect.stringContaining(message) }]);
});

test.each([
  ['a clean audit', { auditReportVersion: 2, vulnerabilities: {} }],
  ['a withdrawn record', { ...ONE, withdrawn: '2026-01-01T00:00:00Z' }],
])('%s is understood, and leaves nothing to check against', async (_, value) => {
  expect((await read(value)).notices).toEqual([
    { message: 'list: this holds no advisory for npm that is in force' },
  ]);
});

test.each([
  [[{ introduced: '13' }, { fixed: '14.2' }], '>=13.0.0 <14.2.0'],
  [[{ introduced: 'v1.0-rc.1' }, { last_affected: '1.0' }], '>=1.0.0-rc.1 <=1.0.0'],
  [
    [
      { introduced: '1.0.0' },
      { last_affected: '2.0.0' },
      { introduced: '2.0.0' },
      { last_affected: '2.0.0' },
    ],
    '>=1.0.0 <=2.0.0',
  ],
  [
    [{ introduced: '1.0.0' }, { fixed: '2.0.0' }, { introduced: '2.0.0' }, { last_affected: '2.0.0' }],
    '>=1.0.0 <=2.0.0',
  ],
  [
    [{ introduced: '1.0.0' }, { introduced: '2.0.0' }, { last_affected: '2.0.0' }, { fixed: '3.0.0' }],
    '>=1.0.0 <3.0.0',
  ],
  [[{ introduced: '1.0.0' }, { last_affected: '2.0.0' }, { introduced: '2.0.0' }], '>=1.0.0'],
])("OSV's events %j are %s", async (list, range) => {
  expect(await pairsOf(osvRecord('X-1', 'reed', events(...list)))).toEqual([`reed@${range}`]);
});

test('a record that cannot be read is named, and hides no other', async () => {
  const odd = osvRecord('X-2', 'vane', events({ introduced: '1.2.34.5' }));
  const cut = JSON.stringify(ONE).slice(0, 70);
  const lines = [ONE, { ...odd, affected: [...odd.affected, ...ONE.affected] }].map((each) =>
    JSON.stringify(each),
  );
  const { advisories, unreadable } = await read([...lines, cut, '{"id":', lines[0]].join('\n'));
  expect(advisories.map(({ id }) => id)).toEqual(['X-1', 'X-2', 'X-1']);
  expect(unreadable).toEqual([
    { name: 'vane', message: 'list:2: advisory X-2: "1.2.34.5" is not a version' },
    { name: undefined, message: expect.stringMatching(/^list:3: /) },
    { name: undefined, message: expect.stringMatching(/^list:4: .*cut off/) },
  ]);
});

test('a dump has no signature of advisories', () => {
  const dumps = [
    { name: 'reed', version: '1.0.0' },
    { name: 'audit', readme: '{"vulnerable_versions": "*"}' },
  ];
  expect(dumps.map((dump) => isAdvisories(JSON.stringify(dump)))).toEqual([false, false]);
});

test('a bulk reply may have any names, and members that npm does not write', async () => {
  const reply = {
    123: [{ id: 1, vulnerable_versions: '<2' }],
    data: [{ id: 2, vulnerable_versions: '<3', patched_versions: '>=3' }],
    Reed: [{ id: 3, title: 'Worm', wave: 2 }],
    vane: [{ id: 4, name: 'Prototype pollution', vulnerable_versions: '<4' }],
  };
  expect(await pairsOf(reply)).toEqual(['123@<2', 'data@<3', 'Reed@*', 'vane@<4']);
});

test('a key or a name may be any package, even a word about the file or a number', async () => {
  expect(
    await pairsOf({ url: { version: '0.11.0' }, meta: { version: '2.0.0' }, nib: { version: '1.0.0' } }),
  ).toEqual(['url@0.11.0', 'meta@2.0.0', 'nib@1.0.0']);
  expect(await pairsOf({ 2: { id: 2, module_name: '90417', vulnerable_versions: '<2' } })).toEqual([
    '90417@<2',
  ]);
});

test("GitHub's bounds are versions, and its advisories may hold their packages", async () => {
  const advisory = (ghsaId, withdrawnAt, vulnerableVersionRange) => ({
    ghsaId,
    withdrawnAt,
    vulnerabilities: { nodes: [{ package: { ecosystem: 'NPM', name: 'reed' }, vulnerableVersionRange }] },
  });
  const nodes = [advisory('A', '2024', '= 3.0.0'), advisory('B', null, '> 0, <= 1.2')];
  expect((await read({ data: { securityAdvisories: { nodes } } })).advisories).toEqual([
    { id: 'B', name: 'reed', range: '>=0.0.0-0, <= 1.2.0' },
  ]);
});

test("osv-scanner's clean packages are no advisories", async () => {
  const packages = [
    { package: { name: 'vane', version: '1.5.0' } },
    { package: { name: 'reed', version: '1.0.1' }, vulnerabilities: [ONE] },
  ];
  expect(await pairsOf({ results: [{ source: { path: 'yarn.lock' }, packages }] })).toEqual(['reed@1.0.1']);
});

test('one odd version in an OSV entry leaves its others, and matters only if its range does not cover all', async () => {
  const versions = ['1.0.0', '1.0.0.1'];
  expect(await read(osvRecord('X', 'reed', { versions }))).toMatchObject({
    advisories: [{ range: '1.0.0' }],
    unreadable: [{ name: 'reed' }],
  });
  expect(
    (await read(osvRecord('X', 'reed', { versions, ...events({ introduced: '0' }) }))).unreadable,
  ).toEqual([]);
});

const LINK = 'https://example.com/GHSA-aaaa-bbbb-cccc';

test.each([
  [
    'OSV',
    {
      ...ONE,
      summary: 'Leak',
      aliases: ['CVE-1'],
      references: [{ type: 'ADVISORY', url: LINK }],
      database_specific: { severity: 'HIGH' },
    },
    {},
  ],
  [
    'GitHub',
    {
      ...GITHUB,
      summary: 'Leak',
      cve_id: 'CVE-1',
      html_url: LINK,
      severity: 'high',
      vulnerabilities: [{ ...about('npm', 'reed', '<2'), first_patched_version: '2.0.1' }],
    },
    { fixed: ['2.0.1'] },
  ],
  [
    'npm 6',
    {
      advisories: { 7: { ...OLD, title: 'Leak', cves: ['CVE-1'], url: LINK, severity: 'high' } },
      metadata: { vulnerabilities: {} },
    },
    { fixed: ['>=1.0.2'] },
  ],
  [
    'a table',
    `id,cve,name,range,fixed in,severity,title,url\nX,CVE-1,reed,<2,2.0.1,High,Leak,${LINK}\n`,
    { fixed: ['2.0.1'] },
  ],
  ['YAML', `id: X\ncve: CVE-1\ntitle: Leak\nlink: ${LINK}\ncvss: 7.5\npackages:\n  - reed@1.0.0\n`, {}],
])('%s keeps what it says of an advisory', async (_, content, more) => {
  const [described] = (await read(content)).about;
  expect(described).toMatchObject({
    title: 'Leak',
    link: LINK,
    aliases: expect.arrayContaining(['CVE-1']),
    ...more,
  });
  expect(await rateSeverity(described)).toBe('high');
});

test.each([
  [{ severity: 'CVSS:3.1/AV:N/AC:L/PR:N/UI:N/S:U/C:H/I:H/A:H' }, 'critical'],
  [{ severity: 'CVSS:4.0/AV:N/AC:L/AT:N/PR:N/UI:N/VC:N/VI:N/VA:L/SC:N/SI:N/SA:N' }, 'moderate'],
  [{ severity: 'CVSS:3.1/nonsense' }, undefined],
  [{ severity: 'Medium', isMalware: true }, 'moderate'],
  [{ isMalware: true }, 'critical'],
])('%j is %s', async (described, severity) => {
  expect(await rateSeverity(described)).toBe(severity);
});

const UUID = '0a1b2c3d-0000-4000-8000-0123456789ab';

test("a package's slug gives its ecosystem and its name, and a UUID is no name", async () => {
  const record = (slug) =>
    `---\nidentifiers:\n- "GMS-1"\npackage_slug: "${slug}"\naffected_range: "=0.1.1"\nuuid: "${UUID}"\n`;
  expect(await pairsOf(['npm/reed', 'npm/@desk/nib', 'pypi/oboe'].map(record).join(''))).toEqual([
    'reed@0.1.1',
    '@desk/nib@0.1.1',
  ]);
  await expect(pairsOf([{ subject: 'js:reed', affected_range: '0.1.1', uuid: UUID }])).rejects.toThrow();
});

test('a name that was guessed is in doubt if another key speaks of the package', async () => {
  const row = { package_locator: 'registry:reed', affected_range: '0.1.1', reporter: 'oboe' };
  await expect(pairsOf([row])).rejects.toThrow('"package_locator" may name it');
  expect(await pairsOf([{ thing: 'reed', affected_range: '0.1.1', package_downloads: '120' }])).toEqual([
    'reed@0.1.1',
  ]);
});

test.each([
  [{ entries: [{ name: 'A title', package: '@7up/reed', versions: ['0.5.4'] }] }],
  [[{ name: '@7up/reed', version: '0.5.4' }]],
  [[['@7up/reed', '0.5.4']]],
  [{ '@7up/reed': ['0.5.4'] }],
  [['@7up/reed@0.5.4']],
  ['@7up/reed,0.5.4\n'],
  ['| package | bad |\n|---|---|\n| @7up/reed | 0.5.4 |\n'],
  ['- @7up/reed 0.5.4\n'],
])('a scope that starts with a digit is no version: %j', async (content) => {
  expect(await pairsOf(content)).toEqual(['@7up/reed@0.5.4']);
});

test('a line with several stray versions is told of once', async () => {
  const { notices } = await read(
    'reed@1.0.0\n\nSo is nib 2.0.1, as are 3.0.1 and 4.0.1.\n\nSo is oboe 5.0.1.\n',
  );
  expect(notices).toHaveLength(2);
});

const LOW = 'CVSS:4.0/AV:N/AC:L/AT:N/PR:N/UI:N/VC:N/VI:N/VA:L/SC:N/SI:N/SA:N';
const WORST = 'CVSS:3.1/AV:N/AC:L/PR:N/UI:N/S:U/C:H/I:H/A:H';

test.each([
  [{ ...ONE, severity: [{ score: WORST }, { score: LOW }] }],
  [{ ...ONE, severity: [{ score: LOW }, { score: WORST }] }],
  [{ ...GITHUB, cvss_severities: { cvss_v3: { score: 3.1 }, cvss_v4: { score: 9.3 } } }],
  [`name,range,cvss\nreed,<2,"${LOW}, ${WORST}"\n`],
])('of two ratings, the worse counts: %j', async (content) => {
  expect(await rateSeverity((await read(content)).about[0])).toBe('critical');
});

test.each([
  [[{ introduced: '1.0.0' }], '< 1.4.0', '>=1.0.0 <1.4.0'],
  [[{ introduced: '1.0.0' }], '<= 1.4', '>=1.0.0 <=1.4.0'],
  [[{ introduced: '1.0.0' }, { fixed: '2.0.0' }], '<= 1.4.0', '>=1.0.0 <2.0.0'],
  [[{ introduced: '1.0.0' }], '< 0.9.0', '>=1.0.0'],
  [[{ introduced: '1.0.0' }], 'unknown', '>=1.0.0'],
])("the events %j, with GitHub's last known range %j, are %s", async (list, known, range) => {
  const entry = { ...events(...list), database_specific: { last_known_affected_version_range: known } };
  expect(await pairsOf(osvRecord('X-1', 'reed', entry))).toEqual([`reed@${range}`]);
});

test('a YAML alias is its value', async () => {
  expect(await pairsOf('packages:\n  reed: &bad\n    - 1.0.1\n  vane: *bad\n')).toEqual([
    'reed@1.0.1',
    'vane@1.0.1',
  ]);
});
