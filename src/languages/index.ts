// The languages, and which of them a file or a dialect belongs to.
import { extensionOf } from '../graph/paths.js';
import type { Facts, GraphNode, LanguageName } from '../graph/types.js';
import { js } from './js/index.js';
import type { Dialect, Language, ParseRequest } from './language.js';
import { ruby } from './ruby/index.js';

export const LANGUAGES: Record<LanguageName, Language<Facts>> = { ruby, js };
export const LANGUAGE_NAMES = Object.keys(LANGUAGES) as LanguageName[];
export const ALL_LANGUAGES = Object.values(LANGUAGES);

/** `extraExtensions` are read as JavaScript. */
export function languageOf(file: string, extraExtensions: readonly string[] = []): LanguageName | undefined {
  const known = LANGUAGE_NAMES.find((name) => LANGUAGES[name].parser.dialectOf(file));
  return known ?? (extraExtensions.includes(extensionOf(file)) ? 'js' : undefined);
}

export function dialectOf(file: string, language: LanguageName | undefined): Dialect {
  return language
    ? (LANGUAGES[language].parser.dialectOf(file) ?? LANGUAGES[language].parser.dialects[0]!)
    : 'settings';
}

/** How to ask for a file's own facts. */
export const requestFor = ({ file, oid, language }: GraphNode): ParseRequest => ({
  oid,
  dialect: dialectOf(file, language),
});

export const languageFor = (node: GraphNode | undefined): Language<Facts> | undefined =>
  node?.language && LANGUAGES[node.language];

/** The facts, unless they hold only a `problem`. */
export const parsedBy = (language: Language<Facts>, facts: Facts | undefined): Facts | undefined =>
  facts && language.parser.isParsed(facts) ? facts : undefined;

/** The language whose references a settings file resolves, as a tsconfig does for JS. */
export const languageResolvedBy = (file: string): LanguageName | undefined =>
  LANGUAGE_NAMES.find((name) => LANGUAGES[name].linker.resolvesBy?.(file));
