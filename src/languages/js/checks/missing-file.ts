// An import that points into the repository, at a file that is not there.
import { baseNameOf, below, folderOf, joinPath } from '../../../graph/paths.js';
import type { Graph } from '../../../graph/types.js';
import { closest } from '../../../text/suggest.js';
import { asObject } from '../../settings.js';
import { looksLocal, looseName } from '../link/loose.js';
import { manifestIn } from '../link/manifest.js';
import { findPackage, splitSpecifier } from '../link/workspaces.js';
import { isRelative, pathPartOf, pathsMeantBy, resolveSpecifier, type Importer } from '../link/resolve.js';
import { isGitIgnored } from '../../ignored.js';
import type { Context } from './context.js';
import { isNewCode, sidesOf, type ImportFault, type Side } from './new-imports.js';

/** The usual names of what a build or a code generator writes. `+types` is React Router's, `$types` SvelteKit's. */
export const GENERATED =
  /(^|\/)(dist|build|out|node_modules|gen|[+$]types|\.\w[\w-]*)(\/|$)|(^|[/._-])(generated|codegen)([/._-]|$)|\.gen(\.|$)|\.(node|wasm)$/;

const ENDINGS = ['.ts', '.tsx', '.js', '.jsx', '.mjs', '.cjs', '.json', '.d.ts', '/index.ts', '/index.js'];

const withoutScriptExtension = (path: string) => path.replace(/(\.d)?\.[cm]?[jt]sx?$/, '');

/** A rule such as `*.js` covers what is compiled beside its source, and says nothing of a source that is missing. */
function isIgnored(path: string, importer: string, graph: Graph): boolean {
  const stem = withoutScriptExtension(path);
  const isIgnoredWith = (ending: string) =>
    isGitIgnored(stem + ending, graph) && !isGitIgnored(withoutScriptExtension(importer) + ending, graph);
  return (stem === path && isGitIgnored(path, graph)) || ENDINGS.some(isIgnoredWith);
}

/** `a.coffee`, `a.js.erb` and `a.server.ts` may each become `a`, by a compiler or by a bundler's list of extensions. */
function hasSource(path: string, { snapshot }: Importer): boolean {
  const stem = withoutScriptExtension(path);
  const isSource = (file: string) =>
    [`${stem}.`, `${stem}/index.`].some((start) => file.startsWith(start)) &&
    !/\.(test|spec|stories|module)\.\w+$|\.(s?css|less|md|snap|html|png|svg)$/.test(file.slice(stem.length));
  return snapshot.under(folderOf(path)).some(isSource);
}

function mayExist(path: string, importer: Importer, graph: Graph, { comparison }: Context): boolean {
  return (
    path.startsWith('..') ||
    isIgnored(path, importer.file, graph) ||
    hasSource(path, importer) ||
    [path, ...ENDINGS.map((ending) => withoutScriptExtension(path) + ending)].some((each) =>
      comparison.isBehindLink?.(each),
    )
  );
}

const stringsIn = (value: unknown): string[] =>
  typeof value === 'string' ? [value] : Object.values(asObject(value)).flatMap(stringsIn);

/** Whether a specifier names a workspace package whose entry points come from a build, which may write any file. */
function isOfBuiltPackage(specifier: string, { file, snapshot }: Importer): boolean {
  const folder = isRelative(specifier) ? undefined : findPackage(splitSpecifier(specifier)[0], file, snapshot);
  if (folder === undefined) return false;
  const { exports, main, module, types } = manifestIn(folder, snapshot) ?? {};
  const entries = stringsIn([exports, main, module, types]).map((entry) => entry.replace(/[^/]*\*.*/s, ''));
  const isTracked = (path: string) => snapshot.roleOf(path) !== undefined || snapshot.under(path).length > 0;
  return entries.length === 0 || entries.some((entry) => GENERATED.test(entry) || !isTracked(joinPath(folder, entry)));
}

/** The specifier with one of its segments corrected, if that leads to a file. */
function correctionOf(specifier: string, path: string, importer: Importer): string | undefined {
  const { snapshot } = importer;
  const written = specifier.split('/');
  const leadsToFile = (each: string) => resolveSpecifier(each, importer)?.length;
  for (
    let [at, rest] = [written.length - 1, path];
    written[at] === baseNameOf(rest);
    [at, rest] = [at - 1, folderOf(rest)]
  ) {
    const [segment, folder] = [baseNameOf(rest), folderOf(rest)];
    const entries = new Set(snapshot.under(folder).map((file) => below(folder, file).replace(/\/.*/s, '')));
    const ending = segment.slice(withoutScriptExtension(segment).length);
    const names = Array.from(entries, (entry) => withoutScriptExtension(entry) + ending);
    const corrections = closest(segment, names).map((name) => written.with(at, name).join('/'));
    const correction = corrections.find(leadsToFile);
    if (correction !== undefined) return correction;
  }
  return undefined;
}

const stemOf = (path: string) => withoutScriptExtension(path).replace(/\/index$/, '');

/** Code that was there before is presumed to work, by some means that kaskd cannot see. */
function wasImported(specifier: string, path: string, context: Context): boolean {
  const { model, importerAt } = sidesOf(context).before;
  return model.mentioning([looseName(specifier)]).some((file) =>
    model.graph.links(file).loose?.some((each) => {
      const paths = pathsMeantBy(pathPartOf(each.specifier), importerAt(file));
      return paths.some((other) => stemOf(other) === stemOf(path));
    }),
  );
}

/** With a `baseUrl`, `components/Menu` means a local file if there is a folder `components`. */
export function isInSearchedFolder(specifier: string, importer: Importer): boolean {
  const [head = '', ...rest] = specifier.split('/');
  const baseUrl = importer.project()?.baseUrl;
  if (baseUrl === undefined || rest.length === 0 || !/^\w[\w-]*$/.test(head)) return false;
  return importer.snapshot.under(joinPath(baseUrl, head)).length > 0;
}

export function missingFileOf(written: string, file: string, side: Side, context: Context): ImportFault | undefined {
  const [specifier, importer] = [pathPartOf(written), side.importerAt(file)];
  // A path from the root is a URL, which a server may answer. A webpack loader may make its module from nothing.
  if (written.startsWith('/') || written.includes('!') || GENERATED.test(specifier)) return undefined;
  const files = resolveSpecifier(written, importer);
  if (
    files
      ? files.length > 0
      : !isInSearchedFolder(specifier, importer) || !looksLocal(specifier, file, importer.snapshot)
  )
    return undefined;
  const paths = pathsMeantBy(specifier, importer);
  const [path] = paths;
  if (path === undefined || paths.some((each) => mayExist(each, importer, side.model.graph, context))) return undefined;
  if (side.model.isAmbient(written)) return undefined;
  if (isNewCode(side, context) && wasImported(specifier, path, context)) return undefined;

  const correction = paths.map((each) => correctionOf(specifier, each, importer)).find(Boolean);
  const isBuilt = isOfBuiltPackage(specifier, importer);
  if (isBuilt && !correction) return undefined;
  const reason =
    correction?.toLowerCase() === specifier.toLowerCase()
      ? `has the wrong letter case (did you mean ${correction}?)`
      : `leads to no file${correction ? ` (did you mean ${correction}?)` : ''}`;
  // The key leaves out the folder, which changes when the importer moves.
  return {
    symbol: written,
    reason,
    certainty: isBuilt || !files ? 'likely' : 'certain',
    key: baseNameOf(stemOf(path)),
  };
}
