// Reads one module: its parse, its statements and then its facts.
import type { Comment, ParseResult } from 'oxc-parser';
import { lineFinder } from '../../../text/lines.js';
import type { JsDialect } from '../files.js';
import { flagEscapedExports } from './commonjs.js';
import { splitComponent, type ComponentParts } from './components.js';
import { readConventions } from './conventions.js';
import { isFlow, splitFlow, splitMdx } from './foreign.js';
import { EFFECTS, NAMESPACE, type JsFacts } from '../facts.js';
import { declaresTypes, importsInComments } from './jsdoc.js';
import { createModuleBuilder, type ModuleBuilder, type Pragma } from './module-builder.js';
import { parseJs, type ParserLanguage } from './oxc.js';
import type { createScanner } from './scan.js';
import { addToHash } from './scanned.js';
import { readStatement } from './statements.js';

/** Comments that a compiler, bundler or test runner obeys. */
const PRAGMA =
  /@(jsx\w*|flow|ts-nocheck|ts-check|vite-ignore|refresh|(vitest|jest)-environment\S*)\b[^\n*]*|[#@]__(PURE|NO_SIDE_EFFECTS)__|\bwebpack[A-Z]\w+:[^\n*]*|^\/\s*<reference[^>]*>/g;

export const hasPragma = (text: string): boolean =>
  text.search(PRAGMA) !== -1 || /<reference|@typedef|@callback/.test(text);

const firstError = ({ errors }: ParseResult) => errors.find(({ severity }) => severity === 'Error');

/** A `.js` file may hold JSX, and often Flow types, most of which read as TypeScript. */
function parse(code: string, lang: ParserLanguage): { result: ParseResult; isClean: boolean } {
  const result = parseJs(code, lang);
  const isClean = !firstError(result);
  if (lang !== 'jsx' || isClean) return { result, isClean };
  const typed = parseJs(code, 'tsx');
  return { result: firstError(typed) ? result : typed, isClean };
}

const pragmasIn = (comments: Comment[]): Pragma[] =>
  comments.flatMap(({ value, start }) =>
    Array.from(value.matchAll(PRAGMA), ([text]) => ({ text: text.trim(), start })),
  );

function readReferences(comments: Comment[], module: ModuleBuilder): void {
  for (const comment of comments) {
    const runtime = /@jsxImportSource\s+([^\s*]+)/.exec(comment.value)?.[1];
    if (runtime) module.addImport({ kind: 'jsx', specifier: `${runtime}/jsx-runtime`, names: [] }, comment);
    const path = /^\/\s*<reference\s+path=["']([^"']+)/.exec(comment.value)?.[1];
    if (path === undefined) continue;
    module.addImport(
      { kind: 'type', specifier: path.startsWith('.') ? path : `./${path}`, typeOnly: true, names: [] },
      comment,
    );
  }
}

function readJsDoc(comments: Comment[], module: ModuleBuilder): void {
  const [pragma] = comments.flatMap(({ value }) => /^\s*@ts-(no)?check\b/.exec(value)?.[0].trim() ?? []);
  const needsCheckJs = pragma ? undefined : true;
  for (const { specifier, names, start } of pragma === '@ts-nocheck' ? [] : importsInComments(comments))
    module.addImport({ kind: 'type', specifier, typeOnly: true, names, needsCheckJs }, { start });
  if (declaresTypes(comments)) module.facts.hasTypedefs = true;
}

/** The prose of a doc comment at the very top of a file. */
function descriptionOf([first]: Comment[], code: string): string | undefined {
  if (first?.type !== 'Block' || !first.value.startsWith('*') || code.slice(0, first.start).trim() !== '')
    return undefined;
  const prose = first.value
    .replace(/^[ \t]*\*/gm, '')
    .replace(/@(file|fileoverview|module)\b/, '')
    .replace(/^\s*@[^]*/m, '');
  return prose.replace(/\s+/g, ' ').trim() || undefined;
}

/** After a syntax error there may be no tree, but the parser still lists the imports that it got through. */
function recoverImports({ module: record }: ParseResult, module: ModuleBuilder): void {
  const reexports = record.staticExports.flatMap(({ entries }) =>
    entries.flatMap((entry) => entry.moduleRequest ?? []),
  );
  for (const request of [...record.staticImports.map((each) => each.moduleRequest), ...reexports]) {
    module.addImport({ kind: 'import', specifier: request.value, names: [NAMESPACE] }, request);
  }
}

const noCode = (): ComponentParts => ({ code: '', markup: '', lang: 'jsx' });

/** For the dialects of which only a part is JavaScript. */
const SPLITTERS: Partial<Record<JsDialect, (source: string) => ComponentParts>> = {
  component: (source) => splitComponent(source, false),
  astro: (source) => splitComponent(source, true),
  mdx: splitMdx,
  style: noCode,
  graphql: noCode,
};

export function parseModule(source: string, dialect: JsDialect) {
  const parseParts = (component: ComponentParts | undefined) => {
    const code = component?.code ?? source;
    const lang = component?.lang ?? (dialect === 'js' ? 'jsx' : (dialect as ParserLanguage));
    return { component, code, lang, ...parse(code, lang) };
  };
  const parsed = parseParts(SPLITTERS[dialect]?.(source));
  return dialect === 'js' && firstError(parsed.result) && isFlow(source) ? parseParts(splitFlow(source)) : parsed;
}

/** How to read less than a whole source. See lone-functions.ts. */
export interface Shortcut {
  /** What is parsed in place of the source. All that it keeps stands at the same offset. */
  code?: string;
  scanner?: typeof createScanner;
  /** It runs once all statements are read. */
  amend?(module: ModuleBuilder): void;
}

/** A module whose drafts, bindings and exports are complete. */
export interface DraftedModule extends Pick<ModuleBuilder, 'facts' | 'drafts'> {
  /** `module` or `script`; undefined unless all of the source is code of its dialect, without an error. */
  grammar: string | undefined;
  lineAt(offset: number): number;
  /** Completes `facts`. */
  finish(): JsFacts;
}

export function draftModule(source: string, dialect: JsDialect, shortcut: Shortcut = {}): DraftedModule {
  const parsed = parseModule(shortcut.code ?? source, dialect);
  const { component, result, isClean } = parsed;
  const code = component?.code ?? source;
  const lineAt = lineFinder(code);
  const module = createModuleBuilder(code, lineAt, pragmasIn(result.comments), shortcut.scanner);

  const { body, hashbang, sourceType } = result.program;
  addToHash(module.draft(EFFECTS), hashbang?.value ?? '');
  for (const statement of body) readStatement(statement, module);
  shortcut.amend?.(module);
  if (component)
    module.draft(EFFECTS).hash.add(component.markup.replace(/<!--(?:(?!<!--)[^])*?-->/g, '').replace(/\s+/g, ' '));
  module.close();
  return {
    facts: module.facts,
    drafts: module.drafts,
    grammar: isClean && !component ? sourceType : undefined,
    lineAt,
    finish: () => factsOf(module, { ...parsed, source, code, dialect, lineAt }),
  };
}

type Parsed = ReturnType<typeof parseModule> & Pick<DraftedModule, 'lineAt'> & { source: string; dialect: JsDialect };

function factsOf(module: ModuleBuilder, { source, code, dialect, component, result, lineAt }: Parsed): JsFacts {
  const { body } = result.program;
  if (body.length === 0) recoverImports(result, module);
  readReferences(result.comments, module);
  if (dialect === 'js') readJsDoc(result.comments, module);
  flagEscapedExports(module);
  readConventions({ source, dialect, program: result.program, markup: component?.markup, lineAt }, module);

  const facts = module.finish();
  facts.description = descriptionOf(result.comments, code);
  // A component's markup may use any name in its scripts, and Astro allows `return` at the top level.
  if (component) facts.opaque = true;
  const error = firstError(result);
  if (
    error &&
    dialect !== 'mdx' &&
    !(body.length > 0 && /'return' statement|has already been declared|Duplicated export/.test(error.message))
  ) {
    facts.problem = `syntax error at line ${lineAt(error.labels[0]?.start ?? 0)}: ${error.message}`;
  }
  return facts;
}
