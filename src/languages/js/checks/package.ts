// Imports of a package that no package.json declares.
import { isBuiltin } from 'node:module';
import { groupBy, perObject } from '../../../graph/collections.js';
import { baseNameOf } from '../../../graph/paths.js';
import type { Graph } from '../../../graph/types.js';
import { closest } from '../../../text/suggest.js';
import { PINS, type Pin } from '../../importmap.js';
import type { Import } from '../facts.js';
import { isToolConfig, isTypeScript } from '../files.js';
import { packageMention } from '../link/mentions.js';
import { isAliased, pathPartOf, resolveSpecifier } from '../link/resolve.js';
import { splitSpecifier } from '../link/workspaces.js';
import type { Context, JsCheck } from './context.js';
import { declaredIn, filesAbove, isDeclaredAbove, manifestAt, textOf } from './manifests.js';
import { isInSearchedFolder } from './missing-file.js';
import { forEachNewImport, isNewCode, requiredImports, sidesOf, type ImportFault, type Side } from './new-imports.js';

const PACKAGE_NAME = /^(@[a-z\d][\w.-]*\/)?[a-z\d][\w.-]*$/i;

/** Modules that a runtime or a framework supplies. */
const SUPPLIED =
  /^(bun|deno|vscode|electron|k6|meteor|atom|pnpapi|virtual|(server|client)-only|@(theme(-\w+)?|site|generated|docusaurus|ember|glimmer|std|internal|vite|nuxt)(\/.*)?)$/;

/** These package managers install the dependencies of dependencies where the project's own code can import them. */
const FLAT_LOCKFILES = ['package-lock.json', 'npm-shrinkwrap.json', 'yarn.lock', 'bun.lock'];
const OTHER_RUNTIMES = ['deno.json', 'deno.jsonc', 'import_map.json', 'importmap.json'];

/** Whether a text has the name as a whole string, or as the start of a path or of a lockfile's key. */
const spells = (text: string, name: string) =>
  new RegExp(`(^|["'^ ]|node_modules/)${name.replaceAll('.', '\\.')}(["'/@$ ]|$)`, 'm').test(text);

/** All that may bring a name into being anywhere in a snapshot: any package.json, and the configs of tools. */
const settingsOf = perObject(({ model: { graph, factsOf } }: Side) =>
  graph.files().flatMap((file): [file: string, text: string][] => {
    if (baseNameOf(file) === 'package.json')
      return [[file, JSON.stringify({ ...manifestAt(graph)(file), scripts: undefined, keywords: undefined })]];
    if (/(^|\/)([tj]sconfig[^/]*\.json|\.babelrc|babel\.config\.json)$/.test(file))
      return [[file, textOf(file, graph) ?? '']];
    const facts = isToolConfig(file) ? factsOf(file) : undefined;
    return facts ? [[file, `${facts.properties} ${facts.words}`]] : [];
  }),
);

const pnpmHoists = (file: string, graph: Graph) =>
  filesAbove(file, ['.npmrc', 'pnpm-workspace.yaml'], graph).some((settings) =>
    /shamefully|public-?hoist|hoisted/i.test(textOf(settings, graph) ?? ''),
  );

/** Under pnpm, a package gets only what it declares, and not what its siblings do. */
const isIsolated = (file: string, graph: Graph) =>
  filesAbove(file, ['pnpm-workspace.yaml', 'pnpm-lock.yaml'], graph).length > 0 && !pnpmHoists(file, graph);

function isInstalledWithOthers(name: string, file: string, graph: Graph): boolean {
  const isFlat = pnpmHoists(file, graph);
  return filesAbove(file, [...FLAT_LOCKFILES, ...(isFlat ? ['pnpm-lock.yaml'] : []), 'bun.lockb'], graph).some(
    (lockfile) => {
      const text = lockfile.endsWith('b') ? undefined : textOf(lockfile, graph);
      return text === undefined || spells(text, name);
    },
  );
}

/** A bundler may search folders that kaskd does not know of, so a file whose path ends like the specifier may be it. */
function mayBeLocal(specifier: string, importer: string, graph: Graph): boolean {
  const ending = new RegExp(`/${specifier.replace(/^@/, '').replace(/\W/g, '\\$&')}(/index)?(\\.\\w+)*$`);
  return graph.files().some((file) => file !== importer && ending.test(`/${file}`));
}

function mayBeSupplied(specifier: string, name: string, file: string, side: Side): boolean {
  const { graph, isAmbient } = side.model;
  const { snapshot } = side.importerAt(file);
  const isPinned = ({ value: pin }: { value: Pin }) => splitSpecifier(pin.name)[0] === name;
  const scope = name.replace(/\/.*/, '');
  return (
    filesAbove(file, OTHER_RUNTIMES, graph).length > 0 ||
    isAmbient(specifier) ||
    snapshot.declared<Pin>(PINS).some(isPinned) ||
    settingsOf(side).some(
      ([other, text]) =>
        other !== file && (spells(text, name) || (isToolConfig(other) && text.split(' ').includes(scope))),
    ) ||
    isInstalledWithOthers(name, file, graph) ||
    isInSearchedFolder(specifier, side.importerAt(file)) ||
    mayBeLocal(specifier, file, graph)
  );
}

function undeclaredPackageOf(written: string, file: string, side: Side): ImportFault | undefined {
  const specifier = pathPartOf(written);
  const [[name], { graph }] = [splitSpecifier(specifier), side.model];
  if (!PACKAGE_NAME.test(name) || isBuiltin(specifier) || SUPPLIED.test(name)) return undefined;
  const manifests = filesAbove(file, ['package.json'], graph);
  if (manifests.length === 0 || isDeclaredAbove(file, name, graph)) return undefined;
  if (resolveSpecifier(written, side.importerAt(file)) || mayBeSupplied(specifier, name, file, side)) return undefined;
  const declared = manifests.flatMap((manifest) => [...declaredIn(graph)(manifest)]);
  // Short names are all alike, and `react` is no slip for `react-dom`.
  const [nearest] =
    name.length > 4 ? closest(name, declared).filter((each) => Math.abs(each.length - name.length) <= 2) : [];
  const reason = `is declared in no package.json${nearest ? ` (did you mean ${nearest}?)` : ''}`;
  return { symbol: name, reason, certainty: 'likely' };
}

/** Whether an import has lost a package that a sibling, or the package's `@types`, would otherwise hide. */
function isOutOfReach({ specifier, typeOnly }: Import, file: string, side: Side): boolean {
  const [[name], { graph }] = [splitSpecifier(specifier), side.model];
  const declares = (manifest: string) =>
    declaredIn(graph)(manifest).has(name) || manifestAt(graph)(manifest)?.name === name;
  if (typeOnly || isBuiltin(specifier) || SUPPLIED.test(name)) return false;
  if (filesAbove(file, ['package.json'], graph).some(declares) || isAliased(specifier, side.importerAt(file)))
    return false;
  if (isIsolated(file, graph)) return true;
  // In TypeScript, a plain import may take only types.
  return (
    !isTypeScript(file) &&
    !resolveSpecifier(specifier, side.importerAt(file)) &&
    !mayBeSupplied(specifier, name, file, side)
  );
}

/** Each dependency that a changed package.json no longer lists, with those files. */
const removedPackages = perObject(({ changes, before, after, oldPathOf }: Context) => {
  const manifests = changes.filter(({ file }) => baseNameOf(file) === 'package.json');
  const removed = manifests.flatMap(({ file }) =>
    [...declaredIn(before.graph)(oldPathOf(file))].flatMap((name): [string, string][] =>
      declaredIn(after.graph)(file).has(name) ? [] : [[name, file]],
    ),
  );
  return groupBy(removed, ([name]) => name);
});

export const packageCheck: JsCheck<Import> = {
  id: 'package',
  candidates: (context) => context.after.mentioning(Array.from(removedPackages(context).keys(), packageMention)),
  uses: ({ file, facts, sites }) =>
    requiredImports(file, facts).filter(
      ({ line, needsCheckJs }) => !needsCheckJs && !sites.optionalLoads.includes(line),
    ),
  judge(use, { file }, context) {
    const [[name], side] = [splitSpecifier(use.specifier), sidesOf(context).after];
    const manifests =
      removedPackages(context)
        .get(name)
        ?.map(([, manifest]) => manifest) ?? [];
    const own = filesAbove(file, ['package.json'], side.model.graph).find((each) => manifests.includes(each));
    const cause = own ?? manifests[0];
    const isLost = cause && (undeclaredPackageOf(use.specifier, file, side) || (own && isOutOfReach(use, file, side)));
    return isLost ? { symbol: name, reason: `is gone from ${cause}`, certainty: 'likely', cause } : undefined;
  },
  ...forEachNewImport((specifier, file, side, context) => {
    const fault = undeclaredPackageOf(specifier, file, side);
    if (!fault || !isNewCode(side, context) || removedPackages(context).has(fault.symbol)) return fault;
    // What the base revision imports is presumed to be installed.
    return context.before.mentioning([packageMention(fault.symbol)]).length > 0 ? undefined : fault;
  }),
};
