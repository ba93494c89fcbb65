// The formats that users write settings in.
import { spawnSync } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Type } from 'js-yaml';
import type { ParseError } from 'jsonc-parser';
import { KaskdError, messageOf } from '../runtime/errors.js';
import { jsonc, yaml } from '../runtime/on-demand.js';
import { decodeText } from '../text/decode.js';
import { lineFinder } from '../text/lines.js';

/** Far more than any settings need. */
const MAX_BYTES = 16 * 2 ** 20;
const MAX_VALUES = 500_000;
const MAX_DEPTH = 100;

export function requireSmall(size: number, file: string): void {
  if (size > MAX_BYTES)
    throw new KaskdError(`${file}: larger than ${MAX_BYTES / 2 ** 20} MiB, so it holds no settings.`);
}

export function readSettingsText(path: string, file: string): string {
  requireSmall(statSync(path).size, file);
  return decodeText(readFileSync(path));
}

/** Refuses a value that contains itself, or that is huge once each alias is written out. */
export function requireBounded(root: unknown, file: string): void {
  let left = MAX_VALUES;
  const fits = (value: unknown, depth: number): boolean =>
    (left -= typeof value === 'string' ? 1 + (value.length >> 6) : 1) > 0 &&
    depth < MAX_DEPTH &&
    (typeof value !== 'object' || value === null || Object.values(value).every((each) => fits(each, depth + 1)));
  if (fits(root, 0)) return;
  const fault = left > 0 ? 'contains itself, or is nested too deep' : `expands to more than ${MAX_VALUES} values`;
  throw new KaskdError(`${file}: a value ${fault}. Write out what its aliases or references stand for.`);
}

/** JSON, with comments and trailing commas allowed. */
export function parseJson(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return parseLoosely(text, file);
  }
}

function parseLoosely(text: string, file: string): unknown {
  const { parse, printParseErrorCode } = jsonc();
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const [error] = errors;
  if (!error) return value;
  const cause = printParseErrorCode(error.error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase();
  const found = text.slice(error.offset, error.offset + Math.min(error.length, 30));
  throw new KaskdError(
    `${file}:${lineFinder(text)(error.offset)}: not valid JSON: ${cause}${found && ` at ${found}`}.`,
  );
}

/** A date stays text, as it is in JSON. */
export function parseYaml(text: string, file: string): unknown {
  const { load, CORE_SCHEMA, types } = yaml() as ReturnType<typeof yaml> & { types: Record<string, Type> };
  const explicit = ['binary', 'omap', 'pairs', 'set', 'timestamp'].map((name) => types[name]!);
  let value: unknown;
  try {
    value = load(text, { schema: CORE_SCHEMA.extend({ implicit: [types.merge!], explicit }) });
  } catch (error) {
    throw new KaskdError(`${file}: not valid YAML: ${messageOf(error).split('\n')[0]}.`);
  }
  requireBounded(value, file);
  return value;
}

/** A file without an extension is JSON if it starts like JSON, and YAML otherwise. */
export function parseEither(text: string, file: string): unknown {
  try {
    return parseJson(text, file);
  } catch (error) {
    if (/^\s*(\/[/*]|\{\s*["/])/.test(text)) throw error;
    return parseYaml(text, file);
  }
}

/** What a config prints goes to stderr, since stdout may be JSON, a list of tests or an MCP stream. */
function requireQuietly(path: string): unknown {
  const { stdout, stderr } = process;
  const { write } = stdout;
  stdout.write = stderr.write.bind(stderr);
  try {
    const exported = createRequire(path)(path) as { default?: unknown } | undefined;
    return exported?.default ?? exported;
  } finally {
    stdout.write = write;
  }
}

/** It writes `{ value }` or `{ error }` to descriptor 3. No setting takes a function, and none takes null. */
const LOADER = `let result;
try {
  const exported = require(process.argv[1]);
  result = JSON.stringify({ value: exported?.default ?? exported }, (_, each) => (typeof each === 'function' ? null : each));
} catch (error) {
  result = JSON.stringify({ error: String(error?.message ?? error) });
}
require('fs').writeFileSync(3, result);
process.exit();`;

function requireInNewProcess(path: string): unknown {
  const { output } = spawnSync(process.execPath, ['--no-warnings', '-e', LOADER, path], {
    stdio: ['ignore', 'ignore', 'ignore', 'pipe'],
    encoding: 'utf8',
    maxBuffer: MAX_BYTES,
  });
  const { value, error } = JSON.parse(output?.[3] || '{ "error": "it ended its process" }') as {
    value?: unknown;
    error?: string;
  };
  if (error !== undefined) throw new Error(error);
  return value;
}

const loaded = new Set<string>();

/**
 * Runs a JS config. TypeScript needs a Node that strips types (22.18 or later). Node evaluates a module only once, so a
 * server that reads its config again needs a new process for that.
 */
export function runModule(path: string, file: string): unknown {
  const { cache, resolve } = createRequire(path);
  try {
    const isLoaded = loaded.size === loaded.add(path).size || resolve(path) in cache;
    return isLoaded ? requireInNewProcess(path) : requireQuietly(path);
  } catch (error) {
    const advice = path.endsWith('.ts')
      ? ' A TypeScript config needs Node 22.18 or later; otherwise use kaskd.config.js.'
      : '';
    throw new KaskdError(`${file}: could not be loaded: ${messageOf(error).split('\n')[0]}.${advice}`);
  }
}
