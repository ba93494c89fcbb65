// The `url()`s and the class names of a style sheet. Reading tokens, and no tree, serves Sass and Less as well as CSS.
import type { CSSToken } from '@csstools/css-tokenizer';
import { cssTokenizer } from '../../../../runtime/on-demand.js';
import { lineFinder } from '../../../../text/lines.js';
import type { PathSite, SheetNames } from '../../names.js';

interface Token {
  type: string;
  /** As it is written. */
  text: string;
  /** Without quotes and escapes. */
  value: string;
  start: number;
}

const valueOf = ([, text, , , data]: CSSToken) => (data && 'value' in data ? String(data.value) : text);

/** Without comments, those that start with `//` too. */
function tokensOf(css: string): Token[] {
  const tokens: Token[] = [];
  let commentEnd = 0;
  for (const token of cssTokenizer().tokenize({ css })) {
    const [type, text, start] = token;
    if (start < commentEnd || type === 'comment') continue;
    if (css.startsWith('//', start)) commentEnd = css.indexOf('\n', start) + 1 || css.length;
    else tokens.push({ type, text, start, value: valueOf(token) });
  }
  return tokens;
}

/** The file in a `url()` that starts at this token. `url('a' + $b)` has none. */
function urlAt(tokens: Token[], at: number): string | undefined {
  const { type, value } = tokens[at]!;
  if (type === 'url-token') return value;
  if (type !== 'function-token' || value !== 'url') return undefined;
  const [first, next] = tokens.slice(at + 1, at + 5).filter((each) => each.type !== 'whitespace-token');
  return first?.type === 'string-token' && next?.text === ')' ? first.value : undefined;
}

/** That of an `@import` is left out, since it is among the sheet's imports. */
export function urlsIn(css: string): PathSite[] {
  if (!css.includes('url(')) return [];
  const [tokens, lineAt] = [tokensOf(css), lineFinder(css)];
  return tokens.flatMap(({ start }, at): PathSite | [] => {
    const path = tokens[at - 2]?.text === '@import' ? undefined : urlAt(tokens, at);
    return path ? { line: lineAt(start), path, how: 'url' } : [];
  });
}

export function namesInSheet(css: string): SheetNames {
  const tokens = tokensOf(css);
  const sheet: SheetNames = { names: [], suffixes: [], prefixes: [] };
  const isInterpolation = (at: number) => /^[#@]$/.test(tokens[at]?.text ?? '') && tokens[at + 1]?.text === '{';
  /** The token that ends the `:global(…)`, `:export { … }` or `@value …;` around the current one. */
  let closer: string | undefined;

  tokens.forEach(({ type, text, value }, at) => {
    const previous = tokens[at - 1]?.text;
    const isName = type === 'ident-token' || type === 'function-token';
    if (text === closer) closer = undefined;
    else if (closer) void (closer !== ')' && isName && sheet.names.push(value));
    else if (previous === ':' && text === 'global(') closer = ')';
    else if (previous === ':' && text === 'export') closer = '}';
    else if (text === '@value') closer = ';';
    else if (/^[.&]$/.test(previous ?? '') && isInterpolation(at)) sheet.prefixes.push('');
    else if (previous === '&' && isInterpolation(at + 1)) sheet.prefixes.push('');
    else if (previous === '&' && /^[\w-]/.test(text)) sheet.suffixes.push(text);
    else if (previous === '.' && isName) (isInterpolation(at + 1) ? sheet.prefixes : sheet.names).push(value);
    else if (type === 'hash-token' || (isName && tokens[at - 2]?.text.endsWith('keyframes'))) sheet.names.push(value);
  });
  return { ...sheet, names: [...new Set(sheet.names)] };
}
