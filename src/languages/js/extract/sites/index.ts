// Reads a module's call sites. That costs a parse, so it is done only for the modules that the model asks about.
import { lineFinder } from '../../../../text/lines.js';
import { MAX_NESTING, TooDeep } from '../../../limits.js';
import type { JsDialect } from '../../files.js';
import { UNKNOWN, type JsSites, type Ref } from '../../sites.js';
import { importsInComments } from '../jsdoc.js';
import { parseModule } from '../module.js';
import { readNames } from '../names/index.js';
import type { MaybeNode, Node } from '../syntax.js';
import { createSiteBuilder } from './builder.js';
import { noteGuards } from './guards.js';
import { readBlock, readStatement } from './statements.js';
import { readType } from './types.js';
import { readExpression } from './values.js';

export function extractSites(source: string, dialect: JsDialect): JsSites {
  const { code, lang, result } = parseModule(source, dialect);
  const lineAt = lineFinder(code);
  const saying = (pattern: RegExp) => result.comments.filter(({ value }) => pattern.test(value));
  const suppressed = new Set(saying(/@ts-(expect-error|ignore)/).map(({ end }) => lineAt(end) + 1));
  const isTyped = lang !== 'jsx' && saying(/@ts-nocheck/).length === 0;
  const site = createSiteBuilder(code, lineAt, isTyped, suppressed, { value: read, type: (node) => read(node) });
  let depth = 0;

  function readChildren(node: Node): Ref {
    for (const child of Object.values(node).flat()) if (typeof child?.type === 'string') read(child as Node);
    return UNKNOWN;
  }

  function read(node: MaybeNode, expected = UNKNOWN, name?: string): Ref {
    if (!node) return UNKNOWN;
    if (++depth > MAX_NESTING) throw new TooDeep();
    noteGuards(node, site.sites);
    const term =
      site.inDeclaration(name, () => readExpression(node, expected, name, site)) ??
      readType(node, site) ??
      (readStatement(node, site) ? UNKNOWN : readChildren(node));
    depth--;
    return term;
  }

  readBlock(result.program.body, site);
  for (const { specifier, names, start } of dialect === 'js' ? importsInComments(result.comments) : []) {
    const module = site.add({ is: 'module', specifier });
    for (const name of names) site.useMember(module, name, { start }, 'type');
  }
  readNames({ source, code, dialect, program: result.program }, site);
  return site.finish();
}
