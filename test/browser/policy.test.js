import { afterAll, beforeAll, expect, test } from 'vitest';
import { launchChromium } from '../support/browsers.js';
import { bundle } from '../support/bundle.js';

let browser;

beforeAll(async () => {
  browser = await launchChromium();
});

afterAll(() => browser?.close());

/** What the library answers or throws on the main thread of a page with this `script-src`. */
async function outcomesUnder(sources) {
  const script = await bundle(`
    import { filter, satisfies } from 'semsieve';
    globalThis.outcomes = [() => satisfies('1.2.3', '^1'), () => filter(['1.2.3'], '^1')].map((ask) => {
      try {
        return ask();
      } catch (error) {
        return error.message;
      }
    });`);
  const page = await browser.newPage();
  const policy = `<meta http-equiv="Content-Security-Policy" content="script-src ${sources}">`;
  await page.setContent(`${policy}<script>${script}</script>`);
  return page.evaluate(() => globalThis.outcomes);
}

test('a Content Security Policy that forbids WebAssembly is named as the cause', async () => {
  const advice = expect.stringContaining("add 'wasm-unsafe-eval' to its script-src");
  expect(await outcomesUnder("'unsafe-inline'")).toEqual([advice, advice]);
});

test('following that advice is enough', async () => {
  expect(await outcomesUnder("'unsafe-inline' 'wasm-unsafe-eval'")).toEqual([true, ['1.2.3']]);
});
