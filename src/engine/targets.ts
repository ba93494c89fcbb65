// From the files and class names that a user types to paths in the graph.
import { existsSync, realpathSync } from 'node:fs';
import { isAbsolute, relative, resolve } from 'node:path';
import { KaskdError } from '../runtime/errors.js';
import type { Change } from '../graph/change.js';
import { groupBy } from '../graph/collections.js';
import type { Graph } from '../graph/types.js';
import { ALL_LANGUAGES, languageFor, parsedBy } from '../languages/index.js';
import { closest } from '../text/suggest.js';
import { toPosix } from './project.js';

const CONSTANT = /^(::)?[A-Z]\w*(::[A-Z]\w*)*$/;
const MAX_LISTED = 20;

/** A list for an error's message. */
export function listOf(lines: string[]): string {
  const rest = lines.length > MAX_LISTED ? [`and ${lines.length - MAX_LISTED} more`] : [];
  return [...lines.slice(0, MAX_LISTED), ...rest].map((line) => `\n  ${line}`).join('');
}

/** A path is taken from the current folder first, and then from the root. */
function pathsFor(target: string, root: string): string[] {
  const fromHere = resolve(target);
  const absolutes = [fromHere, resolve(root, target)];
  if (existsSync(fromHere)) absolutes.push(realpathSync.native(fromHere));
  const paths = absolutes.map((path) => toPosix(relative(root, path)));
  return paths.filter((path) => path !== '..' && !path.startsWith('../') && !isAbsolute(path));
}

function filesAt(target: string, root: string, graph: Graph): string[] {
  const paths = pathsFor(target, root);
  const file = paths.find((path) => graph.node(path));
  if (file !== undefined) return [file];
  const below = (path: string) => graph.files().filter((each) => path === '' || each.startsWith(`${path}/`));
  return paths.map(below).find((files) => files.length > 0) ?? [];
}

function filesNamed(target: string, graph: Graph): string[] {
  const name = target.replace(/^::/, '');
  const nodes = graph.files().map((file) => graph.nodeOf(file));
  const exact = nodes.filter((node) => node.name === name).map(({ file }) => file);
  const declaring =
    exact.length > 0 ? exact : ALL_LANGUAGES.flatMap((each) => each.explore.filesDeclaring?.(name, graph) ?? []);
  if (declaring.length > 0 || name !== target) return declaring;

  const short = nodes.filter((node) => node.name.endsWith(`::${name}`));
  if (new Set(short.map((node) => node.name)).size <= 1) return short.map(({ file }) => file);
  const lines = short.map((node) => `${node.name}  ${node.file}`).toSorted();
  throw new KaskdError(`"${target}" is ambiguous. Give the full name of one of these:${listOf(lines)}`);
}

function unknownTarget(target: string, root: string, graph: Graph): KaskdError {
  if (existsSync(target)) {
    const cause =
      pathsFor(target, root).length === 0
        ? `is outside the root (${root}). Set --root.`
        : 'is ignored by git, empty or a link, so it is not in the graph.';
    return new KaskdError(`${target} ${cause}`);
  }
  const candidates = CONSTANT.test(target)
    ? graph
        .files()
        .map((file) => graph.nodeOf(file).name)
        .filter((name) => CONSTANT.test(name))
    : graph.files();
  const near = closest(target, candidates, 5);
  return new KaskdError(
    `No file or class "${target}" was found.${near.length > 0 ? ` Did you mean:${listOf(near)}` : ''}`,
  );
}

/** A folder stands for the files below it, and a short class name for the one class that ends in it. */
function filesFor(target: string, root: string, graph: Graph): string[] {
  const atPath = filesAt(target, root, graph);
  return atPath.length === 0 && CONSTANT.test(target) ? filesNamed(target, graph) : atPath;
}

/** `Billing::Tax#total`, `Billing::Tax.rate` and `src/math.ts#clamp`. */
const WITH_SYMBOL = /^((?:::)?[A-Z][\w:]*)([#.][^\s#./]+)$|^(.+?\.\w+)#(.+)$/s;

/** The ways to write each symbol of a file, the usual one first. */
export function spellingsIn(file: string, graph: Graph): string[][] {
  const language = languageFor(graph.node(file));
  const facts = language && parsedBy(language, graph.facts(file));
  return facts ? language.diff.symbolsIn(facts).map(({ spellings }) => spellings) : [];
}

function symbolAt(target: string, root: string, graph: Graph): Target[] {
  const [, type, method, path, name = ''] = WITH_SYMBOL.exec(target) ?? [];
  const owner = type ?? path;
  const files = owner === undefined ? [] : filesFor(owner, root, graph);
  const wanted = type === undefined ? name : type.replace(/.*::/, '') + method;
  const all = files.flatMap((file) => spellingsIn(file, graph).map((spellings) => ({ file, spellings })));
  // The more usual spelling wins: `Tax.call` is the class method, if there is one.
  const rank = Math.min(...all.map(({ spellings }) => spellings.indexOf(wanted)).filter((at) => at >= 0));
  const found = all.filter(({ spellings }) => spellings.indexOf(wanted) === rank);
  if (files.length === 0 || found.length > 0)
    return found.map(({ file, spellings }) => ({ file, symbol: spellings[0] }));
  const near = closest(
    wanted,
    all.flatMap(({ spellings }) => spellings.slice(0, 1)),
    5,
  );
  throw new KaskdError(`${files[0]} defines no ${wanted}.${near.length > 0 ? ` Did you mean:${listOf(near)}` : ''}`);
}

export interface Target {
  file: string;
  /** Absent for the whole file. */
  symbol?: string;
}

export function findTargets(targets: string[], root: string, graph: Graph): Target[] {
  return targets.flatMap((target) => {
    const files = filesFor(target, root, graph);
    const found = files.length > 0 ? files.map((file) => ({ file })) : symbolAt(target, root, graph);
    if (found.length === 0) throw unknownTarget(target.split('#')[0] || target, root, graph);
    return found;
  });
}

export const resolveTargets = (targets: string[], root: string, graph: Graph): string[] => [
  ...new Set(findTargets(targets, root, graph).map(({ file }) => file)),
];

/** Named targets count as changed: a symbol alone, or else the whole file. */
export function asChanges(targets: Target[], after: Graph): Change[] {
  return Array.from(
    groupBy(targets, ({ file }) => file),
    ([file, all]): Change => {
      if (!after.node(file)) return { file, status: 'deleted' };
      const symbols = all.flatMap(({ symbol }) => symbol ?? []);
      return { file, status: 'named', symbols: symbols.length < all.length ? undefined : [...new Set(symbols)] };
    },
  );
}
