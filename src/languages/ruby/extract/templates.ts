// Extracts the Ruby from a template, keeping its line numbers. Patterns only find the code; Prism parses it.
import { lineBreaksIn } from '../../../text/lines.js';
import type { RubyDialect } from '../files.js';
import { readLine } from './tags.js';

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
    const ruby = [...values.map((value) => `(${value})`), completeStatement(code)]
      .filter(Boolean)
      .join(';')
      .split('\n');
    const taken = window.slice(0, length).split('\n').length;
    converted.push(
      ...ruby.slice(0, taken - 1),
      ...Array<string>(Math.max(0, taken - 1 - ruby.length)).fill(''),
      ruby.slice(taken - 1).join(' '),
    );
  }
  return converted.join('\n');
}

/** Finds the jobs in a YAML schedule: `class: BillJob`, `command: "Bill.sweep"`, or a job's name as a key. */
function scheduleToRuby(source: string): string {
  const named =
    /^\s*(?:-\s*)?:?(?:(?:class|klass|job|command):\s*["']?([A-Z][^"'#]*)|["']?([A-Z]\w*(?:::\w+)*)["']?:\s*$)/;
  // A key is only a label if its entry names a class or a command.
  const label = /^( *)["']?[A-Z][\w:]*["']?:(?=[ \t\r]*\n(?:\1 .*\r?\n)*?\1 +:?(?:class|klass|job|command):)/gm;
  return source
    .replace(label, '')
    .split('\n')
    .map((line) => named.exec(line)?.slice(1).join('').trim() ?? '')
    .map((code) => (/^[\w:]+$/.test(code) ? `${code}.perform_later(*nil)` : code))
    .join('\n');
}

export function rubyOf(source: string, dialect: RubyDialect): string {
  if (dialect === 'haml' || dialect === 'slim') return indentedToRuby(source, dialect);
  return dialect === 'erb' ? erbToRuby(source) : dialect === 'schedule' ? scheduleToRuby(source) : source;
}
