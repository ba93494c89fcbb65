// The commit is broken, but the work tree is not.
import { expect, test } from 'vitest';
import { createRepo } from '../support/repo.js';
import { commit, SILENT } from '../support/situations.js';

const quote = (body) => ({ 'app/services/quote.rb': `class Quote\n  def call = ${body}\nend\n` });
const tax = (name) => ({ 'app/services/tax.rb': `class Tax\n  def self.${name} = 20\nend\n` });
const DISCOUNT = { 'app/services/loyalty_discount.rb': 'class LoyaltyDiscount\n  def self.for = 1\nend\n' };
const staged = (repo) => repo.json(['check', '--staged']).broken.map(({ file, mendedBy }) => [file, mendedBy]);

test('each place names the unstaged file that mends it, among many that do not, and git is not written to', () => {
  const bill = (name) => ({ 'app/services/bill.rb': `class Bill\n  def call = Tax.${name}\nend\n` });
  const repo = createRepo({ ...tax('rate'), ...quote('Tax.rate'), ...bill('rate') }).hook();
  const scratch = Array.from({ length: 300 }, (_, n) => [`app/a${n}.rb`, `class A${n}\nend\n`]);
  repo.stage(tax('percent')).write({ ...quote('Tax.percent'), ...Object.fromEntries(scratch) });
  const state = () => [repo.read('.git/index'), repo.git('count-objects')];
  const before = state();
  expect(staged(repo)).toEqual([
    ['app/services/bill.rb', undefined],
    ['app/services/quote.rb', 'app/services/quote.rb'],
  ]);
  expect(state()).toEqual(before);
  expect(commit(repo).stderr).toContain('git add app/services/quote.rb');
});

test('a file is found by what it defines, whatever its name, unless it does not parse', () => {
  const repo = createRepo({ ...tax('rate'), ...quote('Tax.rate') }).stage(tax('percent'));
  repo.write({ 'app/a.rb': 'class A; end', 'app/patch.rb': 'class Tax\n  def self.rate = 1\nend\n', 'app/z.rb': '' });
  repo.write({ 'app/services/quote.rb': 'class Quote\n  def call = (\n' });
  expect(staged(repo)).toEqual([['app/services/quote.rb', 'app/patch.rb']]);
});

test('JS: an untracked module, and an export that is not staged', () => {
  const repo = createRepo({ 'src/tax.js': 'export const a = 1;\n' });
  repo.stage({ 'src/one.js': "export * from './cart';\n", 'src/two.js': "import { b } from './tax.js';\nb();\n" });
  repo.write({ 'src/cart/index.js': 'export const c = 1;\n', 'src/tax.js': 'export const b = () => 1;\n' });
  expect(staged(repo).toSorted()).toEqual([
    ['src/one.js', 'src/cart/index.js'],
    ['src/two.js', 'src/tax.js'],
  ]);
});

test("a constant that might be a gem's is reported if an untracked file defines it, and does not block", () => {
  const repo = createRepo({ ...quote(1), '.kaskdrc.json': { preCommit: { broken: 'block' } } }).hook();
  repo.stage(quote('LoyaltyDiscount.for')).write(DISCOUNT);
  expect(commit(repo)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('git add app/services/loyalty_discount.rb'),
  });
  // The fault is now an old one.
  repo.write(quote('LoyaltyDiscount.for + 1'));
  expect(commit(repo, ['-a'])).toMatchObject(SILENT);
});

test('an ignored file is not named', () => {
  const repo = createRepo({ ...quote(1), '.gitignore': 'loyalty_discount.rb\n' }).hook();
  expect(commit(repo.stage({ ...quote('LoyaltyDiscount.for'), ...DISCOUNT }))).toMatchObject(SILENT);
});
