// `kaskd mcp`, through the SDK's own client.
import { Client } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { expect, onTestFinished, test } from 'vitest';
import { CORE, HUB, hub, jsHub, rubyHub } from './support/projects.js';
import { BIN, createRepo, ENV } from './support/repo.js';

async function connected(files) {
  const repo = createRepo(files);
  const client = new Client({ name: 'test', version: '1' });
  await client.connect(
    new StdioClientTransport({ command: process.execPath, args: [BIN, 'mcp'], cwd: repo.dir, env: ENV }),
  );
  onTestFinished(() => client.close());
  async function ask(name, input = {}) {
    const { content, isError } = await client.callTool({ name, arguments: input });
    return (isError ? 'error: ' : '') + content[0].text;
  }
  return { repo, client, ask };
}

const SPEC = { 'spec/services/hub_spec.rb': 'describe(Hub) do\n  it { Hub.call }\nend' };

test('it has four tools, all read-only', async () => {
  const { tools } = await (await connected(rubyHub(1))).client.listTools();
  expect(tools.map(({ name, annotations }) => `${name} ${annotations.readOnlyHint}`)).toEqual(
    ['check_change', 'find_users', 'affected_tests', 'why'].map((name) => `${name} true`),
  );
});

test('each answer is of the files as they are then', async () => {
  const { repo, ask } = await connected({ ...rubyHub(2), ...SPEC });
  expect(await ask('check_change')).toBe('Nothing has changed.');
  repo.write({ [HUB]: hub(2) });
  expect(await ask('check_change')).toMatch(
    /2 services affected[^]*Call sites[^]*\n {2}app\/services\/user1.rb:3 \[no test\] Hub.call/,
  );
  expect(await ask('affected_tests')).toMatch(/^1 test likely[^]*rspec .*spec\/services\/hub_spec.rb/);
  repo.write({ [HUB]: hub().replace('call', 'run') });
  expect(await ask('check_change')).toMatch(
    /^this change breaks 3 places[^]*spec\/services\/hub_spec.rb:2 Hub.call is gone \(renamed to .run\?\) \[certain\] in: it { Hub.call }/,
  );
  repo.commit().write({ '.kaskdrc.json': { thresholds: { medium: 1, high: 2 } } });
  expect(await ask('check_change', { base: 'HEAD~' })).toContain('CROSS_CUTTING');
});

test('it finds the lines that use a symbol, and says why one file reaches another', async () => {
  const barrel = {
    'src/index.ts': "export * from './core';",
    'src/far.ts': "import { core } from '.';\n\ncore();\ncore();",
  };
  const { ask } = await connected({ ...rubyHub(1), ...jsHub(1), ...SPEC, ...barrel });
  expect(await ask('find_users', { target: 'Hub.call' })).toMatch(
    /Code \(1\):\n {2}app\/services\/user0.rb:3 Hub.call\nTests \(1\):\n {2}spec\/services\/hub_spec.rb:2 it { Hub.call }$/,
  );
  expect(await ask('find_users', { target: `${CORE}#core` })).toMatch(
    /\n {2}src\/far.ts:3 core\(\);\n {2}src\/far.ts:4 core\(\);\n {2}src\/user0.ts:2 .*core/,
  );
  expect(await ask('why', { from: 'Hub', to: 'User0' })).toContain(
    'app/services/user0.rb:3 uses app/services/hub.rb (constant)',
  );
});

test("find_users leaves out the lines that call a method of the same name on another file's class", async () => {
  const { ask } = await connected({
    'src/cart.ts': 'export class Cart {\n  total() {}\n}',
    'src/bill.ts': 'export class Bill {\n  total() {}\n}',
    'src/page.ts': [
      "import { Bill } from './bill';",
      "import { Cart } from './cart';",
      'export const due = (bill: Bill) => bill.total();',
      'export const sum = (cart: Cart) => cart.total();',
    ].join('\n'),
  });
  expect(await ask('find_users', { target: 'src/cart.ts#Cart#total' })).toMatch(/Code \(1\):\n {2}src\/page.ts:4 .*$/);
  expect(await ask('find_users', { target: 'src/bill.ts#Bill#total' })).toMatch(/Code \(1\):\n {2}src\/page.ts:3 .*$/);
});

test('a long answer is cut to fit, and says how to get the rest', async () => {
  const { ask } = await connected(rubyHub(300));
  const short = await ask('find_users', { target: 'Hub' });
  const [, cut, maxTokens] = /(\d+) lines were cut.*maxTokens: (\d+)/.exec(short).map(Number);
  expect([short.length <= 3000, short.match(/user\d+\.rb/g).length + cut]).toEqual([true, 300]);
  expect((await ask('find_users', { target: 'Hub', maxTokens })).match(/user\d+\.rb/g)).toHaveLength(300);
});

test('a bad question is an error, and the server goes on', async () => {
  const { ask } = await connected(rubyHub(1));
  expect(await ask('find_users', { target: '../other.rb' })).toBe('error: ../other.rb is outside the project.');
  expect(await ask('affected_tests', { targets: [BIN] })).toMatch(/^error: .* is outside the project/);
  expect(await ask('check_change', { base: '--output=a' })).toMatch(/^error: Unknown ref/);
  expect(await ask('find_users', { target: 'Hubb' })).toMatch(/^error: .*Did you mean:\n {2}Hub/);
  expect(await ask('check_change', { target: 'Hub' })).toMatch(
    /^error: .*unknown argument "target". This tool takes: base, targets/,
  );
  expect(await ask('find_users', { target: `${HUB}:99` })).toMatch(/^error: .* has no line 99/);
  expect(await ask('find_users', { target: 'Hub' })).toContain('user0.rb:3');
});

const TAX =
  'class Tax\n  def self.gross_rate\n    net_rate + 1\n  end\n\n  def self.net_rate = 1\n  def self.fee = 2\nend\n';
const spec = (code) => `describe(Tax) do\n  it { ${code} }\nend`;
const LONG = `spec/${'a_rather_long_folder_name/'.repeat(13)}`;
const SHOP = {
  'app/services/tax.rb': TAX,
  'app/services/bill.rb': 'class Bill\n  def self.fee = Tax.gross_rate\nend',
  'app/services/quote.rb': 'class Quote\n  def call = Tax.net_rate\nend',
  [`${LONG}net_spec.rb`]: spec('Tax.net_rate'),
  'spec/fee_spec.rb': spec('Tax.fee'),
  'src/math.ts': 'export const LIMIT = 9;\nexport function clamp(n) {\n  return [n].map(() => n);\n}',
  'src/use.ts': "import { clamp, LIMIT } from './math';\nclamp(1);\nconsole.log(LIMIT);",
};

test('a target may be a bare name, a line, or a name that the work has removed', async () => {
  const { repo, ask } = await connected(SHOP);
  const users = (target) => ask('find_users', { target });
  const byName = await users('net_rate');
  expect(byName).toMatch(
    /^app\/services\/tax.rb#Tax.net_rate has 3 direct users[^]*Indirect.*\(1\):\n {2}app\/services\/bill.rb:2$/,
  );
  expect(await users('app/services/tax.rb:6')).toBe(byName);
  expect(await users('src/math.ts:3')).toMatch(/^src\/math.ts#clamp has 1 [^]*use.ts:2 clamp\(1\);$/);
  expect(await users('src/math.ts:1')).toBe(await users('LIMIT'));
  expect(await users('fee')).toMatch(/^error: "fee" has 2 definitions.*\n {2}app\/services\/bill.rb#Bill.fee\n/);

  repo.write({ 'app/services/tax.rb': `# Rates\n${TAX.replace('self.net_rate', 'self.base_rate')}` });
  expect(await users('Tax.net_rate')).toMatch(/work removes, has 3 [^]*tax.rb:4 net_rate \+ 1\n.*quote.rb:2/);
  repo.git('mv', 'src/math.ts', 'src/limits.ts');
  repo.write({ 'src/limits.ts': SHOP['src/math.ts'].replace('clamp', 'bound') });
  expect(await users('clamp')).toMatch(/work removes, has 1 [^]*use.ts:2/);
});

test('tests are found by symbol, and their command is whole', async () => {
  const { repo, ask } = await connected(SHOP);
  const answer = await ask('affected_tests', { targets: ['net_rate'] });
  expect(answer).toMatch(/use the changed code.*\n.*\nAlso likely, by file:\n {2}spec\/fee_spec.rb\n/);
  expect(answer.split('\n').find((line) => line.includes('rspec'))).toBe(`  rspec ${LONG}net_spec.rb`);
  repo.write({ 'app/services/tax.rb': TAX.replace('= 2', '= 3') });
  expect(await ask('check_change')).toMatch(/^Nothing is broken\.\n/);
});

test("find_users leaves out other classes' calls of a class method that they inherit", async () => {
  const job = (name) => `class ${name} < ApplicationJob\n  def perform = 1\nend`;
  const { ask } = await connected({
    'app/jobs/bill_job.rb': job('BillJob'),
    'app/jobs/mail_job.rb': job('MailJob'),
    'app/services/night.rb':
      'class Night\n  def call\n    BillJob.perform_later\n    MailJob.perform_later\n  end\nend',
    'src/cart.ts': 'export class Cart { static create() {} }',
    'src/base.ts': 'export class Base { static create() {} }\nexport class Bill extends Base {}',
    'src/page.ts': "import { Bill } from './base';\nimport { Cart } from './cart';\nBill.create();\nCart.create();",
  });
  expect(await ask('find_users', { target: 'BillJob#perform' })).toMatch(/\(1\):\n.*night.rb:3 BillJob.perform_later$/);
  expect(await ask('find_users', { target: 'Cart.create' })).toMatch(/\(1\):\n.*page.ts:4 Cart.create\(\);$/);
});

test('a syntax error is answered as such, and with no count', async () => {
  const { repo, ask } = await connected(jsHub(60));
  repo.write({ [CORE]: 'export function core( {' });
  expect(await ask('check_change')).toMatch(
    /^this change breaks 1 place:\n {2}src\/core.ts:1 .*\nWhat the change reaches is not known.*$/,
  );
  expect(await ask('find_users', { target: 'core' })).toContain('whose file does not parse now, has 60 direct users');
});

test('a JS config is read again for each call, and what it prints stays out of stdout', async () => {
  const config = (critical) =>
    `console.log('hello');\nexport default { thresholds: { medium: 1, high: 2, critical: ${critical} } };`;
  const { repo, ask } = await connected({ ...rubyHub(3), 'kaskd.config.mjs': config(70) });
  repo.write({ [HUB]: hub(2) });
  expect(await ask('check_change')).toContain('blocks at 70');
  repo.write({ 'kaskd.config.mjs': '{' });
  expect(await ask('check_change')).toMatch(/^error: .*could not be loaded/);
  repo.write({ 'kaskd.config.mjs': config(80) });
  const answers = await Promise.all([ask('check_change'), ask('check_change', { targets: ['Hub'] })]);
  expect(answers).toEqual([expect.stringContaining('blocks at 80'), expect.stringContaining('blocks at 80')]);
  const { stdout, stderr } = repo.kaskd(['check', '--format', 'json']);
  expect([JSON.parse(stdout).blocksAt, stderr]).toEqual([80, expect.stringContaining('hello')]);
});
