import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { addAgent, AGENT_NAMES } from '../../src/install/agents.js';
import { at, temporaryFolder } from '../support/repo.js';

const START = ['npx', '--no', 'kaskd'];
const OURS = { hooks: [{ type: 'command', command: 'npx --no kaskd agent-hook || exit 0' }] };

test.each(AGENT_NAMES)('%s: a second run changes nothing', (name) => {
  const root = temporaryFolder();
  const changes = () => new Set(addAgent(name, root, START).map(({ isChanged }) => isChanged));
  expect([changes(), changes()]).toEqual([new Set([true]), new Set([false])]);
});

test('what is in the settings stays', () => {
  const theirs = { hooks: [{ type: 'command', command: 'say done' }] };
  const project = at(temporaryFolder()).write({
    '.claude/settings.json': { model: 'é', hooks: { Stop: [theirs] } },
    '.mcp.json': '{\n\t// ours\n\t"mcpServers": { "db": {} }\n}',
    '.codex/config.toml': 'model = "a"\n',
  });
  for (const name of ['claude', 'codex']) addAgent(name, project.dir, START);
  expect(JSON.parse(project.read('.claude/settings.json'))).toEqual({
    model: 'é',
    hooks: { Stop: [theirs, OURS], PostToolUse: [{ matcher: 'Edit|MultiEdit|Write', ...OURS }] },
  });
  expect(project.read('.mcp.json')).toMatch(/\/\/ ours[^]*"db"[^]*\t"kaskd": \{\s*"command": "npx"/);
  expect(project.read('.codex/config.toml')).toBe(
    'model = "a"\n\n[mcp_servers.kaskd]\ncommand = "npx"\nargs = ["--no","kaskd","mcp"]\n',
  );
});

test.each([
  ['{ "mcpServers": ', /.mcp.json:1: not valid JSON/],
  ['{ "mcpServers": [] }', /another shape/],
])('settings that cannot be edited leave every file alone: %s', (text, cause) => {
  const { dir } = at(temporaryFolder()).write({ '.mcp.json': text });
  expect(() => addAgent('claude', dir, START)).toThrow(cause);
  expect(existsSync(join(dir, '.claude'))).toBe(false);
});
