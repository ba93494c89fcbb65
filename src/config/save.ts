// Writes thresholds into the user's config, and leaves the rest of the file as it is.
import { readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { applyEdits, modify } from 'jsonc-parser';
import { attempt, codeOf, KaskdError, messageOf } from '../runtime/errors.js';
import type { Thresholds } from '../impact/severity.js';
import { decodeText } from '../text/decode.js';
import { displayPath, isModule, parseConfigText } from './find.js';

const LEVELS = ['medium', 'high', 'critical'] as const;

function editJson(text: string, keys: string[], thresholds: Thresholds): string {
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  const formattingOptions = { insertSpaces: !indent.includes('\t'), tabSize: indent.length, eol: '\n' };
  const set = (json: string, level: keyof Thresholds) =>
    applyEdits(json, modify(json, [...keys, 'thresholds', level], thresholds[level], { formattingOptions }));
  return LEVELS.reduce(set, text.trim() ? text : '{}\n');
}

/** Edits each value in place, so that comments are kept. */
function editYaml(text: string, thresholds: Thresholds): string {
  const ended = text.replace(/(?<=[^\n])$/, '\n');
  const whole = /^thresholds:/m.test(ended) ? ended : `${ended}thresholds:\n`;
  return whole.replace(/^thresholds:(.*)\n((?:(?:[ \t].*|#.*)?\n)*)/m, (_, rest: string, block: string) => {
    const head = `thresholds:${rest.replace(/\s*\{.*\}/, '')}\n`;
    const indent = /^[ \t]+(?=\w)/m.exec(block)?.[0] ?? '  ';
    const set = (lines: string, level: keyof Thresholds) => {
      const entry = new RegExp(`^([ \\t]+${level}:[ \\t]*)\\d+`, 'm');
      return entry.test(lines)
        ? lines.replace(entry, `$1${thresholds[level]}`)
        : `${indent}${level}: ${thresholds[level]}\n${lines}`;
    };
    return head + LEVELS.reduceRight(set, block);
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

/** Whether `edited` has the new thresholds, and otherwise the same settings as `text`. */
function changesOnlyThresholds(
  text: string,
  edited: string,
  path: string,
  keys: string[],
  thresholds: Thresholds,
): boolean {
  const expected = (parseConfigText(text, path) ?? {}) as Record<string, object>;
  Object.assign(keys.length > 0 ? expected[keys[0]!]! : expected, { thresholds });
  return attempt(() => isDeepStrictEqual(parseConfigText(edited, path), expected)) ?? false;
}

/** Creates the file if there is none. The result is UTF-8, with the line ends that the file had. */
export function saveThresholds(path: string, thresholds: Thresholds): void {
  const refusal = (cause: string) =>
    new KaskdError(`${displayPath(path)} ${cause}. Set this in it yourself: thresholds: ${JSON.stringify(thresholds)}`);
  if (isModule(path)) throw refusal('is a program, which kaskd does not rewrite');
  const bytes = read(path);
  const text = decodeText(bytes);
  const keys = basename(path) === 'package.json' ? ['kaskd'] : [];
  const isJson = /\.jsonc?$/.test(path) || /^\s*(\{|\/[/*])/.test(text);
  const edited = isJson ? editJson(text, keys, thresholds) : editYaml(text, thresholds);
  if (!changesOnlyThresholds(text, edited, path, keys, thresholds))
    throw refusal('has a layout that kaskd cannot edit safely');
  try {
    writeFileSync(path, bytes.includes('\r') ? edited.replaceAll('\n', '\r\n') : edited);
  } catch (error) {
    throw refusal(`could not be written (${messageOf(error)})`);
  }
}
