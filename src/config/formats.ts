// The formats that users write settings in.
import { createRequire } from 'node:module';
import type { ParseError } from 'jsonc-parser';
import { KaskdError, messageOf } from '../runtime/errors.js';
import { jsonc, yaml } from '../runtime/on-demand.js';
import { lineFinder } from '../text/lines.js';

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

export function parseYaml(text: string, file: string): unknown {
  try {
    return yaml().load(text);
  } catch (error) {
    throw new KaskdError(`${file}: not valid YAML: ${messageOf(error).split('\n')[0]}.`);
  }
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

/** Runs a JS config. TypeScript needs a Node that strips types (22.18 or later). */
export function runModule(path: string, file: string): unknown {
  try {
    const exported = createRequire(path)(path) as { default?: unknown } | undefined;
    return exported?.default ?? exported;
  } catch (error) {
    const advice = path.endsWith('.ts')
      ? ' A TypeScript config needs Node 22.18 or later; otherwise use kaskd.config.js.'
      : '';
    throw new KaskdError(`${file}: could not be loaded: ${messageOf(error).split('\n')[0]}.${advice}`);
  }
}
