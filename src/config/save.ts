// Writes settings into the user's config, and leaves the rest of the file as it is.
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { attempt, codeOf, KaskdError, messageOf } from '../runtime/errors.js';
import type { Actions, Thresholds } from '../impact/severity.js';
import { decodeText } from '../text/decode.js';
import { withJsonValue } from './edit-json.js';
import { displayPath, isModule, parseConfigText } from './find.js';

export interface Settings {
  thresholds?: Thresholds;
  prePush?: Pick<Actions, 'broken'>;
}

type Section = [name: string, values: Record<string, string | number>];

/** The project's config, or where a new one goes. */
export const configPathOf = ({ configFile, root }: { configFile: string | undefined; root: string }): string =>
  configFile ?? join(root, '.kaskdrc.json');

const editJson = (text: string, keys: string[], [name, values]: Section): string =>
  Object.entries(values).reduce((json, [key, value]) => withJsonValue(json, [...keys, name, key], value), text);

/** Edits each value in place, so that comments are kept. A section in braces is rewritten with a key on each line. */
function editYaml(text: string, [name, values]: Section): string {
  const ended = text.replace(/(?<=[^\n])$/, '\n');
  const whole = new RegExp(`^${name}:`, 'm').test(ended) ? ended : `${ended}${name}:\n`;
  const section = new RegExp(`^${name}:(.*)\\n((?:(?:[ \\t].*|#.*)?\\n)*)`, 'm');
  return whole.replace(section, (_, rest: string, block: string) => {
    const [braces = '', inBraces = ''] = /^\s*\{(.*?)\}/.exec(rest) ?? [];
    const indent = /^[ \t]+(?=\w)/m.exec(block)?.[0] ?? '  ';
    const unfolded = (inBraces.match(/[^,\s][^,]*/g) ?? []).map((entry) => `${indent}${entry.trim()}\n`).join('');
    const set = (lines: string, [key, value]: [string, unknown]) => {
      const entry = new RegExp(`^([ \\t]+${key}:)(?:[ \\t]*[^\\s#]+)?`, 'm');
      return entry.test(lines) ? lines.replace(entry, `$1 ${value}`) : `${indent}${key}: ${value}\n${lines}`;
    };
    return `${name}:${rest.slice(braces.length)}\n${Object.entries(values).reduceRight(set, unfolded + block)}`;
  });
}

function read(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return Buffer.alloc(0);
    throw error;
  }
}

/** Whether `edited` has the new values, and otherwise the same settings as `text`. */
function changesOnly(text: string, edited: string, path: string, keys: string[], sections: Section[]): boolean {
  const expected = (parseConfigText(text, path) ?? {}) as Record<string, Record<string, object>>;
  const config = keys.length > 0 ? expected[keys[0]!]! : expected;
  for (const [name, values] of sections) config[name] = { ...config[name], ...values };
  return attempt(() => isDeepStrictEqual(parseConfigText(edited, path), expected)) ?? false;
}

/** Creates the file if there is none. The result is UTF-8, with the line ends that the file had. */
export function saveSettings(path: string, settings: Settings): void {
  const sections: Section[] = Object.entries(settings);
  const wanted = sections.map(([name, values]) => `${name}: ${JSON.stringify(values)}`).join(', ');
  const refusal = (cause: string) =>
    new KaskdError(`${displayPath(path)} ${cause}. Set this in it yourself: ${wanted}`);
  if (isModule(path)) throw refusal('is a program, which kaskd does not rewrite');
  const bytes = read(path);
  const text = decodeText(bytes);
  const keys = basename(path) === 'package.json' ? ['kaskd'] : [];
  const isJson = /\.jsonc?$/.test(path) || /^\s*(\{|\/[/*])/.test(text);
  const edit = (old: string, section: Section) => (isJson ? editJson(old, keys, section) : editYaml(old, section));
  const edited = attempt(() => sections.reduce(edit, text));
  if (edited === undefined || !changesOnly(text, edited, path, keys, sections))
    throw refusal('has a layout that kaskd cannot edit safely');
  try {
    writeFileSync(path, bytes.includes('\r') ? edited.replaceAll('\n', '\r\n') : edited);
  } catch (error) {
    throw refusal(`could not be written (${messageOf(error)})`);
  }
}
