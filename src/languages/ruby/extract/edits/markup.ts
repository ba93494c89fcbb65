// Whether two versions of a template differ only in how the page looks and reads.
import type { RubyDialect } from '../../files.js';
import { readLine } from '../tags.js';
import { MAX_LINES } from '../templates.js';

/** Tags that do something even if they have no attributes. */
const ACTIVE_TAG = /^(form|input|button|select|option|textarea|template|dialog|script|noscript|iframe|\w+-[\w-]+)$/i;

/** The attributes that only style or describe an element. The last row is SVG's. */
const LOOKS = [
  'class|style|title|alt|placeholder|role|aria-[\\w-]+|width|height|align|colspan|rowspan',
  'd|viewBox|xmlns|fill[\\w-]*|stroke[\\w-]*|clip-rule',
].join('|');

/** `class="a"`, `class: "a"` and `:class => "a"`. */
const LOOKS_ATTRIBUTE = new RegExp(
  `(?:,\\s*|\\s+|(?<=[{(]))(?::?(?:${LOOKS})\\s*=>|(?:${LOOKS})[:=])\\s*("(?:#\\{[^}]*\\}|[^"])*"|'[^']*')`,
  'g',
);

/** Stands for an ERB tag while the HTML around it is read. */
const CODE = '\u0001';

const codeIn = (text: string) => text.match(new RegExp(`#\\{[^}]*\\}|${CODE}`, 'g'))?.join('') ?? '';

const withoutLooks = (text: string) =>
  text.replace(LOOKS_ATTRIBUTE, (_, value: string) => codeIn(value)).replace(/\s+/g, ' ');

const HTML = /<script\b[^]*?<\/script>|<\/?([a-z][\w:-]*)((?:"[^"]*"|'[^']*'|[^>])*)>|[^][^<]*/gi;

function behaviourOfErb(source: string): string[] {
  const code: string[] = [];
  const html = source.replace(/<%(?!%)([^]*?)-?%>/g, (_, inner: string) => {
    if (inner.startsWith('#')) return '';
    code.push(withoutLooks(inner.replace(/^-/, '')).trim());
    return CODE;
  });
  const parts = Array.from(html.matchAll(HTML), ([text, tag, attributes = '']) => {
    if (tag === undefined) return /^<script/i.test(text) ? text : codeIn(text);
    const rest = withoutLooks(attributes).replace(/\/$/, '').trim();
    return ACTIVE_TAG.test(tag) || rest !== codeIn(rest) ? `<${tag} ${rest}>` : rest;
  });
  return [parts.join(''), ...code];
}

/** A tag's name, and the classes and id that follow it. */
const HEAD = { haml: /^(?:%([\w:-]+))?((?:[.#][\w:/-]+)*)/, slim: /^([a-z][\w-]*)?((?:[.#][\w:/-]+)*)/ };

/** `:javascript`, `ruby:` and `%script` hold code of some kind in the lines below them. */
const EMBEDDED = /^(:\w+|\w+:|%?script\b.*)$/;

/** Each line that does something, after the number of such lines that it is nested in. */
function behaviourOfIndented(source: string, dialect: 'haml' | 'slim'): string[] {
  const lines = source.split('\n');
  const found: string[] = [];
  let parents: { indent: number; isEmbedded: boolean }[] = [];
  for (let at = 0; at < lines.length; at++) {
    const indent = lines[at]!.search(/\S/);
    if (indent === -1) continue;
    parents = parents.filter((parent) => parent.indent < indent);
    const window = lines
      .slice(at, at + MAX_LINES)
      .join('\n')
      .trimStart();
    if (parents.some(({ isEmbedded }) => isEmbedded)) {
      found.push(lines[at]!.trim());
      continue;
    }
    const { values, code, length, tagEnd } = readLine(window, dialect);
    const isEmbedded = EMBEDDED.test(lines[at]!.trim());
    const [head = '', tag = '', selectors = ''] = HEAD[dialect].exec(window.slice(0, tagEnd)) ?? [];
    const attributes = withoutLooks(window.slice(head.length, tagEnd)).replace(
      /^\s*[{(]\s*[})]|(?<=[{(])\s*,?\s*/g,
      '',
    );
    const rest = window.slice(tagEnd, length);
    const behaviour = [
      isEmbedded ? lines[at]!.trim() : ACTIVE_TAG.test(tag) ? tag : '',
      selectors.replace(/\.[^.#]+/g, ''),
      attributes.trim(),
      code ? withoutLooks(rest).trim() : rest.includes('#{') ? values.map((value) => value.code).join() : '',
    ].join('');
    at += window.slice(0, length).split('\n').length - 1;
    if (behaviour === '') continue;
    found.push(`${parents.length} ${behaviour}`);
    parents.push({ indent, isEmbedded });
  }
  return found;
}

/** Text, plain tags, classes and styles may differ. Code, scripts, form controls and other attributes may not. */
export function differOnlyInMarkup(before: string, after: string, dialect: RubyDialect): boolean {
  if (dialect !== 'erb' && dialect !== 'haml' && dialect !== 'slim') return false;
  const behaviourOf = (source: string) =>
    JSON.stringify(dialect === 'erb' ? behaviourOfErb(source) : behaviourOfIndented(source, dialect));
  return behaviourOf(before) === behaviourOf(after);
}
