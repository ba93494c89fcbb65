// From the files and class names that a user types to paths in the graph.
import { existsSync, realpathSync } from 'node:fs';
import { isAbsolute, relative, resolve } from 'node:path';
import { KaskdError } from '../runtime/errors.js';
import type { Graph } from '../graph/types.js';
import { ALL_LANGUAGES } from '../languages/index.js';
import { closest } from '../text/suggest.js';
import { toPosix } from './project.js';

const CONSTANT = /^(::)?[A-Z]\w*(::[A-Z]\w*)*$/;
const list = (lines: string[]) => lines.map((line) => `\n  ${line}`).join('');

/** A path is taken from the current folder first, and then from the root. */
function pathsFor(target: string, root: string): string[] {
  const absolutes = [resolve(target), resolve(root, target)];
  if (existsSync(absolutes[0]!)) absolutes.push(realpathSync.native(absolutes[0]!));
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
  const nodes = graph.files().map((file) => graph.node(file)!);
  const exact = nodes.filter((node) => node.name === name).map(({ file }) => file);
  const declaring =
    exact.length > 0 ? exact : ALL_LANGUAGES.flatMap((each) => each.filesDeclaring?.(name, graph) ?? []);
  if (declaring.length > 0 || name !== target) return declaring;

  const short = nodes.filter((node) => node.name.endsWith(`::${name}`));
  if (new Set(short.map((node) => node.name)).size <= 1) return short.map(({ file }) => file);
  const lines = short.map((node) => `${node.name}  ${node.file}`).toSorted();
  const shown = lines.length > 20 ? [...lines.slice(0, 20), `and ${lines.length - 20} more`] : lines;
  throw new KaskdError(`"${target}" is ambiguous. Give the full name of one of these:${list(shown)}`);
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
        .map((file) => graph.node(file)!.name)
        .filter((name) => CONSTANT.test(name))
    : graph.files();
  const near = closest(target, candidates, 5);
  return new KaskdError(
    `No file or class "${target}" was found.${near.length > 0 ? ` Did you mean:${list(near)}` : ''}`,
  );
}

/** A folder stands for the files below it, and a short class name for the one class that ends in it. */
export function resolveTargets(targets: string[], root: string, graph: Graph): string[] {
  const files = targets.flatMap((target) => {
    const atPath = filesAt(target, root, graph);
    const found = atPath.length === 0 && CONSTANT.test(target) ? filesNamed(target, graph) : atPath;
    if (found.length === 0) throw unknownTarget(target, root, graph);
    return found;
  });
  return [...new Set(files)];
}
