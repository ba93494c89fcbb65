// The Ruby inside a template, on the lines where it stands. Only cutting it out is done with patterns; Prism parses it.
import type { RubyDialect } from '../files.js';

const lineBreaksIn = (text: string) => text.replace(/[^\n]+/g, '');

function erbToRuby(source: string): string {
  return source.replace(/<%%|<%(#|==?|-)?([^]*?)-?%>|[^]+?(?=<%|$)/g, (text, marker?: string, code?: string) => {
    if (code === undefined || marker === '#') return lineBreaksIn(text);
    // A comment at the end of a tag would swallow the next tag on that line.
    return `${code.replace(/(^|\s)#(?!\{)[^\n'"]*$/, '')};`;
  });
}

/** `- code`, `= code` and `%p.note= code`; in Slim also `p = code`. */
const CODE_LINE = {
  haml: /^(?:[%.#][\w:.#-]+(?:\{.*\}|\(.*\))?[<>]*)?(?:[!&]?=|~)(.*)|^-(?!#)(.*)/,
  slim: /^(?:[\w:.#-]+(?:\s+[\w-]+=(?:"[^"]*"|\S+))*\s*)?==?[<>']*(.*)|^-(.*)/,
};

/** Haml and Slim close blocks by indentation, so each line is made a statement that stands alone. */
function standAlone(code: string): string {
  const statement = code.trim().replace(/^(elsif|when|case|unless|while|until)\b/, 'if');
  if (/^(else|end|begin|ensure|rescue)\b/.test(statement)) return '';
  return /^(if|for)\b|\bdo(\s*\|[^|]*\|)?$/.test(statement) ? `${statement}; end` : statement;
}

function indentedToRuby(source: string, dialect: 'haml' | 'slim'): string {
  let embeddedAt = Infinity;
  let continues = false;
  const convert = (line: string) => {
    const text = line.trim();
    const indent = line.length - line.trimStart().length;
    if (text === '' || indent > embeddedAt) return text;
    embeddedAt = text === ':ruby' || text === 'ruby:' ? indent : Infinity;
    if (/^(-#|\/)/.test(text)) return '';
    const match = CODE_LINE[dialect].exec(text);
    const code = continues ? text : (match?.[1] ?? match?.[2]);
    continues = code !== undefined && /[,\\]$/.test(code);
    if (code !== undefined) return continues ? code : standAlone(code);
    const attributes = dialect === 'haml' ? /^[%.#][\w:.#-]+(\{.*\})/.exec(text)?.[1] : undefined;
    return attributes
      ? `(${attributes})`
      : Array.from(text.matchAll(/#\{((?:[^{}]|\{[^{}]*\})*)\}/g), ([, inner]) => inner).join(';');
  };
  return source.split('\n').map(convert).join('\n');
}

export function rubyOf(source: string, dialect: RubyDialect): string {
  if (dialect === 'ruby') return source;
  return dialect === 'erb' ? erbToRuby(source) : indentedToRuby(source, dialect);
}
