// Needs Chromium: on PATH, or named by CHROMIUM. Screenshots go to build/screenshots/.

import { pathToFileURL } from 'node:url';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { launchChromium } from '../support/browsers.js';
import { ndjson, packument } from '../support/dumps.js';
import { semsieve, temporaryFolder } from '../support/process.js';

const HISTORY = 'examples/data/history.ndjson';
const folder = temporaryFolder();

let [browser, page, faults] = [];

beforeAll(async () => {
  browser = await launchChromium();
});

afterAll(() => browser?.close());

beforeEach(async () => {
  faults = [];
  page = await browser.newPage({ viewport: { width: 1100, height: 800 } });
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('request', (request) => request.url().endsWith('/report.html') || faults.push(request.url()));
});

afterEach(async () => {
  await page.close();
  expect(faults).toEqual([]);
});

/** Opens the report of a run, and gives its source. */
async function open(args, options) {
  const { stdout, status } = await semsieve(['reach', ...args, '-o', 'html'], options);
  expect(status).toBe(0);
  await page.goto(pathToFileURL(folder.write('report.html', stdout)).href);
  return stdout;
}

function cellsOf(section) {
  return page.$$eval(`${section} tbody tr:not([hidden])`, (rows) =>
    rows.map(({ cells }) => Array.from(cells, (cell) => cell.textContent.trim())),
  );
}

const totals = async () => (await page.innerText('#totals')).split('\n');

test('a report has the totals, the direct dependents and the rows, which can be searched', async () => {
  await open(['ink@1.4.2', HISTORY, '--before', '2025-09-08T16:00:00Z']);
  expect(await totals()).toEqual([
    'releases exposed',
    '3',
    'packages',
    '2',
    'direct dependents',
    '1',
    'greatest depth',
    '2',
  ]);
  expect(await cellsOf('#carriers')).toEqual([['pen', '3', '2', '100.0%', '']]);
  expect(await cellsOf('#rows')).toHaveLength(3);
  await page.fill('#search', 'PEN easel@1.1');
  expect(await cellsOf('#rows')).toEqual([['easel', '1.1.0', '2', 'easel@1.1.0 > pen@2.1.0 > ink@1.4.2']]);
  expect(await page.innerText('#found')).toBe('1 found');
});

test('over a period it has a chart, and each path is the one at the start of its row', async () => {
  await open(['ink@<=1.4.2', HISTORY, '--since', '2025-03-01']);
  expect(await totals()).toEqual([
    'releases exposed',
    '5',
    'packages',
    '2',
    'at the peak',
    '5',
    'at the end',
    '2',
  ]);
  expect(await page.innerText('#history p')).toContain('2025-09-08T15:45:00.000Z');
  expect((await page.locator('#history .curve').boundingBox()).width).toBeGreaterThan(800);
  expect((await cellsOf('#rows')).filter(([name]) => name === 'easel').map((cells) => cells.at(-1))).toEqual([
    'easel@0.9.0 > pen@2.0.0 > ink@1.4.1',
    'easel@1.0.0 > pen@2.0.0 > ink@1.4.1',
    'easel@1.1.0 > pen@2.1.0 > ink@1.4.2',
  ]);
  await page.screenshot({ path: 'build/screenshots/report.png', fullPage: true });
});

test('names stay text', async () => {
  const name = '</script><img src=x onerror="document.title=1">&amp;';
  const input = ndjson([packument(name, { '1.0.0': { dependencies: { ink: '1' } } })]);
  const project = folder.write(
    'package.json',
    JSON.stringify({ name, dependencies: { ink: '1', [name]: name } }),
  );
  for (const flags of [[], ['--project', project]]) {
    await open(['ink@1.0.0', ...flags], { input });
    expect([(await cellsOf('#rows'))[0][0], (await cellsOf('#carriers'))[0][0]]).toEqual([name, name]);
    expect(await page.locator('img').count()).toBe(0);
  }
  expect(await page.textContent('#notes')).toContain(`${name} (${project}): 1 edge`);
});

const needsInk = { dependencies: { ink: '1' } };
const nightly = (count) =>
  packument('nightly', Object.fromEntries(Array.from({ length: count }, (_, at) => [`1.0.${at}`, needsInk])));
const onNightly = (name) => packument(name, { '1.0.0': { dependencies: { nightly: '1' } } });

test('it holds many rows compactly, and finds each, exact names first', async () => {
  const input = ndjson([nightly(30_000), ...['a-pen', 'pen', 'pen-z'].map(onNightly)]);
  expect((await open(['ink@1.0.0'], { input })).length).toBeLessThan(1_200_000);
  await page.click('#more');
  expect(await cellsOf('#rows')).toHaveLength(400);
  await page.fill('#search', 'nightly@1.0.2999');
  expect((await cellsOf('#rows'))[0].slice(0, 2)).toEqual(['nightly', '1.0.2999']);
  await page.fill('#search', 'pen');
  expect((await cellsOf('#rows')).map(([name]) => name)).toEqual(['pen', 'a-pen', 'pen-z']);
});

test('of too many rows it holds every package, and says so', async () => {
  await open(['ink@1.0.0'], { input: ndjson([nightly(300_000), onNightly('pen')]) });
  expect(await page.innerText('#extent')).toContain('holds 300,000 of 300,001 rows');
  await page.fill('#search', 'pen');
  expect(await page.innerText('#found')).toBe('1 found among the rows that this page holds');
});

test('it gives the file of each project, exposed or not', async () => {
  const [clear, exposed] = [{}, needsInk].map((more, at) =>
    folder.write(`all/${at}/package.json`, JSON.stringify({ name: 'app', ...more })),
  );
  await open(['ink@1.4.2', HISTORY, '--project', `${folder.path}/all`, '--since', '2025-09-01']);
  expect([(await cellsOf('#rows'))[0][2], await page.innerText('#unexposed li')]).toEqual([
    exposed,
    `app ${clear}`,
  ]);
});

describe('with projects', () => {
  const lacking = Array.from({ length: 40 }, (_, at) => [`lacking-${at}`, { gone: '1' }]);
  for (const [name, dependencies] of [
    ['hit', { pen: '^2' }],
    ['clear', {}],
    ['forked', { pen: 'github:desk/pen' }],
    ...lacking,
  ])
    folder.write(`many/${name}/package.json`, JSON.stringify({ name, dependencies }));
  const openMany = () =>
    open(['ink@1.4.2', HISTORY, '--project', `${folder.path}/many`, '--before', '2025-09-08T14:00:00Z']);

  test('those that could not be followed to the end are listed apart, each with its reason', async () => {
    await openMany();
    expect(await page.locator('#unexposed h2, #unfinished h2').allInnerTexts()).toEqual([
      'Not followed to the end: 41 projects',
      'Checked, and not exposed: 1 project',
    ]);
    expect(await page.innerText('#unfinished li')).toContain(
      'not from the registry: 1 edge, pen@github:desk/pen',
    );
    await page.screenshot({ path: 'build/screenshots/report-projects.png' });
  });

  test('the warnings are folded, so that the answer is on the first screen', async () => {
    await openMany();
    expect((await page.locator('#lines').boundingBox()).y).toBeLessThan(800);
    expect(await page.innerText('#notes')).toMatch(/^\d warnings about this answer$/);
    await page.click('#notes summary');
    expect(await page.innerText('#notes')).toContain('lacking-39');
  });

  test('a search says why a project has no row', async () => {
    await openMany();
    for (const [text, reason] of [
      ['clear', /^Checked, and not exposed: clear \(/],
      [`${folder.path}/many/forked/package.json`, /^Not followed to the end, so perhaps exposed: forked \(/],
      ['nowhere', /Either it is not exposed, or it was not in the data/],
    ]) {
      await page.fill('#search', text);
      await page.reload();
      expect(await page.innerText('#why')).toMatch(reason);
    }
  });
});

test('a copied path finds its row, and a range finds its package', async () => {
  await open(['ink@1.4.2', HISTORY, '--before', '2025-09-08T16:00:00Z']);
  await page.fill('#search', await page.innerText('#lines tr:nth-child(2) td:last-child'));
  expect((await cellsOf('#rows')).map((cells) => cells.slice(0, 2))).toEqual([['easel', '1.1.0']]);
  for (const text of ['easel@^1', 'easel@>=1 <2', 'easel@1.x']) {
    await page.fill('#search', text);
    expect([await page.innerText('#found'), await page.innerText('#why')]).toEqual([
      '2 found',
      expect.stringContaining('any version of easel'),
    ]);
  }
});

test('every direct dependent can be seen', async () => {
  const input = ndjson(Array.from({ length: 28 }, (_, at) => packument(`pen-${at}`, { '1.0.0': needsInk })));
  await open(['ink@1.0.0'], { input });
  await page.click('#carriers summary');
  expect(await page.locator('#carriers tbody tr:visible').count()).toBe(28);
  await page.screenshot({ path: 'build/screenshots/report-dependents.png', fullPage: true });
});

test('on a phone, the whole chart and each path are in sight', async () => {
  await page.setViewportSize({ width: 340, height: 700 });
  await open(['ink@1.4.2', HISTORY, '--since', '2025-03-01']);
  const boxes = await page.$$eval('#history .curve, #rows td span', (all) =>
    all.map((each) => each.getBoundingClientRect().toJSON()),
  );
  expect([
    boxes.length > 3,
    boxes.filter(({ right }) => right > 340),
    boxes.slice(1).filter(({ height }) => height > 30),
  ]).toEqual([true, [], []]);
  await page.screenshot({ path: 'build/screenshots/report-phone.png', fullPage: true });
});

test('with no rows it says so', async () => {
  await open(['ink@1.4.2', HISTORY, '--since', '2026-01-01']);
  expect(await page.innerText('body')).toContain('No release in the data leads to a target.');
});
