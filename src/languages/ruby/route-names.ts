// How Rails puts together the path, the helper's name and the controller of a route.

export const joinNames = (...parts: (string | undefined)[]): string => parts.filter(Boolean).join('_');

/** With no slash at either end. An optional part takes the slash before it: `posts` and `(:page)` give `posts(/:page)`. */
export const joinPaths = (...parts: (string | undefined)[]): string =>
  parts
    .filter(Boolean)
    .join('/')
    .replace(/\/{2,}/g, '/')
    .replace(/(?<=.)\/(\(+)\/?/g, '$1/')
    .replace(/^\/|\/$/g, '');

/** A name that starts with a slash is in no module, and keeps the slash. */
export const inModule = (module: string, name: string): string =>
  name.startsWith('/') ? name : [module, name].filter(Boolean).join('/');

/** As `rails routes` prints it: `/posts/:id`, or `(/:locale)/posts`. */
export function printedPath(path: string): string {
  const full = `/${path}`.replace(/^\/(\(+)\/?/, '$1/');
  return /^(\(+[^)]+\)+)+$/.test(full) ? full.replace(/^(\(+)\//, '/$1') : full;
}

/** The path without its optional parts. Each leaves `mark` behind. */
export function requiredPartOf(path: string, mark = ''): string {
  const shorter = path.replace(/\([^()]*\)/g, mark);
  return shorter === path ? path : requiredPartOf(shorter, mark);
}

/** `id` and `page`, for `posts/:id(/:page)`. */
export const segmentsOf = (path: string): string[] => path.match(/(?<=[:*])[a-z_]\w*/gi) ?? [];
