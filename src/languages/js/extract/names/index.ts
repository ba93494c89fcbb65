// Adds to a file's call sites the names in its strings. A quick test of the text decides whether the tree is walked.
import { lazy } from '../../../../graph/collections.js';
import { lineBreaksIn } from '../../../../text/lines.js';
import type { JsDialect } from '../../files.js';
import type { SiteBuilder } from '../sites/builder.js';
import { eachNode, type Node } from '../syntax.js';
import { lazyLoadsIn, MAY_LOAD_LAZILY } from './lazy.js';
import { pathsIn } from './paths.js';
import { namesInSheet, urlsIn } from './sheets.js';
import { apparentKeys, MAY_NAME_FILES } from './text.js';
import { translationsIn } from './translations.js';

interface Parsed {
  source: string;
  code: string;
  dialect: JsDialect;
  program: Node;
}

const BLOCK = /<(script|style)\b[^>]*>[^]*?<\/\1\s*>/g;

/** Only a component's `<style>` blocks, each line in its place. */
const stylesOf = (source: string) =>
  source
    .split(/(?<=<style\b[^<>]*>)([^]*?)(?=<\/style)/)
    .map((part, at) => (at % 2 === 1 ? part : lineBreaksIn(part)))
    .join('');

export function readNames({ source, code, dialect, program }: Parsed, site: SiteBuilder): void {
  const { sites } = site;
  if (dialect === 'style') return void Object.assign(sites, { paths: urlsIn(source), sheet: namesInSheet(source) });

  const nodes = lazy(() => {
    const all: Node[] = [];
    eachNode(program, (node) => all.push(node));
    return all;
  });
  const isComponent = dialect === 'component' || dialect === 'astro';
  sites.paths = [
    ...(MAY_NAME_FILES.test(code) ? pathsIn(nodes(), site.lineAt) : []),
    ...(isComponent && source.includes('url(') ? urlsIn(stylesOf(source)) : []),
  ];
  if (apparentKeys(source))
    sites.translations = translationsIn(
      nodes(),
      code,
      dialect === 'component' ? source.replace(BLOCK, lineBreaksIn) : '',
    );
  for (const load of MAY_LOAD_LAZILY.test(code) ? lazyLoadsIn(nodes()) : [])
    site.useMember(site.add({ is: 'module', specifier: load.specifier }), 'default', load, 'import');
}
