// Reads one line of Haml or Slim: its tags, the Ruby in their attributes, and the code or text after them.

/** An attribute's value, a hash of attributes, or an interpolation. */
export interface Value {
  code: string;
  /** The attribute. */
  name?: string;
}

interface Line {
  values: Value[];
  /** What follows `-` or `=`. */
  code: string;
  /** Where the tags and their attributes end. */
  tagEnd: number;
  /** The number of characters read. Attributes and code may continue over several lines. */
  length: number;
}

const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}', '"': '"', "'": "'" };

/** The position after the bracket or quote that closes the one at `start`; the end of the line if none does. */
function skipPair(text: string, start: number): number {
  const open = [CLOSERS[text.charAt(start)]];
  for (let at = start + 1; at < text.length; at++) {
    const [character, closer] = [text.charAt(at), open.at(-1)];
    if (character === '\\') at++;
    else if (character === closer) open.pop();
    else if (closer === '"' ? character === '{' && text[at - 1] === '#' : closer !== "'" && CLOSERS[character])
      open.push(CLOSERS[character]);
    if (open.length === 0) return at + 1;
  }
  return endOfLine(text, start);
}

const endOfLine = (text: string, from: number) => (text.includes('\n', from) ? text.indexOf('\n', from) : text.length);

/** The end of an attribute's value: the first space outside brackets and quotes. */
function skipValue(text: string, start: number): number {
  let at = start;
  while (at < text.length && !/[\s)\]}]/.test(text.charAt(at)))
    at = CLOSERS[text.charAt(at)] ? skipPair(text, at) : at + 1;
  return at;
}

function matchAt(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at;
}

/** `a=b c="d" *e`. Returns the position after them. */
function readAttributes(text: string, start: number, name: RegExp, values: Value[]): number {
  let at = start;
  for (let next; (next = matchAt(name, text, at)) > at;)
    values.push({
      name: /([\w:@.-]+)\s*==?\s*$/.exec(text.slice(at, next))?.[1],
      code: text.slice(next, (at = skipValue(text, next))),
    });
  return at;
}

const WRAPPED = /\s*(?:[\w:@.-]+\s+)*?[\w:@.-]+\s*==?\s*/y;

/** `%a.link{ href: url }(title=name)`. */
function readHamlTag(text: string, values: Value[]): number {
  let at = matchAt(/(?:[%.#][\w:-]+)+/y, text, 0);
  while (at > 0 && /[{([]/.test(text.charAt(at))) {
    const end = skipPair(text, at);
    if (text[at] === '(') readAttributes(text.slice(0, end), at + 1, WRAPPED, values);
    else values.push({ code: text.slice(at, end) });
    at = end;
  }
  return at;
}

/** `li: a.link href=url`, and `a(href=url)`. */
function readSlimTags(text: string, values: Value[]): number {
  let at = 0;
  for (let end; (end = matchAt(/(?:[.#]?[\w-]+(?::[\w-]+)*)(?:[.#][\w:/-]*[\w-])*[<>]*/y, text, at)) > at;) {
    const bracket = matchAt(/[ \t]*(?=[{([]\s*[\w:@.-]+[\s=])/y, text, end);
    if (/[{([]/.test(text.charAt(bracket))) {
      at = skipPair(text, bracket);
      readAttributes(text.slice(0, at), bracket + 1, WRAPPED, values);
    } else at = readAttributes(text, end, /(?:[ \t]*\\\n\s*|[ \t]+)(?:[\w:@.-]+==?(?=\S)|\*(?=\S))/y, values);
    const next = matchAt(/[ \t]*:[ \t]+/y, text, at);
    if (next === at) break;
    at = next;
  }
  return at;
}

const OUTPUT = { haml: /[<>]*(?:[!&]?=(?!=)|~)/y, slim: /[ \t]*==?[<>']*/y };

/** Not the pipe that closes a block's parameters, as in `do | a |`. */
const PIPE = /(?<!\bdo\s*\|[^|\n]*) \|[ \t\r]*$/gm;

export function readLine(text: string, dialect: 'haml' | 'slim'): Line {
  const values: Value[] = [];
  const tagEnd = text.startsWith('-') ? 0 : (dialect === 'haml' ? readHamlTag : readSlimTags)(text, values);
  const start = text.startsWith('-') ? 1 : matchAt(OUTPUT[dialect], text, tagEnd);
  let length = endOfLine(text, start);
  if (start === tagEnd) {
    const interpolated = text.slice(start, length).match(/#\{(?:[^{}]|\{[^{}]*\})*\}/g) ?? [];
    return {
      values: [...values, ...interpolated.map((each) => ({ code: each.slice(2, -1) }))],
      code: '',
      tagEnd,
      length,
    };
  }
  // Haml also joins a run of lines that each end in a pipe.
  const withoutPipes = (code: string) => (dialect === 'haml' ? code.replace(PIPE, '') : code);
  const isPiped = (from: number, to: number) => withoutPipes(text.slice(from, to)) !== text.slice(from, to);
  for (let from = start; length < text.length; [from, length] = [length + 1, endOfLine(text, length + 1)]) {
    const isJoined = isPiped(from, length) && isPiped(length + 1, endOfLine(text, length + 1));
    if (!isJoined && !/[,\\]\s*$/.test(withoutPipes(text.slice(start, length)))) break;
  }
  return { values, code: withoutPipes(text.slice(start, length)), tagEnd, length };
}
