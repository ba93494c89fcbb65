// Escapes users' text (paths, names, reasons), so that no terminal, shell or CI log interprets it.
import { replaceRawBytes } from '../text/file-names.js';

// oxlint-disable-next-line no-control-regex
const CONTROL = /[\u0000-\u001f\u007f-\u009f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;

/** What starts a command in a CI log: `::error::` and `##[error]`. */
const LOG_COMMAND = /(?<=^\s*):(?=:)|#(?=#\[)/g;

/** A byte of a file name that is not UTF-8 is shown as `\xe9`. */
const withBytesShown = (text: string) => replaceRawBytes(text, (byte) => `\\x${byte.toString(16)}`);

/** Escapes the characters that a terminal or a CI runner would interpret: `"a\nb"` becomes `a\x0ab`. */
export function printable(text: string): string {
  const escaped = (character: string) => {
    const code = character.charCodeAt(0);
    return code > 0xff ? `\\u${code.toString(16)}` : `\\x${code.toString(16).padStart(2, '0')}`;
  };
  return withBytesShown(text).replace(CONTROL, escaped).replace(LOG_COMMAND, escaped);
}

/** One word of a command to paste: `a b` becomes `'a b'`, and a name with control characters `$'a\x0ab'`. */
export function shellWord(word: string): string {
  if (/^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word)) return word;
  if (printable(word) === word) return `'${word.replaceAll("'", `'\\''`)}'`;
  const bytes = (character: string) => Buffer.from(character).toString('hex').replace(/../g, '\\x$&');
  return `$'${withBytesShown(word.replace(/['\\]/g, '\\$&')).replace(CONTROL, bytes)}'`;
}

export { count } from './count.js';

/** `a, b and 3 more`. */
export function listed(names: string[], limit: number): string {
  const rest = names.length - limit;
  return printable(rest > 1 ? `${names.slice(0, limit).join(', ')} and ${rest} more` : names.join(', '));
}
