import { spawnSync } from 'node:child_process';
import { chromium, firefox } from 'playwright-core';
import { afterAll, expect, onTestFinished } from 'vitest';

const find = (...names) =>
  spawnSync('sh', ['-c', names.map((name) => `command -v ${name}`).join(' || ')], { encoding: 'utf8' }).stdout.trim();

// The channel makes Playwright drive an ordinary Firefox, over WebDriver BiDi, in place of its own build.
// Playwright is held at 1.58, since 1.66 sends a command that Firefox 153 to 157 lack.
const BROWSERS = {
  Chromium: [chromium, { executablePath: find('chromium') }],
  Firefox: [firefox, { executablePath: find('firefox-esr', 'firefox'), channel: 'moz-firefox' }],
};

export const BROWSER_NAMES = Object.keys(BROWSERS);
export const hasBrowser = (name) => BROWSERS[name][1].executablePath !== '';
export const hasChromium = hasBrowser('Chromium');

/** An `openPage(url, options)` for one test file. Its tests share a browser, and each page has a profile of its own. */
export function pageOpener(name = 'Chromium') {
  const [type, settings] = BROWSERS[name];
  let launched;
  afterAll(async () => (await launched)?.close());
  return async (url, options) => openPage(await (launched ??= type.launch(settings)), url, options);
}

/** A script error, or a request for anything but the page itself, fails the test. */
async function openPage(browser, url, options) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 850 }, ...options });
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('request', (request) => request.url().split('#')[0] === url.split('#')[0] || faults.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  return page;
}
