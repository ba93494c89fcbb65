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
    /Code \(1\):\n {2}app\/services\/user0.rb:3\nTests \(1\):\n {2}spec\/services\/hub_spec.rb:2$/,
  );
  expect(await ask('find_users', { target: `${CORE}#core` })).toMatch(/\n {2}src\/far.ts:3,4\n {2}src\/user0.ts:2$/);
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
  expect(await ask('find_users', { target: 'src/cart.ts#Cart#total' })).toMatch(/src\/page.ts:4$/m);
  expect(await ask('find_users', { target: 'src/bill.ts#Bill#total' })).toMatch(/src\/page.ts:3$/m);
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
  expect(await ask('find_users', { target: 'Hub' })).toContain('user0.rb:3');
});
