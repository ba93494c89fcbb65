// A browser test depends on the page whose URL it opens, and on the layouts around that page.
import { groupBy } from '../../../graph/collections.js';
import { foldersAbove, inFolder } from '../../../graph/paths.js';
import type { Snapshot } from '../../../graph/snapshot.js';
import type { Edge } from '../../../graph/types.js';
import { COMPUTED, type ConventionFacts } from '../conventions.js';
import { probeFile, type Prober } from './probe.js';
import { pageOf, type Page, type Router } from '../pages.js';

interface Served extends Page {
  file: string;
  segments: string[];
}

const PAGES = 'js pages';

export const pageDeclarations = (file: string): [string, unknown[]][] => (pageOf(file) ? [[PAGES, []]] : []);

const segmentsOf = (url: string) => url.split('/').filter(Boolean);

function servedIn(snapshot: Snapshot): Served[][] {
  const pages = snapshot.filesDeclaring(PAGES).flatMap((file) => {
    const page = pageOf(file);
    if (!page) return [];
    // Middleware supplies a language that the URL leaves out.
    return { ...page, file, segments: segmentsOf(page.url.replace(/^\/:(locale|lang|lng)(?=\/|$)/, '$&?')) };
  });
  return [...groupBy(pages, ({ root }) => root).values()];
}

function fitsSegment(part: string, segment: string): boolean {
  if (segment.includes(COMPUTED))
    return part.includes(':') || part.startsWith(segment.slice(0, segment.indexOf(COMPUTED)));
  return part.includes(':')
    ? segment.startsWith(part.slice(0, part.indexOf(':')))
    : part.replace(/\?$/, '') === segment;
}

function fits([part, ...parts]: string[], segments: string[]): boolean {
  if (part === undefined) return segments.length === 0;
  if (part.endsWith('?') && fits(parts, segments)) return true;
  if (part.startsWith('*')) return segments.some((_, at) => fits(parts, segments.slice(at + 1)));
  const [first, ...rest] = segments;
  return first !== undefined && fitsSegment(part, first) && fits(parts, rest);
}

/** `/bills/new` is not `/bills/:id`, and neither is `/*rest`. */
const wildcardWeight = ({ segments }: Served) =>
  segments.reduce((sum, part) => sum + (part.startsWith('*') ? 1000 : Number(part.includes(':')) - 1), 0);

function pagesAt(url: string, pages: Served[]): Served[] {
  const fitting = pages.filter(({ segments }) => fits(segments, segmentsOf(url)));
  const least = Math.min(...fitting.map(wildcardWeight));
  return url.includes(COMPUTED) ? fitting : fitting.filter((page) => wildcardWeight(page) === least);
}

/** What a router loads with a page, from any folder between the page and the root. */
const AROUND: Record<Router, string[]> = {
  'next-app': ['layout', 'template', 'loading', 'error', 'not-found', 'middleware', 'proxy'],
  'next-pages': ['_app', '_document', 'middleware', 'proxy'],
  nuxt: ['app', 'layouts/default'],
  sveltekit: ['+layout.svelte', '+layout.js', '+layout.server', '+error', 'hooks.server', 'hooks.client'],
  astro: ['middleware'],
  remix: ['root', 'entry.client', 'entry.server'],
};

/** `bills.vue` shows `bills/[id].vue` inside itself, and Remix's `bills.tsx` does so with `bills.$id.tsx`. */
function parentsOf({ file, router }: Served, pages: Served[]): string[] {
  if (router !== 'nuxt' && router !== 'remix') return [];
  const stemOf = (path: string) => path.replace(/(\/route|\/_layout)?\.\w+$/, '');
  return pages
    .map((page) => page.file)
    .filter((each) => ['.', '/'].some((next) => file.startsWith(stemOf(each) + next)));
}

function filesServing(page: Served, pages: Served[], prober: Prober): string[] {
  const folders = foldersAbove(page.file).filter(({ length }) => length >= page.root.length);
  const around = folders.flatMap((folder) => AROUND[page.router].map((name) => inFolder(folder, name)));
  return page.isEndpoint
    ? [page.file]
    : [page.file, ...parentsOf(page, pages), ...around.flatMap((path) => probeFile(path, prober))];
}

/** A test inside an app opens that app's pages. Any other may open those of every app. */
export function visitEdges(test: string, { visits = [] }: ConventionFacts, prober: Prober): Edge[] {
  if (visits.length === 0) return [];
  const apps = prober.snapshot.memo(PAGES, () => servedIn(prober.snapshot), []);
  const own = apps.filter(([page]) => page?.root && test.startsWith(`${page.root}/`));
  return visits.flatMap(([url, line]) =>
    (own.length > 0 ? own : apps)
      .flatMap((pages) => pagesAt(url, pages).flatMap((page) => filesServing(page, pages, prober)))
      .map((to): Edge => ({ to, kind: 'request', line })),
  );
}
