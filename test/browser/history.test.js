// Both pages keep their answers over a reload, over Back, and in a link. Needs Chromium and Firefox.

import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { launchStock, servePlayground } from '../support/browsers.js';
import { startServer } from '../support/mock-registry.js';
import { semsieve } from '../support/process.js';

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
    await page.goto(`${report.url}away`);
    await page.evaluate(() => setTimeout(() => history.back()));
    await stateOf(page, box, result).toEqual(expected);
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
    const list = Array.from({ length: 1200 }, (_, at) => `1.3.${at}`).join(',');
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

  test('the report', async () => {
    const page = await open(report.url);
    await fill(page, '#search', 'easel');
    await expectKept(page, 'search', 'found', ['easel', '2 found']);
  });
});
