import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { hasChromium, pageOpener } from './support/browser.js';
import { writeScripts } from './support/hooks.js';
import { CORE, HUB, hub, jsHub, rubyHub } from './support/projects.js';
import { at, createRepo, fixtureRepo, temporaryFolder } from './support/repo.js';

const openPage = pageOpener();

/** The page that a command saves. A script error or a request fails the test. */
async function report(repo, args, options) {
  const path = join(temporaryFolder(), 'report.html');
  repo.kaskd([...args, '--output', path]);
  return openPage(pathToFileURL(path).href, options);
}
const rounding = (options) => report(fixtureRepo('rails-app'), ['check', 'Pricing::RoundingService'], options);
const labels = (page) =>
  page.locator('.spoke:not(.centre)').evaluateAll((all) => all.map((each) => each.getAttribute('aria-label')));
const choose = (page, text) => page.locator('.spoke .label', { hasText: text }).first().click();

describe.skipIf(!hasChromium)('the page', () => {
  test('starts folded by pack, with the verdict and the tests', async () => {
    const page = await rounding();
    expect(await page.innerText('#verdict')).toMatch(/critical · 57 services/);
    expect(await labels(page)).toContainEqual(expect.stringMatching(/^packs\/billing, a group of/));
    expect(await page.textContent('#tests')).toContain('rounding_service_spec.rb');
  });

  test('explains a node, centres on it, and goes back and forward', async () => {
    const page = await rounding();
    await choose(page, 'packs/billing');
    await choose(page, 'Billing::TaxService');
    expect(await page.innerText('#details')).toMatch(
      /tax_service\.rb[^]*RoundingService[^]*tax_service\.rb:\d+ \(constant\)/,
    );
    await page.click('text=Centre on this');
    const title = () => page.innerText('#stage-title');
    expect(await title()).toBe('Billing::TaxService: 26 services affected');
    await page.goBack();
    await expect.poll(title).toBe('57 services affected');
    expect(await page.innerText('#trail')).toContain('packs/billing');
    await page.goForward();
    await expect.poll(title).toMatch(/^Billing::TaxService/);
  });

  test('filters by depth, pack and name, in the table too', async () => {
    const { affected } = fixtureRepo('rails-app').json(['check', 'Pricing::RoundingService']);
    const page = await rounding();
    await page.click('#show-table');
    const rows = async () => Number(/(\d+) of/.exec(await page.innerText('#trail'))[1]);
    await page.fill('#depth', '2');
    const near = affected.filter(({ depth }) => depth <= 2);
    expect(await rows()).toBe(near.length);
    await page.selectOption('#pack', 'packs/billing');
    expect(await rows()).toBe(near.filter(({ file }) => file.startsWith('packs/billing/')).length);
    await page.fill('#filter', 'taxservice');
    expect(await page.locator('tbody td:first-child button').allInnerTexts()).toEqual(['Billing::TaxService']);
  });

  test('works by keyboard, and follows the colour scheme', async () => {
    const page = await rounding({ colorScheme: 'dark' });
    const paper = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    const dark = await paper();
    await page.press('#theme', 'Enter');
    expect([dark, await paper()]).toEqual(['rgb(17, 21, 27)', 'rgb(255, 255, 255)']);
    await page.focus('#show-table');
    for (const key of ['Tab', 'ArrowDown', 'Enter', 'Enter']) await page.keyboard.press(key);
    expect(await page.innerText('#details')).toMatch(/why it is affected/i);
    for (const key of ['Escape', 'Escape', '/']) await page.keyboard.press(key);
    expect([await page.innerText('#trail'), await page.evaluate(() => document.activeElement.id)]).toEqual([
      'All · 57 of 57 shown',
      'search',
    ]);
  });

  test('keeps a large flat radius readable', async () => {
    const page = await report(createRepo(rubyHub(900)), ['blast', 'Hub']);
    expect((await labels(page)).length).toBeLessThanOrEqual(32);
    await page.locator('.spoke .label').nth(1).click();
    expect((await labels(page)).every((label) => label.endsWith('depth 1'))).toBe(true);
  });

  test('draws only the links of the group that is pointed at or focused', async () => {
    const page = await rounding();
    const links = () => page.locator('.edge').count();
    expect(await links()).toBe(0);
    await page.locator('.spoke .label', { hasText: 'packs/billing' }).hover();
    const ofBilling = await links();
    expect(ofBilling).toBeGreaterThan(0);
    await page.hover('h1');
    expect(await links()).toBe(0);
    await page.focus('.spoke[aria-label^="packs/billing"]');
    expect(await links()).toBe(ofBilling);
    await page.keyboard.press('Enter');
    expect(await links()).toBe((await labels(page)).length);
  });

  test('lists tests beside the picture, and draws one only if other code is reached through it', async () => {
    const repo = createRepo({
      ...jsHub(1),
      'src/core.test.ts': "import './core';",
      'src/shared.test.ts': "import './core';",
      'src/demo.ts': "import './shared.test';",
    });
    const page = await report(repo, ['blast', CORE]);
    expect(await labels(page)).toEqual([
      'src/shared.test.ts, depth 1',
      'src/demo.ts, depth 2',
      'src/user0.ts, depth 1',
    ]);
    expect(await page.innerText('#stage-remarks')).toContain('The count includes 1 test file');
    expect(await page.innerText('#tests')).toContain('src/core.test.ts');
  });

  test('shows broken callers, entry points and owners', async () => {
    const repo = createRepo({
      ...rubyHub(2),
      'app/jobs/sync_job.rb': 'class SyncJob < ApplicationJob\n  def perform\n    User0.call\n  end\nend\n',
      CODEOWNERS: '* @acme/core\nuser1.rb <i>ada</i>@example.com\n',
    });
    const page = await report(repo.write({ [HUB]: hub().replace('call', 'run') }), ['check']);
    expect(await page.innerText('#broken')).toMatch(
      /^This change breaks 2 places[^]*Hub\.call is gone[^]*user0\.rb:3\s+Hub\.call/,
    );
    expect(await page.innerText('#entry-job')).toMatch(/1 job\s+SyncJob[^]*app\/jobs\/sync_job\.rb/);
    expect(await page.locator('#owners li').allInnerTexts()).toEqual([
      '<i>ada</i>@example.com 1 file',
      '@acme/core 1 file',
    ]);
  });

  test('shows names and descriptions as text', async () => {
    const attack = '</script><img src=x onerror=alert(1)>';
    const repo = createRepo({ [HUB]: `# ${attack}\n${hub()}`, 'app/services/<img src=x>.rb': 'Hub.call' });
    const page = await report(repo, ['graph']);
    await page.click('.centre .label');
    expect(await page.innerText('#details')).toContain(attack);
    expect([await labels(page), await page.locator('img').count()]).toEqual([
      ['app/services/<img src=x>.rb, depth 1'],
      0,
    ]);
  });

  test('says so when nothing has changed', async () => {
    expect(await (await report(createRepo(rubyHub(1)), ['check'])).innerText('#reach')).toContain(
      'Nothing has changed',
    );
  });
});

test('--open hands the saved page to the browser', async () => {
  const tools = writeScripts(at(temporaryFolder()), {
    browser: '#!/bin/sh\nhead -c 15 "$1" > "$0.log"; rm -r "${1%/*}"\n',
  });
  expect(
    createRepo(rubyHub(1)).kaskd(['blast', 'Hub', '--open'], { env: { BROWSER: join(tools.dir, 'browser') } }).status,
  ).toBe(0);
  await expect.poll(() => tools.read('browser.log'), { timeout: 10_000 }).toBe('<!doctype html>');
});
