// Separates a template's Ruby from its HTML, keeping the line numbers. Patterns only find the code; Prism parses it.
import { lineBreaksIn } from '../../../text/lines.js';
import { WILDCARD } from '../facts.js';
import type { RubyDialect } from '../files.js';
import { readSchedule } from './schedule-yaml.js';
import { readLine, type Value } from './tags.js';

/** The most lines that one statement of Haml or Slim is taken to span. */
export const MAX_LINES = 30;

function erbToRuby(source: string): string {
  return source.replace(/<%%|<%(#|==?|-)?([^]*?)[-=]?%>|[^]+?(?=<%|$)/g, (text, marker?: string, code?: string) => {
    if (code === undefined || marker === '#') return lineBreaksIn(text);
    // A comment at the end of a tag would swallow the next tag on that line.
    return `${code.replace(/(^|\s)#(?!\{)[^\n'"]*$/, '')};`;
  });
}

/** Haml and Slim close blocks by indentation, so each line is turned into a complete statement. */
function completeStatement(code: string): string {
  const statement = code.trim().replace(/^(elsif|when|case|unless|while|until)\b/, 'if');
  if (/^(else|end|begin|ensure|rescue)\b/.test(statement)) return '';
  return /^(if|for)\b|\bdo(\s*\|[^|]*\|)?$/.test(statement) ? `${statement}; end` : statement;
}

/** A `data-` attribute keeps its name, which tells what Stimulus does with the value. */
const attributeToRuby = ({ code, name }: Value) =>
  name?.startsWith('data-') ? `({"${name}"=>(${code})})` : `(${code})`;

function indentedToRuby(source: string, dialect: 'haml' | 'slim'): string {
  const lines = source.split('\n');
  const converted: string[] = [];
  const indentOf = (line: string) => line.length - line.trimStart().length;
  const isBelow = (line: string | undefined, indent: number): line is string =>
    line !== undefined && (line.trim() === '' || indentOf(line) > indent);
  const nextLine = () => lines[converted.length];
  for (let line; (line = nextLine()) !== undefined;) {
    const text = line.trim();
    if (text === ':ruby' || text === 'ruby:') {
      converted.push('');
      for (let inner; isBelow((inner = nextLine()), indentOf(line));) converted.push(inner);
      continue;
    }
    // Attributes and code may continue over several lines.
    const window = [text, ...lines.slice(converted.length + 1, converted.length + MAX_LINES)].join('\n');
    const { values, code, length } = /^(-#|\/)/.test(text)
      ? { values: [], code: '', length: 0 }
      : readLine(window, dialect);
    const ruby = [...values.map(attributeToRuby), completeStatement(code)].filter(Boolean).join(';').split('\n');
    const taken = window.slice(0, length).split('\n').length;
    converted.push(
      ...ruby.slice(0, taken - 1),
      ...Array<string>(Math.max(0, taken - 1 - ruby.length)).fill(''),
      ruby.slice(taken - 1).join(' '),
    );
  }
  return converted.join('\n');
}

export function rubyOf(source: string, dialect: RubyDialect): { code: string; problem?: string } {
  if (dialect === 'schedule') return readSchedule(source);
  if (dialect === 'haml' || dialect === 'slim') return { code: indentedToRuby(source, dialect) };
  return { code: dialect === 'erb' ? erbToRuby(source) : source };
}

/** A line of Haml or Slim that starts a comment, with the lines nested in it; or any other line. */
const INDENTED_PART = /^([ \t]*)(-\s?#|\/).*(?:\s*\n\1[ \t]+\S.*)*|^.+/gm;

/** The HTML that a template has as text, on the same lines, with WILDCARD for each piece of code in it. */
export function htmlOf(source: string, dialect: RubyDialect): string {
  const hidden = (code: string) => code.replace(/[^\n]+/g, WILDCARD);
  if (dialect === 'ruby' || dialect === 'schedule') return '';
  // Outside a value, the spaces part the code from an attribute that follows it: `<% if a %>data-b="c"`.
  if (dialect !== 'haml' && dialect !== 'slim')
    return source.replace(
      /<%[^]*?%>(?=(data-)?)/g,
      (code, attribute?: string) => hidden(code) + (attribute ? ' ' : ''),
    );
  return source.replace(INDENTED_PART, (part, _, comment?: string) => {
    if (comment) return `<!--${lineBreaksIn(part)}-->`;
    return /^\s*(\| *)?</.test(part) ? part.replace(/#\{(?:[^{}]|\{[^{}]*\})*\}/g, hidden) : '';
  });
}
