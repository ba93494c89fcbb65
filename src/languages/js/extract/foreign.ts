// The imports of a file that oxc cannot parse: MDX, or JavaScript with Flow's types. They are cut out, and parsed
// alone.
import { lineBreaksIn } from '../../../text/lines.js';
import type { ComponentParts } from './components.js';

const STRING = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/.source;
/** A comment or string that is never closed matches to the end, so that no text is searched twice. */
const COMMENT_OR_STRING =
  /(\/\*[^]*?(?:\*\/|$)|\/\/.*)|"(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n])*'?|`(?:\\[^]|[^`\\])*`?/g;

const NAMES = /\{[\w$\s,]*\}|\*(?:\s*as\s+[\w$]+)?/.source;
const CLAUSE = `(?:type(?:of)?\\s+)?(?:[\\w$]+\\s*,\\s*)?(?:${NAMES}|[\\w$]+)`;
const STATEMENT = `^[ \\t]*(?:import\\s*(?:${CLAUSE}\\s*from\\s*)?|export\\s*(?:type\\s*)?(?:${NAMES})\\s*from\\s*)(?:${STRING})`;
const CALL = `(?<![\\w$.])(?:require|import|(?:jest|vi)\\.\\w+)\\(\\s*(?:${STRING})`;
const TEST = /^(?:describe|it|test)(?=[.(])/.source;

/** Keeps the statements and calls that `pattern` finds, each on its line. */
function cutOut(text: string, pattern: RegExp): ComponentParts {
  let [code, offset] = ['', 0];
  for (const { 0: match, 1: call, index } of text.matchAll(pattern)) {
    const statement = call ? `${call})` : match.replace(/\btypeof(?=[\s{])/g, 'type');
    // TypeScript has no `import type A, { B }`.
    code += `${lineBreaksIn(text.slice(offset, index))}${statement.replace(/(import\s+type\s+)([\w$]+)\s*,\s*\{/, '$1{ default as $2,')};`;
    offset = index + match.length;
  }
  return { code, markup: text, lang: 'tsx' };
}

const NO_CODE = /^[ \t]*(`{3,}|~{3,})[^]*?(?:^[ \t]*\1|(?![^]))|\{\/\*[^]*?(?:\*\/|(?![^]))|<!--[^]*?(?:-->|(?![^]))/gm;

/** An import in a fenced code example is not a real one. The examples still count as the page's text. */
export const splitMdx = (source: string): ComponentParts => ({
  ...cutOut(source.replace(NO_CODE, lineBreaksIn), new RegExp(STATEMENT, 'gm')),
  markup: source,
});

const FLOW = /@(no)?flow\b|^import\s+type(of)?\s+(?!from\b)[\w${*]|\{\|\s|\w: \?[A-Za-z]|^(export )?(opaque|declare) /m;

export const isFlow = (source: string): boolean => FLOW.test(source) && !/^<{7} /m.test(source);

export function splitFlow(source: string): ComponentParts {
  const text = source.replace(COMMENT_OR_STRING, (token, comment?: string) => (comment ? lineBreaksIn(token) : token));
  return cutOut(text, new RegExp(`${STATEMENT}|(${CALL})|${TEST}`, 'gm'));
}
