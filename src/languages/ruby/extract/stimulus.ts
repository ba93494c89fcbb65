// Finds the Stimulus names in markup or in a `data:` hash. It searches the text, as Prism sees no markup.
import { lineFinder } from '../../../text/lines.js';
import { WILDCARD, type Reference } from '../facts.js';

/** `name` is the controller. `form` is `action copy` or `target source`, and is absent for the controller itself. */
type StimulusUse = Pick<Reference, 'name' | 'line' | 'form'>;

const KEY = String.raw`(controller|action|[a-z][\w-]*?[-_]target)["']?\s*(?:=>?|:)\s*`;
/** A value that goes on after its quote is computed. */
const VALUE = String.raw`(?:"([^"]*)"|'([^']*)'|:(\w+))(?!\s*[+%]\s|\.\w+[ (,]*["'(])`;
/** After `[` it is a selector. */
const ATTRIBUTE = new RegExp(String.raw`(?<![[\w-])data[-_]${KEY}${VALUE}`, 'dg');
const ENTRY = new RegExp(String.raw`(?<![\w-])${KEY}${VALUE}`, 'dg');
const DATA_HASH = /\bdata["']?\s*(?::|=>?)\s*\{((?:[^{}]|\{[^{}]*\})*)/dg;

const COMMENT = /<%#[^]*?%>|<!--[^]*?-->|^[ \t]*#(?![\w{-]).*|^([ \t]*)(?:-\s?#|\/(?!>)).*(?:\n\1[ \t]+.*)*/gm;
/** Code inside a quoted value, which may have quotes of its own. */
const EMBEDDED = /(?=<%)(?<==\s*"(?:[^"<>]|<%(?:(?!%>|<%).)*%>)*)<%[^]*?%>|#\{(?:[^{}\n]|\{[^{}\n]*\})*\}/g;

/** Keeps every offset and line. */
const masked = (text: string, filler: string) => text.replace(/[^\n]/g, filler);

function namesIn(key: string, word: string): Omit<StimulusUse, 'line'> | undefined {
  if (key === 'controller') return /^[a-z][\w-]*$/.test(word) ? { name: word } : undefined;
  if (key === 'action') {
    const [, name, method] = /^(?:\S*(?:->|-&gt;))?([a-z][\w-]*)#([\w$]+)(?::!?\w+)*$/.exec(word) ?? [];
    return name === undefined ? undefined : { name, form: `action ${method}` };
  }
  const name = key.slice(0, -'-target'.length).replaceAll('_', '-');
  return /^[a-z_$][\w$]*$/i.test(word) ? { name, form: `target ${word}` } : undefined;
}

export function stimulusUsesIn(source: string): StimulusUse[] {
  if (!/\bdata(?:["']?\s*[:=]>?\s*\{|[-_](?:controller|action|[\w-]+target))/.test(source)) return [];
  const text = source
    .replace(COMMENT, (comment) => masked(comment, ' '))
    .replace(EMBEDDED, (code) => masked(code, WILDCARD));
  const lineAt = lineFinder(text);

  const usesIn = (part: string, start: number, pattern: RegExp) =>
    [...part.matchAll(pattern)].flatMap((match) => {
      const group = [2, 3, 4].find((at) => match[at] !== undefined) ?? 2;
      const offset = start + (match.indices?.[group]?.[0] ?? 0);
      return [...(match[group] ?? '').matchAll(/\S+/g)].flatMap(({ 0: word, index }) => {
        const names = word.includes(WILDCARD) ? undefined : namesIn(match[1] ?? '', word);
        return names ? { ...names, line: lineAt(offset + index) } : [];
      });
    });
  // A nested hash is one attribute's value, such as the `controller:` and `action:` of a URL.
  const inHashes = [...text.matchAll(DATA_HASH)].flatMap(({ 1: entries = '', indices }) => {
    const own = entries.replace(/\{[^{}]*\}|\w\([^()]*\)/g, (nested) => masked(nested, WILDCARD));
    return usesIn(own, indices?.[1]?.[0] ?? 0, ENTRY);
  });
  return [...usesIn(text, 0, ATTRIBUTE), ...inHashes];
}
