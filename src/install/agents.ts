// Adds kaskd's hook and MCP server to a coding agent's project settings, and keeps all that is there.
import { join } from 'node:path';
import { withJsonValue } from '../config/edit-json.js';
import { parseJson } from '../config/formats.js';
import { asObject } from '../languages/settings.js';
import { shellWord } from '../report/escape.js';
import { KaskdError } from '../runtime/errors.js';
import { decodeText } from '../text/decode.js';
import { didYouMean } from '../text/suggest.js';
import { asBytes, readBytes, writeBytes } from './files.js';

/** Gives a settings file's new text. `start` is the words that start kaskd. */
type Edit = (text: string, file: string, start: string[]) => string;

function withValue(text: string, file: string, path: (string | number)[], value: unknown): string {
  try {
    return withJsonValue(text, path, value);
  } catch {
    throw new KaskdError(`${file}: "${path.slice(0, 2).join('.')}" cannot be added, since the file has another shape.`);
  }
}

const valueAt = (text: string, file: string, path: string[]) =>
  path.reduce((value, key) => asObject(value)[key], parseJson(text, file));

/** An agent takes exit code 2 as an order to go on, and a kaskd that lacks the command ends with that code. */
function hookCommand(start: string[]): string {
  const isRelative = start.some((word) => /^[^/@].*\//.test(word) && !word.includes(':'));
  const toTop = isRelative ? 'cd "$(git rev-parse --show-toplevel)" && ' : '';
  return `${toTop}${start.map(shellWord).join(' ')} agent-hook || exit 0`;
}

/** `events` gives each event's matcher, which is empty for an event that has none. */
const hooks =
  (events: Record<string, string>, entryFor: (command: string) => object): Edit =>
  (text, file, start) =>
    Object.entries(events).reduce((json, [event, matcher]) => {
      if (/kaskd.*\bagent-hook/.test(JSON.stringify(valueAt(json, file, ['hooks', event]) ?? ''))) return json;
      return withValue(json, file, ['hooks', event, -1], {
        ...(matcher && { matcher }),
        ...entryFor(hookCommand(start)),
      });
    }, text);

const grouped = (command: string) => ({ hooks: [{ type: 'command', command }] });

const unlessSet = (text: string, file: string, path: string[], value: unknown) =>
  valueAt(text, file, path) === undefined ? withValue(text, file, path, value) : text;

const server: Edit = (text, file, [command, ...args]) =>
  unlessSet(text, file, ['mcpServers', 'kaskd'], { command, args: [...args, 'mcp'] });

/** A table at the end of a TOML file changes nothing above it, unless the servers are written as an inline table. */
const serverInToml: Edit = (text, file, [command, ...args]) => {
  if (/^\s*(\[\s*)?(mcp_servers\.)?["']?kaskd["']?\s*[\].=]/m.test(text)) return text;
  if (/^\s*mcp_servers\s*=/m.test(text))
    throw new KaskdError(
      `${file}: kaskd cannot add to an inline "mcp_servers". Write it as [mcp_servers.NAME] tables.`,
    );
  const table = [
    '[mcp_servers.kaskd]',
    `command = ${JSON.stringify(command)}`,
    `args = ${JSON.stringify([...args, 'mcp'])}`,
    '',
  ];
  return [...(text ? [text.replace(/\r?\n$/, ''), ''] : []), ...table].join(text.includes('\r\n') ? '\r\n' : '\n');
};

const AGENTS: Record<string, Record<string, Edit[]>> = {
  claude: {
    '.claude/settings.json': [hooks({ PostToolUse: 'Edit|MultiEdit|Write', Stop: '' }, grouped)],
    '.mcp.json': [server],
  },
  codex: {
    '.codex/hooks.json': [hooks({ PostToolUse: 'apply_patch|Edit|Write', Stop: '' }, grouped)],
    '.codex/config.toml': [serverInToml],
  },
  cursor: {
    '.cursor/hooks.json': [
      (text, file) => unlessSet(text, file, ['version'], 1),
      hooks({ postToolUse: 'Write|Delete', stop: '' }, (command) => ({ command })),
    ],
    '.cursor/mcp.json': [server],
  },
  gemini: { '.gemini/settings.json': [hooks({ AfterTool: 'write_file|replace', AfterAgent: '' }, grouped), server] },
};

export const AGENT_NAMES: string[] = Object.keys(AGENTS);

/** `root` is the top of the repository. Nothing is written unless every file can be edited. */
export function addAgent(name: string, root: string, start: string[]): { file: string; isChanged: boolean }[] {
  const files = Object.hasOwn(AGENTS, name) ? AGENTS[name] : undefined;
  if (!files)
    throw new KaskdError(
      `Unknown agent "${name}".${didYouMean(name, AGENT_NAMES)} Choose from: ${AGENT_NAMES.join(', ')}.`,
    );
  const edited = Object.entries(files).map(([file, edits]) => {
    const old = decodeText(Buffer.from(readBytes(join(root, file)) ?? '', 'latin1'));
    return { file, old, text: edits.reduce((text, edit) => edit(text, file, start), old) };
  });
  for (const { file, old, text } of edited) if (text !== old) writeBytes(join(root, file), asBytes(text));
  return edited.map(({ file, old, text }) => ({ file, isChanged: text !== old }));
}
