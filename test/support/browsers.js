import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import puppeteer from 'puppeteer-core';

/** The program that the variable names, or else the first on PATH. */
function findProgram(variable, names) {
  const path =
    process.env[variable] ??
    process.env.PATH.split(delimiter)
      .flatMap((folder) => names.map((name) => join(folder, name)))
      .find(existsSync);
  if (!path) throw new Error(`no ${names[0]} on PATH; install it, or name it in ${variable}`);
  return path;
}

const findChromium = () => findProgram('CHROMIUM', ['chromium', 'chromium-browser', 'google-chrome']);
const CHROMIUM_FLAGS = ['--disable-gpu', '--disable-quic'];

export const launchChromium = () => chromium.launch({ executablePath: findChromium(), args: CHROMIUM_FLAGS });

/** Playwright cannot drive Firefox's long-term release, and Puppeteer can. `browser` is `chrome` or `firefox`. */
export function launchStock(browser) {
  return browser === 'firefox'
    ? puppeteer.launch({ browser, executablePath: findProgram('FIREFOX', ['firefox', 'firefox-esr']) })
    : puppeteer.launch({ executablePath: findChromium(), args: [...CHROMIUM_FLAGS, '--no-sandbox'] });
}

export async function servePlayground() {
  const server = spawn(process.execPath, ['examples/playground/serve.js', '--port', '0'], {
    stdio: ['pipe', 'pipe', 'ignore'],
  });
  return { url: String((await once(server.stdout, 'data'))[0]).trim(), stop: () => server.kill() };
}
