// The page says what the commands say, in each browser.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { BROWSER_NAMES, hasBrowser, pageOpener } from './support/browser.js';
import { reportFixture, TAX } from './support/report-fixture.js';
import { at, temporaryFolder } from './support/repo.js';

const PHONE = { viewport: { width: 390, height: 800 } };
const placeOf = ({ file, line }) => `${file}:${line}`;
const textsOf = (page, selector) => page.locator(selector).allTextContents();

/** Opens every folded list, and shows the rest of every list that is cut. */
const showAll = (page) =>
  page.evaluate(() => {
    for (const each of document.querySelectorAll('details')) each.open = true;
    for (let more; (more = document.querySelector('.more'));) more.click();
  });

const isInView = (page, selector) =>
  page
    .locator(selector)
    .first()
    .evaluate((each) => {
      const { top, bottom, left, right } = each.getBoundingClientRect();
      return top >= 0 && bottom <= innerHeight && left >= 0 && right <= innerWidth && bottom > top;
    });

async function find(page, query) {
  await page.fill('#search', query);
  await page.press('#search', 'Enter');
}

describe.each(BROWSER_NAMES)('%s', (browser) => {
  const openPage = pageOpener(browser);
  function open(name, options) {
    const { dir } = at(temporaryFolder()).write({ 'report.html': reportFixture().html[name] });
    return openPage(pathToFileURL(join(dir, 'report.html')).href, options);
  }

  test.skipIf(!hasBrowser(browser))('the findings, causes, lists and tests are those of the commands', async () => {
    const [page, { verdict, tests, lineOf }] = [await open('check'), reportFixture()];
    const sections = await page.locator('section:not(:empty)').evaluateAll((all) => all.map(({ id }) => id));
    expect(sections).toEqual(['broken', 'hazards', 'reach', 'tests', 'stage']);
    expect(await textsOf(page, '#verdict .chip')).toEqual([
      `this change breaks ${verdict.broken.length} places and 1 place in tests that it does not touch`,
      '1 hazard for the deployment',
      expect.stringContaining(`${verdict.count} ${verdict.unit}s affected`),
    ]);
    expect(await textsOf(page, '#broken-code .more')).toEqual(['Show all 33']);
    await showAll(page);
    expect(await textsOf(page, '#broken-code .place')).toEqual(verdict.broken.map(placeOf));
    expect(await textsOf(page, '#broken-code code')).toEqual(verdict.broken.map(({ source }) => source));
    expect(await textsOf(page, '#broken-tests .place')).toEqual(['spec/services/tax_spec.rb:2']);
    const [hazard] = verdict.hazards;
    expect(await textsOf(page, '#hazards :is(.place, code, p)')).toEqual([
      placeOf(hazard),
      'class SweepJob < ApplicationJob',
      hazard.reason,
      hazard.remedy,
    ]);
    expect(verdict.causes).toHaveLength(3);
    expect(await textsOf(page, '#causes > ul > li > p')).toEqual(
      verdict.causes.flatMap(({ file, count, symbol }) => [
        expect.stringContaining(`${file} reaches ${count}`),
        expect.stringContaining(`changed: ${symbol.name}`),
      ]),
    );
    expect(await textsOf(page, '#call-sites .place')).toEqual(verdict.callSites.map(placeOf));
    expect(await textsOf(page, '#call-sites code')).toEqual(
      verdict.callSites.map(({ file, line }) => lineOf(file, line)),
    );
    expect(await textsOf(page, '[id^=entry-] .path')).toEqual(verdict.entryPoints.map(({ file }) => file));
    expect(await textsOf(page, '#owners li')).toEqual([`@acme/core ${verdict.owners[0].count} files`]);
    const likely = tests.filter(({ tier }) => tier === 'likely').map(({ path }) => path);
    expect(likely.length).toBeGreaterThan(30);
    expect(await textsOf(page, '#likely li')).toEqual(likely);
    const [own, byRunners] = await textsOf(page, '.command code');
    expect([own, byRunners.includes('rspec spec/')]).toEqual(['kaskd tests --run --likely', true]);
    await page.locator('.command button').first().click();
    expect(await page.evaluate(() => String(getSelection()))).toBe(own);
  });

  test.skipIf(!hasBrowser(browser))('a chain is that of `why`, each step with the line that makes it', async () => {
    const [page, { chains, lineOf }] = [await open('check'), reportFixture()];
    for (const [file, steps] of chains) {
      await find(page, file);
      expect(await textsOf(page, '.chain .place')).toEqual(steps.map(placeOf));
      expect(await textsOf(page, '.chain code')).toEqual(steps.map((step) => lineOf(step.file, step.line)));
    }
    expect(chains.map(([, steps]) => steps.map(({ file, line }) => lineOf(file, line)))).toEqual([
      ['def self.call = Tax.gross_rate', 'def self.call = Step3.call'],
      ['def self.call = Fee.amount'],
      ["export * from './math';", "import { one, two } from '.';"],
    ]);
  });

  test.skipIf(!hasBrowser(browser)).each(['graph', 'blast'])(
    'centring on the page of %s gives `blast --depth all`',
    async (name) => {
      const page = await open(name);
      await page.click('#show-table');
      for (const { targets, entries, unit } of reportFixture().blasts.slice(0, name === 'graph' ? Infinity : 3)) {
        await find(page, targets[0].file);
        await page.click('text=Centre on this');
        await showAll(page);
        expect(await page.textContent('#stage-title')).toMatch(`${targets[0].name}: ${entries.length} ${unit}`);
        const rows = await page
          .locator('tbody tr')
          .evaluateAll((all) =>
            all.map(
              ({ cells }) => `${cells[0].firstChild.textContent} ${cells[1].textContent} ${cells[3].textContent}`,
            ),
          );
        expect(rows.toSorted()).toEqual(entries.map((each) => `${each.name} ${each.depth} ${each.via}`).toSorted());
      }
    },
  );

  test.skipIf(!hasBrowser(browser))('a change that breaks only views is not green, and lists them', async () => {
    const [page, { inViews }] = [await open('views'), reportFixture()];
    expect(inViews.count).toBe(0);
    expect(await textsOf(page, '.chip.critical')).toEqual([expect.stringContaining('breaks 33 places')]);
    expect(await page.locator('.chip.low').count()).toBe(0);
    await showAll(page);
    expect(await textsOf(page, '#uncounted li')).toEqual(inViews.uncounted.map(({ file }) => file));
    expect(await page.textContent('#stage-remarks')).toContain('33 direct dependents');
  });

  test.skipIf(!hasBrowser(browser))('the search, the panel and the address keep the place', async () => {
    const page = await open('check');
    await page.fill('#search', 'tax');
    expect(await textsOf(page, '#found li')).toEqual([`Tax ${TAX} changed`, 'spec/services/tax_spec.rb broken']);
    await page.fill('#search', '');
    await page.click('#show-table');
    await page.click('#table .more');
    const last = page.locator('tbody tr').last().locator('button').first();
    const name = await last.textContent();
    await last.click();
    expect([await isInView(page, '#details h2'), await page.evaluate(() => scrollY > 500)]).toEqual([true, true]);
    const fits = (table) =>
      table.scrollWidth <= table.clientWidth && document.documentElement.scrollWidth <= innerWidth;
    expect(await page.locator('#table').evaluate(fits)).toBe(true);

    const place = (some) => Promise.all([some.textContent('#details h2'), some.isVisible('table')]);
    const url = await page.evaluate(() => location.href);
    await page.click('text=Centre on this');
    await page.evaluate(() => history.back());
    await expect.poll(() => page.isVisible('#details')).toBe(true);
    expect(await place(page)).toEqual([name, true]);
    await page.reload();
    expect(await place(page)).toEqual([name, true]);
    expect(await place(await openPage(url))).toEqual([name, true]);
  });

  test.skipIf(!hasBrowser(browser))('on a phone and by keyboard, the broken places come first', async () => {
    const page = await open('check', PHONE);
    expect(await isInView(page, '#broken .place')).toBe(true);
    for (const key of ['Tab', 'Enter', 'Tab', 'Enter']) await page.keyboard.press(key);
    expect([await page.textContent('#details .place'), await isInView(page, '#details h2')]).toEqual([
      placeOf(reportFixture().verdict.broken[0]),
      true,
    ]);
    await page.keyboard.press('Escape');
    expect(await page.evaluate(() => document.activeElement.closest('section').id)).toBe('broken');

    await showAll(page);
    const lines = await page
      .locator('main .place .whole')
      .evaluateAll((all) => all.map((each) => each.getClientRects().length));
    expect([new Set(lines), await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth)]).toEqual([
      new Set([1]),
      true,
    ]);
    await page.click('#show-picture');
    const size = (label) => parseFloat(getComputedStyle(label).fontSize) * label.getScreenCTM().a;
    expect(await page.locator('.label').first().evaluate(size)).toBeGreaterThan(11);
    await page.hover('.centre circle');
    const top = await page.evaluate(() => scrollY);
    await page.mouse.wheel(0, -200);
    await expect.poll(() => page.evaluate(() => scrollY), { timeout: 10_000 }).toBeLessThan(top);
  });
});
