// The file-based pages and endpoints that marks reach.
import { memoize } from '../../../graph/collections.js';
import type { EntryPoint } from '../../../graph/findings.js';
import { foldersAbove, inFolder } from '../../../graph/paths.js';
import type { MarkSet, Seed, Propagate } from '../../../graph/marks.js';
import { walk } from '../../../graph/walk.js';
import type { Graph } from '../../../graph/types.js';
import type { SettingsFacts } from '../../settings.js';
import { pageOf, type Router } from '../pages.js';

/** A folder called `pages` makes no pages without a framework that routes by files. */
const FRAMEWORKS: Record<Router, RegExp> = {
  'next-app': /./,
  'next-pages': /"next"\s*:/,
  nuxt: /"(nuxt3?|unplugin-vue-router|vite-plugin-pages)"\s*:/,
  sveltekit: /./,
  astro: /./,
  remix: /"@(remix-run|react-router)\//,
};
const CONFIGS: Partial<Record<Router, string>> = { 'next-pages': 'next', nuxt: 'nuxt' };

const MAX_STEPS = 30;

export function pagesReached(
  seeds: Seed[],
  graph: Graph,
  propagate: Propagate,
  isOfApp: (file: string) => boolean,
): EntryPoint[] {
  const own = seeds.filter(({ file }) => graph.node(file)?.language !== 'ruby');
  const manifestOf = memoize(
    (folder: string) => (graph.facts(inFolder(folder, 'package.json')) as SettingsFacts | undefined)?.text ?? '',
  );
  function entryAt(file: string): EntryPoint | [] {
    const page = pageOf(file);
    if (!page || !isOfApp(file)) return [];
    const hasConfig = ['js', 'mjs', 'ts'].some((end) =>
      graph.node(inFolder(page.root, `${CONFIGS[page.router]}.config.${end}`)),
    );
    const isRouted = hasConfig || FRAMEWORKS[page.router].test(`${foldersAbove(file).map(manifestOf).join()} `);
    return isRouted
      ? { kind: page.isEndpoint ? 'route' : 'page', name: page.isEndpoint ? `ANY ${page.url}` : page.url, file }
      : [];
  }
  const pages = own.length > 0 ? graph.files().flatMap(entryAt) : [];
  if (pages.length === 0) return [];

  const stepsFrom = (file: string, marks: MarkSet) =>
    [...new Set(graph.dependents(file).map(({ from }) => from))]
      .filter((from) => graph.node(from)?.language === 'js' && isOfApp(from))
      .map((from) => ({ file: from, ...propagate(file, marks, from) }));
  const hit = new Set(walk(own, { stepsFrom, maxDepth: MAX_STEPS }).visits.keys());
  // A layout is around every page below its folder.
  const framed = [...hit].flatMap(
    (file) => /^(.*\/)(\+?layout[\w.]*|template\.[jt]sx|_app\.[jt]sx?)$/s.exec(file)?.[1] ?? [],
  );
  return pages.filter(
    ({ file, kind }) => hit.has(file) || (kind === 'page' && framed.some((folder) => file.startsWith(folder))),
  );
}
