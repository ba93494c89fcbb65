// Finds imports in text, without a parser.
import { NAMESPACE, type Import } from '../facts.js';

/** `Theme, { type Tone as Shade }` gives `default` and `Tone`. */
export function namesIn(clause: string): string[] {
  const [outside = '', inside = ''] = clause.replace(/^\s*type\b(?=\s*\S)/, '').split(/[{}]/);
  const named = inside.split(',').flatMap((each) => /(?:type\s+)?([\w$]+)/.exec(each)?.[1] ?? []);
  return [...(/^\s*[\w$]/.test(outside) ? ['default'] : []), ...(outside.includes('*') ? [NAMESPACE] : []), ...named];
}

const STATEMENT = /^(?:import|export)\b(?:([^'"`;=()]{1,4000}?)\bfrom)?\s*['"]([^'"\n]+)['"]/gm;
const CALL = /(\{[\w$\s,:]{1,1000}\}\s*=\s*(?:await\s+)?)?\b(?:require|import)\(\s*['"]([^'"\n]+)['"]/g;

const MOCK =
  /\b(?:(?:vi|vitest|jest)\.\w*(?:[mM]ock|Actual)\w*|mock\.module)(?:<[^\n]{1,200}?>)?\(\s*(?:import\(\s*)?['"`]([^'"`\n]+)/g;

export const apparentMocks = (source: string): string[] => Array.from(source.matchAll(MOCK), (match) => match[1]!);

/** What a source seems to import. It is quick, and may take a string or a comment for code. */
export const apparentImports = (source: string): Pick<Import, 'specifier' | 'names'>[] =>
  [...source.matchAll(STATEMENT), ...source.matchAll(CALL)].map(([, clause = '', specifier = '']) => ({
    specifier,
    names: namesIn(clause.replace(/\/\/.*|\/\*[^]*?\*\//g, '')),
  }));
