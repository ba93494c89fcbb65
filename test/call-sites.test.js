// A warning says what to look at: the direct uses of what changed that the change did not touch.
import { describe, expect, test } from 'vitest';
import { core, CORE, hub, HUB, jsHub, rubyHub } from './support/projects.js';
import { createRepo } from './support/repo.js';
import { published, push } from './support/situations.js';

const placesIn = (repo) =>
  repo
    .json(['check', '--staged'])
    .callSites.map(({ file, line, symbol, tested }) => `${file}:${line} ${symbol}${tested ? '' : ' untested'}`);

describe('Ruby', () => {
  const tax = (rate = 1, label = 'vat') =>
    `class Tax\n  def self.label = "${label}"\n  def total = rate\n  private\n  def rate = ${rate}\nend\n`;
  const bill = (first = 'Tax.new.total') => `class Bill\n  def net = ${first}\n  def gross = Tax.new.total + 1\nend\n`;
  const APP = {
    'app/services/tax.rb': tax(),
    'app/services/bill.rb': bill(),
    'app/services/quote.rb': 'class Quote\n  def title = Tax.label\n  def sum\n    Tax.new.total\n  end\nend\n',
    'app/services/report.rb': 'class Report\n  def call = Bill.new.net\nend\n',
    'app/views/bills/show.html.erb': '<h1>Bill</h1>\n<%= Tax.new.total %>\n',
    'db/migrate/1_fill.rb': 'class Fill\n  def up = Tax.new.total\nend\n',
    'spec/report_spec.rb': 'describe(Report) { it { Report.new.call } }',
  };

  test('a private method is used where its public callers are, and the untested places come first', () => {
    expect(placesIn(createRepo(APP).stage({ 'app/services/tax.rb': tax(2) }))).toEqual([
      'app/services/quote.rb:4 Tax#rate untested',
      'app/views/bills/show.html.erb:2 Tax#rate untested',
      'app/services/bill.rb:2 Tax#rate',
      'app/services/bill.rb:3 Tax#rate',
    ]);
  });

  test('each place names the symbol that it uses', () => {
    expect(placesIn(createRepo(APP).stage({ 'app/services/tax.rb': tax(2, 'gst') })).slice(0, 2)).toEqual([
      'app/services/quote.rb:2 Tax.label untested',
      'app/services/quote.rb:4 Tax#rate untested',
    ]);
  });

  test('a line that the change edits is left out, and a test that it adds counts', () => {
    const repo = createRepo(APP).stage({
      'app/services/tax.rb': tax(2),
      'app/services/bill.rb': bill('Tax.new.total.round'),
      'spec/quote_spec.rb': 'describe(Quote) { it { Quote.new.sum } }',
    });
    const places = placesIn(repo);
    expect(places).toContain('app/services/quote.rb:4 Tax#rate');
    expect(places.filter((place) => place.includes('bill.rb'))).toEqual(['app/services/bill.rb:3 Tax#rate']);
  });

  test('an edit that no code can notice has none', () => {
    expect(placesIn(createRepo(APP).stage({ 'app/services/tax.rb': `# Taxes.\n${tax()}` }))).toEqual([]);
  });
});

describe('JS/TS', () => {
  const money = (limit = 1, factor = 1) =>
    `export const LIMIT = ${limit};\nexport default function round(n: number) {\n  return n * ${factor};\n}\n`;
  const APP = {
    'src/money.ts': money(),
    'src/index.ts': "export { LIMIT as MAX, default as round } from './money';",
    'src/cart.ts': "import { MAX as most, round } from './index';\n\nexport const fits = (n) => n < most;\nround(1);\n",
    'src/bill.ts': "import up from './money';\nexport const inner = (up) => up(1);\nexport const net = () => up(2);\n",
    'src/cart.test.ts': "import { fits } from './cart';\ntest('fits', () => fits(1));",
  };

  test('a use is found under the name that a barrel and an import give it', () => {
    expect(placesIn(createRepo(APP).stage({ 'src/money.ts': money(2) }))).toEqual(['src/cart.ts:3 LIMIT']);
  });

  test('a default import is followed, and a parameter of the same name is not', () => {
    expect(placesIn(createRepo(APP).stage({ 'src/money.ts': money(1, 2) }))).toEqual([
      'src/bill.ts:3 round untested',
      'src/cart.ts:4 round',
    ]);
  });
});

describe('in the reports', () => {
  const TESTED = Object.fromEntries(
    Array.from({ length: 48 }, (_, n) => [`spec/user${n}_spec.rb`, `describe(User${n}) { it { User${n}.call } }`]),
  );
  const shownIn = (text) => text.match(/user\d+\.rb:\d+ .*/g);

  test('both hooks show five, the untested first', () => {
    const repo = published({ ...rubyHub(50), ...TESTED }).stage({ [HUB]: hub(2) });
    const shown = shownIn(repo.kaskd(['pre-commit']).stderr);
    expect(shown).toHaveLength(5);
    expect(shown.slice(0, 3)).toEqual([
      'user48.rb:3  Hub.call  no test',
      'user49.rb:3  Hub.call  no test',
      'user0.rb:3   Hub.call',
    ]);
    expect(shownIn(push(repo.commit()).stderr)).toEqual(shown);
  });

  test('--verbose and Markdown list them too', () => {
    const repo = createRepo({ ...rubyHub(50), ...TESTED }).stage({ [HUB]: hub(2) });
    expect(shownIn(repo.kaskd(['check', '--verbose']).stdout)).toHaveLength(50);
    expect(repo.kaskd(['check', '--format', 'markdown']).stdout).toContain(
      '- `app/services/user48.rb:3` uses `Hub.call` (no test)',
    );
  });

  test('a warning with three causes still fits on one screen', () => {
    const inFolders = (files) =>
      Object.fromEntries(
        ['a', 'b', 'c'].flatMap((at) => Object.entries(files).map(([file, text]) => [`${at}/${file}`, text])),
      );
    const { stderr } = createRepo(inFolders(jsHub(20)))
      .stage(inFolders({ [CORE]: core(2) }))
      .kaskd(['pre-commit']);
    expect(stderr.match(/reaches 20|user\d+\.ts:2/g)).toHaveLength(8);
    expect(stderr.split('\n').length).toBeLessThanOrEqual(24);
  });
});
