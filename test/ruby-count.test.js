import { expect, test } from 'vitest';
import { createRepo } from './support/repo.js';

const names = (entries) => entries.map(({ name, depth }) => `${name} ${depth}`);

test('a concern resolves to the services that use a class which mixes it in', () => {
  const repo = createRepo({
    'app/models/concerns/taxed.rb': 'module Taxed; def tax = 1; end',
    'app/models/order.rb': 'class Order; include Taxed; end',
    'app/models/refund.rb': 'class Refund < Order; end',
    'app/models/report.rb': 'class Report; def x = Order.all; end',
    'app/services/pay.rb': 'class Pay; def call = Refund.first; end',
    'app/services/checkout.rb': 'class Checkout; def call = Pay.new; end',
    'app/services/export.rb': 'class Export; def call = Report.new; end',
  });
  const { affected, uncounted } = repo.json(['check', 'Taxed']);
  expect(names(affected)).toEqual(['Pay 1', 'Checkout 2']);
  expect(names(uncounted)).toEqual(['Order 1']);
});

test('many dependents that are no services get one line from check, and do not stop a commit', () => {
  const jobs = Array.from({ length: 60 }, (_, n) => [`app/jobs/j${n}.rb`, `class J${n}; def x = Order.total; end`]);
  const order = (n) => ({ 'app/models/order.rb': `class Order; def self.total = ${n}; end` });
  const repo = createRepo({ ...Object.fromEntries(jobs), ...order(1), 'app/services/a.rb': 'class A; end' }).stage(
    order(2),
  );
  expect(repo.kaskd(['check']).stdout).toMatch(/\n {2}60 files .* Order .*\n/);
  expect(repo.kaskd(['pre-commit'])).toMatchObject({
    status: 0,
    stderr: '',
  });
});

test('with no services, every Ruby source file counts and the report says so', () => {
  const repo = createRepo({ 'lib/a.rb': 'class A; end', 'lib/b.rb': 'class B < A; end', 'lib/c.rb': 'C = B.new' });
  expect(repo.json(['check', 'A']).count).toBe(2);
  expect(repo.kaskd(['check', 'A']).stdout).toContain('No file matches serviceGlobs');
});
