import type { GraphNode, Links } from '../../../graph/types.js';
import type { Snapshot } from '../../../graph/snapshot.js';
import type { LinkOptions } from '../../language.js';
import type { Import, JsFacts } from '../facts.js';
import { methodEdges } from './method-edges.js';
import { autoImportEdges } from './auto-imports.js';
import { resolveInclude } from './includes.js';
import { looksLocal, looseName } from './loose.js';
import { importerAt, resolvePattern, resolveSpecifier, type Importer } from './resolve.js';
import { conventionalEdges } from './test-edges.js';
import { visitEdges } from './visits.js';

function targetsOf({ specifier, pattern, kind }: Import, importer: Importer): string[] | undefined {
  if (pattern) return resolvePattern(specifier, pattern, importer);
  if (kind === 'include') return resolveInclude(specifier, importer);
  // A URL, a set-up file or a template is relative without saying so.
  const beside =
    (kind === 'url' || kind === 'setup' || kind === 'view') && !specifier.startsWith('.')
      ? resolveSpecifier(`./${specifier}`, importer)
      : undefined;
  return beside?.length ? beside : resolveSpecifier(specifier, importer);
}

export const isInEffect = ({ needsCheckJs }: Import, importer: Importer): boolean =>
  !needsCheckJs || importer.project()?.checkJs === true;

function linkImports(imports: Import[], importer: Importer): Links {
  const { file, snapshot } = importer;
  const links: Links = { edges: [], unresolved: [] };
  imports.forEach((entry, use) => {
    const { kind, line, specifier } = entry;
    if (!isInEffect(entry, importer)) return;
    if (entry.computed)
      return void links.unresolved.push({ line, specifier, reason: 'the path is computed at run time' });
    const targets = targetsOf(entry, importer);
    for (const to of targets ?? []) if (to !== file) links.edges.push({ to, kind, line, use });
    // A URL often names a folder, and a pattern may rightly match nothing.
    const mayBeEmpty = kind === 'url' || kind === 'glob' || kind === 'setup' || kind === 'view';
    if (targets?.length === 0 && !mayBeEmpty)
      links.unresolved.push({ line, specifier, reason: 'no such file in the snapshot' });
    if (!targets?.length && !mayBeEmpty && (targets || looksLocal(specifier, file, snapshot)))
      (links.loose ??= []).push({ specifier, name: looseName(specifier) });
  });
  return links;
}

export function linkJs(node: GraphNode, facts: JsFacts | undefined, snapshot: Snapshot, options: LinkOptions): Links {
  const { file } = node;
  const importer = importerAt(file, snapshot, options);
  const links = linkImports(facts?.imports ?? [], importer);
  if (facts && node.role !== 'asset') links.edges.push(...autoImportEdges(facts, importer));
  if (facts && node.role === 'test') links.edges.push(...visitEdges(file, facts, importer));
  // JSX compiles to calls into a runtime, which a pragma or else the tsconfig names.
  const runtime =
    /\.[jt]sx$/.test(file) && !facts?.imports.some(({ kind }) => kind === 'jsx') && importer.project()?.jsxImportSource;
  for (const to of (runtime && resolveSpecifier(`${runtime}/jsx-runtime`, importer)) || [])
    if (to !== file) links.edges.push({ to, kind: 'jsx', line: 1 });
  if (node.role === 'test') links.edges.push(...conventionalEdges(node, links.edges, importer));
  else if (facts) links.edges.push(...methodEdges(file, facts, snapshot));
  return links;
}
