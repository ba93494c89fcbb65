// A wide change in both languages, its pages, and what the commands say about it.
import { createRepo } from './repo.js';

const times = (count, each) => Object.fromEntries(Array.from({ length: count }, (_, n) => each(n)));
const service = (name, body) => `class ${name}\n${body}\nend\n`;
const FOLDER = 'app/services/billing_and_invoicing_of_subscriptions';

export const TAX = 'app/services/tax.rb';
const FILES = {
  CODEOWNERS: '* @acme/core\n',
  [TAX]: service('Tax', '  def self.unchanged = 0\n  def self.gross_rate = 1\n  def self.old_rate = 2'),
  'app/services/fee.rb': service('Fee', '  def self.amount = 1'),
  'app/jobs/sweep_job.rb': 'class SweepJob < ApplicationJob\n  def perform = 1\nend\n',
  'app/jobs/bill_job.rb': 'class BillJob < ApplicationJob\n  def perform = Step0.call\nend\n',
  'app/services/night.rb': service('Night', '  def call = SweepJob.perform_later'),
  // The first reference to Tax is not the one that the change reaches.
  ...times(35, (n) => [
    `${FOLDER}/step_with_a_long_name_${n}.rb`,
    service(`Step${n}`, '  def self.other = Tax.unchanged\n  def self.call = Tax.gross_rate'),
  ]),
  ...times(12, (n) => [`app/services/far${n}.rb`, service(`Far${n}`, `  def self.call = Step${n}.call`)]),
  ...times(4, (n) => [`app/services/pay${n}.rb`, service(`Pay${n}`, '  def self.call = Fee.amount')]),
  // These depend on a step, but not on anything that changes.
  ...times(5, (n) => [`app/services/side${n}.rb`, service(`Side${n}`, '  def self.call = Step0.other')]),
  'app/models/ledger.rb': service('Ledger', '  def total = Step0.other'),
  'app/services/audit.rb': service('Audit', '  def call = Ledger.new.total'),
  ...times(33, (n) => [`app/views/bills/_row${n}.html.erb`, '<p>\n<%= Tax.old_rate %></p>\n']),
  ...times(32, (n) => [`spec/services/step${n}_spec.rb`, `describe(Step${n}) { it { Step${n}.call } }`]),
  'spec/services/tax_spec.rb': 'describe(Tax) do\n  it { Tax.old_rate }\nend\n',
  'src/math.ts': 'export const one = () => 1;\nexport const two = () => 2;\n',
  'src/index.ts': "export * from './math';\n",
  'src/cart.ts': "import { one, two } from '.';\none();\nexport const total = () => two();\n",
  'src/cart.test.ts': "import './cart';\n",
  ...times(6, (n) => [
    `src/level${n}.ts`,
    `import { total } from './${n ? `level${n - 1}` : 'cart'}';\nexport { total };\n`,
  ]),
};

const REMOVAL = { [TAX]: FILES[TAX].replace('\n  def self.old_rate = 2', '') };
const CHANGE = {
  [TAX]: REMOVAL[TAX].replace('= 1', '= 3'),
  'app/services/fee.rb': FILES['app/services/fee.rb'].replace('1', '2'),
  'app/jobs/sweep_job.rb': null,
  'app/services/night.rb': service('Night', '  def call = 1'),
  'src/math.ts': FILES['src/math.ts'].replace('2', '3'),
};

/** Each affected file, with the changed symbol that reaches it. */
const CHAINS = {
  'app/services/far3.rb': 'Tax.gross_rate',
  'app/services/pay1.rb': 'Fee.amount',
  'src/cart.ts': 'src/math.ts#two',
};
const CENTRES = [TAX, `${FOLDER}/step_with_a_long_name_0.rb`, 'app/models/ledger.rb', 'src/math.ts'];

let built;

/** `html` has the text of each page. It is built once, within the first test that asks. */
export function reportFixture() {
  if (built) return built;
  const repo = createRepo(FILES);
  const pageOf = (...words) => repo.kaskd([...words, '--format', 'html']).stdout;
  const inViews = { page: (repo.write(REMOVAL), pageOf('check')), verdict: repo.json(['check']) };
  repo.write(CHANGE);
  return (built = {
    html: {
      views: inViews.page,
      check: pageOf('check'),
      graph: pageOf('graph'),
      blast: pageOf('blast', TAX, '--depth', '1'),
    },
    inViews: inViews.verdict,
    verdict: repo.json(['check']),
    tests: repo.json(['tests']).tests,
    chains: Object.entries(CHAINS).map(([file, symbol]) => [file, repo.json(['why', symbol, file]).steps]),
    blasts: CENTRES.map((file) => repo.json(['blast', file, '--depth', 'all'])),
    lineOf: (file, line) => ({ ...FILES, ...CHANGE })[file].split('\n')[line - 1].trim(),
  });
}
