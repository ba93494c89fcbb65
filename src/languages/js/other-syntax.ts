// Tells when oxc may reject a module that the project's own compiler accepts.
import type { RejectedFile } from '../language.js';
import { isTypeScript, jsDialectOf } from './files.js';

/** The newest major version of TypeScript that the bundled oxc knows. Raise it together with oxc-parser. */
const KNOWN_TYPESCRIPT = 7;

/** Proposals that Babel has plugins for, and the directives of preprocessors. */
const EXTENSIONS = [
  /\|>/, // pipeline
  /::[\w$]/, // function bind
  /([=(,:?{>]|\breturn)\s*(async\s+)?do\s*\{/, // do expression
  /(=>|\?\?|\|\||&&|[=?:])\s*throw\b/, // throw expression
  /[(,]\s*\?\s*[,)]/, // partial application
  /#[{[]/, // record and tuple
  /\bexport\s+[\w$]+\s*(,.*)?\sfrom\b/, // export default from
  /\?\.[\w$.]+\s*=[^=]/, // optional chaining assignment
  /=\s*module\s*\{/, // module expression
  /^\s*#\s*(if|ifdef|include|define)\b/,
];

/** A script in another language, or a translation file of Qt, which also ends in `.ts`. */
const OTHER_LANGUAGE = /^\s*<\?xml|<script[^>]*\s(lang=["']?(?!["']|[jt]sx?\b|typescript)|type=["']?text\/coffee)/;

export function mayBeOtherSyntax({ file, lines, line, nearest }: RejectedFile): boolean {
  const [source, above = '', text = ''] = [lines.join('\n'), lines[line - 2], lines[line - 1]];
  // The markup of Svelte and Astro can hold a `<script>` that is only text. An extension from the config may be anything.
  if (/\.(svelte|astro)$/.test(file) || !jsDialectOf(file) || OTHER_LANGUAGE.test(source)) return true;
  if (EXTENSIONS.some((extension) => extension.test(text)) || /@ts-(expect-error|ignore)\b/.test(above)) return true;
  if (!isTypeScript(file)) return nearest('.flowconfig') !== undefined;
  return Number(/"typescript"\s*:\s*"[\^~>=]*(\d+)/.exec(nearest('package.json') ?? '')?.[1]) > KNOWN_TYPESCRIPT;
}
