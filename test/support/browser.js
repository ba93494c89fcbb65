import { spawnSync } from 'node:child_process';
import { chromium } from 'playwright-core';
import { afterAll, expect, onTestFinished } from 'vitest';

const executablePath = spawnSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).stdout.trim();
export const hasChromium = executablePath !== '';

/** An `openPage(url, options)` for one test file. Its tests share a browser, and each page has a profile of its own. */
export function pageOpener() {
  let launched;
  afterAll(async () => (await launched)?.close());
  return async (url, options) => openPage(await (launched ??= chromium.launch({ executablePath })), url, options);
}

/** A script error, or a request for anything but the page itself, fails the test. */
async function openPage(browser, url, options) {
  const page = await browser.newPage({ viewport: { width: 1400, height: 850 }, ...options });
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('request', (request) => request.url() === url || faults.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  return page;
}
