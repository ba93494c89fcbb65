// kaskd.sh, the script beside the hooks that finds and starts kaskd.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { KaskdError } from '../runtime/errors.js';
import { readBytes, remove, writeBytes, type FileChange } from './files.js';

export const RUNNER = 'kaskd.sh';

/** A checkout with `core.autocrlf` would otherwise give the scripts line ends that sh cannot read. */
const ATTRIBUTES = '# kaskd: sh needs LF\n/kaskd.sh eol=lf\n/pre-commit eol=lf\n/pre-push eol=lf\n';
/** An earlier install may have written the other lines without this one. */
const MERGE_ATTRIBUTE = '/pre-merge-commit eol=lf\n';

const withCrlf = (text: string) => text.replaceAll('\n', '\r\n');

/** A file of the package's `hooks` folder. */
export function template(name: string): string {
  return readFileSync(join(KASKD_DIST, '../hooks', name), 'latin1').replaceAll('\r\n', '\n');
}

function formatOf(script: string): number | undefined {
  const digits = /^# kaskd hook runner, format (\d+)/.exec(script)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

export function addRunner(folder: string): FileChange[] {
  const file = join(folder, RUNNER);
  const script = template(RUNNER);
  const found = formatOf(readBytes(file) || script);
  if (found === undefined) throw new KaskdError(`${file} was not written by kaskd. Rename it and try again.`);
  if (found > formatOf(script)!) throw new KaskdError(`${file} is from a newer kaskd. Upgrade kaskd and try again.`);
  return writeBytes(file, script);
}

export function keepLineEnds(folder: string): FileChange[] {
  const file = join(folder, '.gitattributes');
  const old = readBytes(file) ?? '';
  if (!old.includes('/kaskd.sh eol=lf')) return writeBytes(file, ATTRIBUTES + MERGE_ATTRIBUTE + old);
  if (old.includes(MERGE_ATTRIBUTE.trimEnd())) return [];
  const added = old.includes('\r\n') ? withCrlf(MERGE_ATTRIBUTE) : MERGE_ATTRIBUTE;
  return writeBytes(
    file,
    old.replace(/^\/pre-push eol=lf\r?\n|$(?![^])/m, (line) => (line || '\n') + added),
  );
}

export function removeRunner(folder: string): FileChange[] {
  const file = join(folder, RUNNER);
  const changes = formatOf(readBytes(file) ?? '') === undefined ? [] : remove(file);
  const attributes = join(folder, '.gitattributes');
  const old = readBytes(attributes) ?? '';
  const rest = [ATTRIBUTES + MERGE_ATTRIBUTE, ATTRIBUTES].reduce(
    (text, lines) => text.replace(lines, '').replace(withCrlf(lines), ''),
    old,
  );
  if (rest === old) return changes;
  return [...changes, ...(rest ? writeBytes(attributes, rest) : remove(attributes))];
}
