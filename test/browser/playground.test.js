// Needs Chromium: on PATH, or named by CHROMIUM. Screenshots go to build/screenshots/.

import { inspect } from 'node:util';
import { gzipSync } from 'node:zlib';
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from 'vitest';
import { launchChromium, servePlayground } from '../support/browsers.js';
import { packument } from '../support/dumps.js';

let [server, browser, origin, page, faults] = [];

beforeAll(async () => {
  server = await servePlayground();
  origin = server.url;
  browser = await launchChromium();
});

afterAll(async () => {
  await browser?.close();
  server?.stop();
});

beforeEach(async () => {
  faults = [];
  page = await browser.newPage({ viewport: { width: 1100, height: 800 } });
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.context().on('request', (request) => request.url().startsWith(origin) || faults.push(request.url()));
  await page.goto(origin);
});

afterEach(async () => {
  await page.close();
  expect(faults).toEqual([]);
});

async function textOf(selector) {
  await page.waitForSelector('#results[aria-busy="false"]', { state: 'attached' });
  return page.innerText(selector);
}

const shoot = (name, options) => page.screenshot({ path: `build/screenshots/${name}.png`, ...options });

/** Fires a paste or a drop as the browser would, with text or with a file of these bytes. */
function transfer(type, content) {
  return page.evaluate(
    ([kind, data]) => {
      const carried = new DataTransfer();
      if (typeof data === 'string') carried.setData('text/plain', data);
      else carried.items.add(new File([Uint8Array.from(data)], 'dropped.json'));
      const options = { bubbles: true, cancelable: true, clipboardData: carried, dataTransfer: carried };
      document
        .getElementById('versions')
        .dispatchEvent(new (kind === 'paste' ? ClipboardEvent : DragEvent)(kind, options));
    },
    [type, typeof content === 'string' ? content : [...content]],
  );
}

test('it shows the desugared range, the matches, the highest and the reasons', async () => {
  expect(await textOf('#desugared')).toBe('>=1.2.3 <2.0.0-0');
  expect(await textOf('#summary')).toBe('3 of 10 match; the highest is 1.9.4.');
  expect(await textOf('#rows tr:nth-child(5)')).toContain(
    'names no prerelease of 1.3.0; “Include prereleases” admits it',
  );
  const titles = await page.locator('#axis > div').evaluateAll((bars) => bars.map((bar) => bar.title));
  expect(titles.slice(2, 5)).toEqual([
    'from 1.2.2: 0 of 1 match',
    'from 1.2.3: 1 of 1 match',
    'from 1.3.0: 1 of 2 match',
  ]);
});

test('an error is marked at its offset', async () => {
  await page.fill('#range', '>=1.2.0, <2');
  expect(await textOf('#error')).toContain('not a comma (at character 8)');
  expect(await textOf('#error mark')).toBe(',');
  await shoot('error');
});

test('an invalid range shows no results, and a valid one brings them back', async () => {
  await page.fill('#range', '>=1.2.0, <2');
  expect(await textOf('#summary')).toBe('No results, since the range is not valid.');
  expect(await page.locator('#rows tr, #axis *, #ticks *').count()).toBe(0);
  await page.fill('#range', '2');
  expect(await textOf('#summary')).toBe('2 of 10 match; the highest is 2.1.0.');
});

test('it takes name@version lines, and what npm view prints', async () => {
  // npm prints its lists with `inspect`.
  const many = Array.from({ length: 120 }, (_, minor) => `1.${minor}.0`);
  for (const [text, summary] of [
    [
      "pen@1.4.0\n@desk/ink@1.5.0\nnib@2.0.0 '2.0.0'\nnib@next",
      '2 of 4 match; the highest is @desk/ink@1.5.0. Not valid: 1.',
    ],
    [inspect(['1.0.0', '1.3.0']), '1 of 2 match; the highest is 1.3.0.'],
    [inspect(many, { maxArrayLength: null }), '117 of 120 match; the highest is 1.119.0.'],
    [
      `0.9.0\n$ npm view pen versions\nnpm warn old, config\n${inspect(['1.0.0', '1.3.0'])}`,
      '1 of 3 match; the highest is 1.3.0.',
    ],
    ['1.0.0, 1.3.0,1.4.0 2.0.0', '2 of 4 match; the highest is 1.4.0.'],
    ['"1.3.0"\n', '1 of 1 match; the highest is 1.3.0.'],
  ]) {
    await page.fill('#versions', text);
    expect(await textOf('#summary')).toBe(summary);
  }
  await page.fill('#versions', inspect(many));
  expect(await textOf('#load-error')).toContain('npm left some out ("... 20 more items"); add --json');
  await page.fill('#versions', "[ '1.3.0', '1.4");
  expect(await textOf('#load-error')).toContain('closing bracket');
  expect(await textOf('#summary')).toBe('No results, since the versions cannot be read.');
  await page.fill('#versions', '^1\n~2');
  expect(await textOf('#list-note')).toContain('Most rows are no versions');
});

test('it works by keyboard, and the URL keeps the range and the options', async () => {
  await page.keyboard.press('Tab');
  await page.keyboard.type('>=1.3 <2 || 0.9.0+a');
  await page.keyboard.press('Tab');
  await page.keyboard.press('Space');
  expect(await textOf('#summary')).toBe('4 of 10 match; the highest is 1.9.4.');
  for (let presses = 0; presses < 5; presses++) await page.keyboard.press('Tab');
  await page.keyboard.press('ArrowDown');
  expect((await textOf('#rows')).trim().split('\n')).toHaveLength(4);
  await page.reload();
  expect([await page.inputValue('#range'), await page.isChecked('#includePrerelease')]).toEqual([
    '>=1.3 <2 || 0.9.0+a',
    true,
  ]);
});

test('a package document may be dropped, gzipped or not, and a list chosen', async () => {
  const document = Buffer.from(JSON.stringify(packument('a', { '1.5.0': {}, '3.0.0': {} })));
  for (const bytes of [document, gzipSync(document)]) {
    await transfer('drop', bytes);
    expect(await textOf('#summary')).toBe('1 of 2 match; the highest is 1.5.0.');
  }
  await page.setInputFiles('#file', {
    name: 'list.txt',
    mimeType: 'text/plain',
    buffer: Buffer.from('\ufeff1.6.0\r\nx\r\n', 'utf16le'),
  });
  expect(await textOf('#summary')).toBe('1 of 2 match; the highest is 1.6.0. Not valid: 1.');
  await transfer('drop', document.subarray(0, 20));
  expect(await textOf('#load-error')).toContain('Cannot read the versions');
});

test('a search finds a version, and a new range starts at the first row', async () => {
  await page.fill('#search', 'RC');
  expect([await textOf('#found'), await textOf('#rows td:nth-child(3)')]).toEqual(['1 found', '2.0.0-rc.1']);
  await page.fill('#from', '7');
  await page.fill('#range', '*');
  expect(await page.inputValue('#from')).toBe('1');
});

test('a second range is compared with the first', async () => {
  await page.fill('#other', '>=1.5');
  expect((await textOf('#comparison')).trim().split('\n')).toEqual([
    'Both admit\t^1.5.0, such as 1.5.0',
    'Only the first\t>=1.2.3 <1.5.0, such as 1.2.3',
    'Only the second\t>=2.0.0, such as 2.0.0',
  ]);
  await shoot('playground');
  await page.fill('#other', 'next');
  expect([await textOf('#comparison'), await textOf('#other-error')]).toEqual([
    '',
    expect.stringContaining('Cannot compare'),
  ]);
});

test('pasted text stays text', async () => {
  const markup = '<img src=x onerror=alert(1)><b>bold</b>';
  await page.fill('#versions', markup);
  expect(await textOf('#rows')).toContain(markup);
  await page.fill('#range', markup);
  expect(await textOf('#error pre')).toBe(markup);
  expect(await page.locator('img, b').count()).toBe(0);
});

test('a million versions stay off the page and its thread', async () => {
  await transfer(
    'paste',
    Array.from({ length: 1e6 }, (_, row) => `${row % 20}.${Math.floor(row / 20)}.0`).join('\n'),
  );
  await page.fill('#range', '>=3.100 <9');
  expect(await textOf('#summary')).toBe('299,900 of 1,000,000 match; the highest is 8.49999.0.');
  await page.fill('#from', '999990');
  expect(await textOf('#rows tr:first-child')).toMatch(/^999,990\s+out\s+9.49999.0\s+9.49999.0 fails/);
  expect(await page.locator('*').count()).toBeLessThan(1000);
  expect([await page.inputValue('#versions'), page.workers().length]).toEqual(['', 1]);
  await shoot('million');
});

test('it fits a phone', async () => {
  await page.setViewportSize({ width: 340, height: 700 });
  await page.fill('#versions', `1.2.3\n19.0.0-canary-4f604941-20240830\n1.4.0-${'long'.repeat(40)}\n2.0.0`);
  await page.fill('#range', '~>1.2 || >=2.0.1 <=1.7.3');
  expect(await textOf('#warnings')).toContain('Ruby');
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(340);
  await shoot('phone', { fullPage: true });
});
