import { expect, test } from 'vitest';
import { PAYROLL } from './support/payroll.js';
import { createRepo, fixtureRepo } from './support/repo.js';

test('blast prints a tree, and a cycle is safe', () => {
  expect(createRepo(PAYROLL).kaskd(['blast', 'My::Payroll']).stdout).toBe(`kaskd  3 services affected, to depth 2

My::Payroll  app/services/my/payroll.rb
├── My::Audit  depth 1  app/services/my/audit.rb  uses My::Payroll
└── My::Invoice  depth 1  app/services/my/invoice.rb  uses My::Payroll
    └── My::Report  depth 2  app/services/my/report.rb  uses My::Invoice
`);
});

test('--depth limits it, and --all follows every file', () => {
  const repo = createRepo(PAYROLL);
  const names = (...flags) => repo.json(['blast', 'Payroll', ...flags]).entries.map(({ name }) => name);
  expect(names('--depth', '1')).toEqual(['My::Audit', 'My::Invoice']);
  expect(names('--depth', 'all', '--all')).toEqual(
    expect.arrayContaining(['PayJob', 'Mail', 'spec/services/my/invoice_spec.rb']),
  );
  expect(repo.kaskd(['blast', 'Payroll', '--depth', 'x']).status).toBe(2);
});

test('an unknown name gets the closest, and an ambiguous one its candidates', () => {
  const repo = createRepo(PAYROLL);
  expect(repo.kaskd(['blast', 'My::Payrol'])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/Did you mean:\n {2}My::Payroll/),
  });
  expect(repo.kaskd(['blast', 'Report'])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/ambiguous[^]*My::Report[^]*Other::Report/),
  });
});

test('why gives the chain with file and line', () => {
  const repo = createRepo(PAYROLL);
  expect(repo.kaskd(['why', 'My::Payroll', 'My::Report']).stdout).toBe(`My::Payroll  app/services/my/payroll.rb
└── My::Invoice  app/services/my/invoice.rb:3  (constant)
    └── My::Report  app/services/my/report.rb:1  (constant)
`);
  expect(repo.json(['why', 'Mail', 'PayJob'])).toMatchObject({ reaches: false, reachesInReverse: true, steps: [] });
});

test('why follows a spec helper to a test that does not name it', () => {
  const repo = createRepo({
    'app/services/seed.rb': 'class Seed; end',
    'app/services/other.rb': 'class Other; end',
    'spec/spec_helper.rb': 'Seed.new',
    'spec/plain_spec.rb': 'describe(1) {}',
  });
  expect(repo.json(['why', 'Seed', 'spec/plain_spec.rb']).steps).toMatchObject([
    { file: 'spec/spec_helper.rb', kind: 'constant' },
    { file: 'spec/plain_spec.rb', kind: 'setup', uses: 'spec/spec_helper.rb' },
  ]);
  expect(repo.json(['why', 'Other', 'spec/plain_spec.rb']).reaches).toBe(false);
});

test('hot ranks files by their dependents outside the tests', () => {
  expect(createRepo(PAYROLL).json(['hot', '--limit', '1']).hotFiles).toEqual([
    { name: 'My::Payroll', file: 'app/services/my/payroll.rb', importers: 3 },
  ]);
});

test('blast names what it counts', () => {
  const repo = fixtureRepo('rails-app');
  expect(repo.kaskd(['blast', 'Billing::TaxService']).stdout).toContain('26 services affected');
  expect(repo.kaskd(['blast', 'Billing::TaxService', '--all']).stdout).toMatch(/\d files affected/);
});
