// Both pages keep their answers over a reload, over Back, and in a link. Needs Chromium and Firefox.

import { createHash } from 'node:crypto';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { launchStock, servePlayground } from '../support/browsers.js';
import { packument } from '../support/dumps.js';
import { startServer } from '../support/mock-registry.js';
import { semsieve, temporaryFolder } from '../support/process.js';

const { stdout } = await semsieve([
  'reach',
  'ink@1.4.2',
  'examples/data/history.ndjson',
  '--since',
  '2025-09-01',
  '-o',
  'html',
]);
const report = await startServer(({ url }, response) =>
  response
    .writeHead(200, { 'content-type': 'text/html' })
    .end(url === '/away' ? '<p id="away">elsewhere' : stdout),
);
const calculator = await servePlayground();
afterAll(() => [report, calculator].map(({ stop }) => stop()));

const folder = temporaryFolder();

/** Nightly builds are named after their commits, so they compress badly. */
const nightlies = (count) =>
  Array.from(
    { length: count },
    (_, at) =>
      `0.0.0-experimental-${createHash('sha1').update(String(at)).digest('hex').slice(0, 9)}-${20200101 + at}`,
  );

describe.each(['chrome', 'firefox'])('%s', (name) => {
  let browser;
  beforeAll(async () => {
    browser = await launchStock(name);
  });
  afterAll(() => browser?.close());

  async function open(url) {
    const page = await browser.newPage();
    await page.goto(url);
    return page;
  }

  const stateOf = (page, box, result) =>
    expect.poll(
      () =>
        page.evaluate(
          (ids) => ids.map((id) => document.getElementById(id)).map((each) => each.value ?? each.textContent),
          [box, result],
        ),
      { timeout: 20_000 },
    );

  const fill = (page, selector, text) =>
    page.$eval(
      selector,
      (box, value) => Object.assign(box, { value }).dispatchEvent(new Event('input')),
      text,
    );

  /** Gives the link. */
  async function expectKept(page, box, result, expected) {
    await stateOf(page, box, result).toEqual(expected);
    await page.reload();
    await stateOf(page, box, result).toEqual(expected);
    const link = await page.evaluate(() => location.href);
    // A page that holds a lock is not kept in the back/forward cache, and neither is one that listens for `unload`.
    await page.evaluate(() => {
      navigator.locks.request('open', () => new Promise(() => {}));
      addEventListener('unload', () => {});
      globalThis.isFirstVisit = true;
    });
    await page.goto(`${report.url}away`);
    await page.evaluate(() => setTimeout(() => history.back()));
    await stateOf(page, box, result).toEqual(expected);
    expect(await page.evaluate(() => globalThis.isFirstVisit)).toBeUndefined();
    return link;
  }

  test('the calculator', async () => {
    const page = await open(calculator.url);
    const expected = ['1.4.0\n3.0.0', '1 of 2 match; the highest is 1.4.0.'];
    await fill(page, '#versions', expected[0]);
    await stateOf(
      await open(await expectKept(page, 'versions', 'summary', expected)),
      'versions',
      'summary',
    ).toEqual(expected);
  });

  test('the calculator, with a list too long for its link', async () => {
    const page = await open(calculator.url);
    const list = nightlies(2400)
      .map((version) => createHash('sha1').update(version).digest('hex'))
      .join(',');
    await fill(page, '#versions', list);
    const link = await expectKept(page, 'versions', 'link-note', [
      list,
      expect.stringContaining('cannot hold this list'),
    ]);
    await stateOf(await open(link), 'versions', 'link-note').toEqual([
      '',
      expect.stringContaining('too long for it'),
    ]);
  });

  const choose = async (page, file) => (await page.$('#file')).uploadFile(file);

  test('the calculator, with a chosen file, which can be chosen again', async () => {
    const page = await open(calculator.url);
    const file = folder.write('three.txt', '1.4.0\r\n1.5.0\r\n3.0.0\r\n');
    const expected = ['1.4.0\n1.5.0\n3.0.0', '2 of 3 match; the highest is 1.5.0.'];
    await choose(page, file);
    const link = await expectKept(page, 'versions', 'summary', expected);
    await fill(page, '#versions', '9.0.0');
    await stateOf(page, 'file', 'summary').toEqual(['', '0 of 1 match.']);
    await choose(page, file);
    await stateOf(page, 'versions', 'summary').toEqual(expected);
    await stateOf(await open(link), 'versions', 'summary').toEqual(expected);
  });

  test('the calculator, with thousands of nightly builds in a link that is whole or cut', async () => {
    const page = await open(calculator.url);
    const versions = Object.fromEntries([...nightlies(3000), '1.4.0'].map((version) => [version, {}]));
    await choose(page, folder.write('pen.json', JSON.stringify(packument('pen', versions))));
    const expected = [
      '1 of 3,001 match; the highest is 1.4.0.',
      expect.stringContaining('The link holds this list'),
    ];
    const link = await expectKept(page, 'summary', 'link-note', expected);
    await stateOf(await open(link), 'summary', 'link-note').toEqual(expected);
    await stateOf(await open(link.slice(0, 8000)), 'versions', 'link-note').toEqual([
      '',
      expect.stringContaining('cut short'),
    ]);
  });

  test('the calculator passes over prompts and colours, and says how to write "and"', async () => {
    const page = await open(calculator.url);
    for (const prompt of [
      'me@desk:~/app$ ',
      '[me@desk app]$',
      'PS C:\\app> ',
      '➜  app git:(main) ✗',
      'me@desk app % ',
    ]) {
      await fill(page, '#versions', `[ \x1b[32m'1.4.0'\x1b[39m, [32m'3.0.0'[39m ]\n${prompt}`);
      await page.waitForSelector('#results[aria-busy="false"]');
      await stateOf(page, 'error', 'summary').toEqual(['', '1 of 2 match; the highest is 1.4.0.']);
    }
    await fill(page, '#range', '>=1 and <2');
    await stateOf(page, 'range', 'error').toEqual([
      '>=1 and <2',
      expect.stringContaining('separate conditions with a space'),
    ]);
  });

  test('the calculator keeps the focus on the last page of results', async () => {
    const page = await open(calculator.url);
    await fill(page, '#versions', nightlies(60).join('\n'));
    await stateOf(page, 'from', 'summary').toEqual(['1', '0 of 60 match.']);
    await page.focus('#next');
    for (let presses = 0; presses < 2; presses++) {
      await page.keyboard.press('Enter');
      await page.waitForSelector('#next[aria-disabled="true"]');
    }
    await stateOf(page, 'from', 'summary').toEqual(['51', '0 of 60 match.']);
    expect(await page.evaluate(() => document.activeElement.id)).toBe('next');
  });

  test('the calculator on a phone has the count in sight, and room for a long version', async () => {
    const page = await open(calculator.url);
    await page.setViewport({ width: 360, height: 400 });
    await fill(page, '#versions', nightlies(3).join('\n'));
    await stateOf(page, 'from', 'count').toEqual(['1', '0 of 3 match.']);
    const boxOf = (selector) => page.$eval(selector, (each) => each.getBoundingClientRect().toJSON());
    for (const field of ['#range', '#versions']) {
      await page.focus(field);
      const { top, bottom, height } = await boxOf('#count');
      expect([top >= 0, bottom <= 400, height > 0]).toEqual([true, true, true]);
    }
    expect((await boxOf('#rows td:nth-child(3)')).height).toBeLessThan(50);
  });

  test('the report says why a search has no row', async () => {
    const page = await open(report.url);
    await fill(page, '#search', 'easel@^1');
    await expectKept(page, 'found', 'why', ['2 found', expect.stringContaining('any version of easel')]);
  });

  test('the report', async () => {
    const page = await open(report.url);
    await fill(page, '#search', 'easel');
    await expectKept(page, 'search', 'found', ['easel', '2 found']);
  });
});
