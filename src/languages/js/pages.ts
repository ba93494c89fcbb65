// Which URL a file serves, in the frameworks that route by files.

export type Router = 'next-app' | 'next-pages' | 'nuxt' | 'sveltekit' | 'astro' | 'remix';

export interface Page {
  /** The router that the path suggests. The project may not use it. */
  router: Router;
  /** The folder that holds `app`, `pages` or `src`. */
  root: string;
  /** `/bills/:id`. `:id?` may be left out, `*rest` is one segment or more, and `*rest?` any number. */
  url: string;
  /** It answers with data, and shows nothing. */
  isEndpoint: boolean;
}

/** `[id]`, `[id=int]`, `[[id]]`, `[...rest]` and `[[...rest]]`. Outside Next.js, `[...rest]` may be empty. */
function bracketed(segment: string, router: Router): string {
  return segment.replace(/\[(\[)?(\.\.\.)?([^\]=]+)(?:=\w+)?\]\]?/g, (_, optional, rest, name: string) => {
    const mayBeEmpty = optional || (rest && !router.startsWith('next'));
    return `${rest ? '*' : ':'}${name}${mayBeEmpty ? '?' : ''}`;
  });
}

/** `(shop)` is a group and `@modal` a slot: neither is in the URL. */
const byFolders = (path: string, router: Router): string[] =>
  path
    .split('/')
    .filter((segment) => !/^(\(.*\)|@.*|)$/.test(segment))
    .map((segment) => bracketed(segment.replace(/^(\(\.+\))+/, ''), router));

const byFile = (path: string, router: Router): string[] => byFolders(path.replace(/(^|\/)index$/, ''), router);

/** `_shop.bills_.$id.($tab)` is `/bills/:id/:tab?`, and `sitemap[.]xml` keeps its dot. */
function byDots(path: string): string[] {
  const segments = path.replace(/\/(route|index|_layout)$|^index$/, '').split(/[./](?![^[]*\])/);
  return segments
    .map((segment) => segment.replace(/[_+]$/, ''))
    .filter((segment) => segment !== '' && !segment.startsWith('_'))
    .map((segment) =>
      segment
        .replace(/^\((.*)\)$/, '$1?')
        .replace(/^\$$/, '*rest?')
        .replace(/^\$/, ':')
        .replace(/[[\]]/g, ''),
    );
}

/** Each pattern captures the root, and then what the URL is made from. The first that fits decides. */
const LAYOUTS: [Router, RegExp, (path: string, router: Router) => string[]][] = [
  ['sveltekit', /^(.*?\/)??src\/routes\/(.*\/)?\+(?:page(?:@[^/.]*)?(?:\.server)?|server)\.\w+$/, byFolders],
  [
    'next-app',
    /^(.*?\/)??(?:src\/)?app\/(?!routes\/[^/]+\/route\.)((?:[^_/][^/]*\/)*)(?:page\.(?:[jt]sx?|mdx)|route\.[jt]s)$/,
    byFolders,
  ],
  ['remix', /^(.*?\/)??app\/routes\/(.*)(?<!\.server|\.client)\.(?:[jt]sx?|mdx)$/, byDots],
  ['astro', /^(.*?\/)??src\/pages\/((?:[^_/][^/]*\/)*[^_/][^/]*)\.astro$/, byFile],
  ['nuxt', /^(.*?\/)??(?:src\/|app\/)?pages\/(.*?)(?:\.client|\.server)?\.vue$/, byFile],
  ['next-pages', /^(.*?\/)??(?:src\/)?pages\/((?:[^_/][^/]*\/)*[^_/][^/]*)(?<!\.d)\.(?:[jt]sx?|mdx?)$/, byFile],
];

const PAGE_FOLDER = /(^|\/)(app|pages|routes)\//;
const PAGE_NAME = /\.([jt]sx?|mdx?|astro|vue)$|\/\+/;
const ENDPOINT = /\/\+server\.\w+$|(^|\/)app\/(?!routes\/)(.*\/)?route\.[jt]s$|(^|\/)pages\/api\//;

/** `app/(shop)/bills/[id]/page.tsx` serves `/bills/:id`. */
export function pageOf(file: string): Page | undefined {
  if (!PAGE_NAME.test(file) || !PAGE_FOLDER.test(file)) return undefined;
  for (const [router, pattern, segmentsOf] of LAYOUTS) {
    const [match, root = '', path = ''] = pattern.exec(file) ?? [];
    if (!match) continue;
    const url = `/${segmentsOf(path, router).join('/')}`;
    return { router, root: root.slice(0, -1), url, isEndpoint: ENDPOINT.test(file) };
  }
  return undefined;
}
