// A loose import looks local and does not resolve. If a changed file's path ends like it, the importer may be a missed
// dependent.
import { isBuiltin } from 'node:module';
import type { Sides } from '../../../graph/both-sides.js';
import type { LooseImport } from '../../../graph/findings.js';
import { baseNameOf, extensionOf, folderOf, joinPath } from '../../../graph/paths.js';
import type { Snapshot } from '../../../graph/snapshot.js';
import { isDependency } from './manifest.js';

/** A scheme, or a module that SvelteKit or Nuxt supplies. */
const SUPPLIED = /^([\w+.-]+:|(\$(app|env|service-worker)|#(app|build|imports|components))(\/|$))/;
const SIGIL = /^[@~#$]+/;

/** `src/Menu/index.ios.tsx` gives `src/Menu`, and `styles/_sizes.scss` gives `styles/sizes`. */
const stemOf = (path: string) =>
  path
    .replace(/(?<=.)[?#].*/, '')
    .replace(/(\.(d|ios|android|native|web))?\.(?!(service|module|component)$)\w+$/, '')
    .replace(/\/_(?=[^/]*$)/, '/')
    .replace(/\/(index)?$/, '');

/** The key under which the graph indexes a loose import. A file that the import may mean has the same key. */
export const looseName = (path: string): string =>
  `loose:${baseNameOf(path.replace(/(?<=.)[?#].*/, '').replace(/\/(_?index(\.[^/]*)?)?$/, ''))
    .replace(/^[@~#$_]+|(?<=.)\..*/g, '')
    .toLowerCase()}`;

/** For a specifier that resolves to nothing: whether it is neither Node's, nor a framework's, nor a dependency's. */
export function looksLocal(specifier: string, file: string, snapshot: Snapshot): boolean {
  if (SUPPLIED.test(specifier) || isBuiltin(specifier)) return false;
  return !isDependency(specifier.replace(/^~(?!\/)/, '').replace(/\/.*/s, ''), file, snapshot);
}

const alias = (name: string, path: string) => `set "aliases": ${JSON.stringify({ [name]: path || '.' })} in the config`;

/** What would make the specifier lead to the file; undefined if it cannot mean that file. */
function fixFor(specifier: string, importer: string, file: string): string | undefined {
  const stems = [stemOf(file), file];
  if (specifier.startsWith('.')) {
    const path = joinPath(folderOf(importer), specifier);
    if (!stems.some((stem) => stem.toLowerCase() === path.toLowerCase())) return undefined;
    return stems.includes(path) ? `write "${extensionOf(file)}" in the import` : "spell it in the file's case";
  }
  const [head = '', ...tail] = specifier.replace(/(?<=.)[?#].*/, '').split('/');
  const endsIn = (path: string) => {
    const [stem, end] = [`/${stems[0]}`, `/${path}`];
    const written = [end, stemOf(end)].find((each) => each !== '' && stem.endsWith(each));
    return written === undefined ? undefined : stem.slice(1, -written.length);
  };
  const name = head.replace(SIGIL, '');
  const whole = name ? endsIn([name, ...tail].join('/')) : undefined;
  if (whole !== undefined) return alias(head, joinPath(whole, name));
  // `@app/get` and `app/utils/get` may mean a local `get.js`. `lodash/get` is more likely a package.
  const rest = tail.length > (/^[a-z]/.test(head) ? 1 : 0) ? endsIn(tail.join('/')) : undefined;
  return rest === undefined
    ? undefined
    : alias(head || `/${tail[0]}`, head ? rest : joinPath(rest, ...tail.slice(0, 1)));
}

/** Only the files that the graph lists under a changed file's name are read. */
export function looseImportsOf(files: string[], { after, graph }: Sides): LooseImport[] {
  const names = new Set(files.map(looseName));
  return after.mentioning('js', names).flatMap((importer) => {
    const known = new Set(graph.edges(importer).map(({ to }) => to));
    return (after.links(importer).loose ?? []).flatMap(({ specifier, name }) =>
      files.flatMap((file) => {
        const fix = name === looseName(file) && !known.has(file) && fixFor(specifier, importer, file);
        return fix ? { file, importer, specifier, fix } : [];
      }),
    );
  });
}
