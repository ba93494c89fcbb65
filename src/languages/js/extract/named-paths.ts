// Finds the `new URL(path, import.meta.url)` whose file is only named: checked for, listed, or set as an alias.
import type { Import } from '../facts.js';
import { loadIn } from './loaders.js';
import { isNode, keyOf, type Node } from './syntax.js';

export const mayBuildUrl = (source: string): boolean =>
  source.includes('import.meta.url') && source.includes('new URL(');

const CHECKS = /^(l?stat|exists|pathExists|access)(Sync)?$/;
const LISTS = /^(readdir|opendir)(Sync)?$/;
/** These give a path for a path. */
const CONVERTS = /^(fileURLToPath|normalize|normalizePath|slash|realpathSync|toString)$/;
/** The options whose files a test runner loads only if a test imports them. */
const OPTIONS = /^(alias|aliases|resolveAlias|build|root)$/;
const MAX_STEPS = 20;

const calleeName = ({ callee }: { callee: Node }) =>
  keyOf(callee.type === 'MemberExpression' ? callee.property : callee) ?? '';

/** `nodes` are all of the file's. Scopes are ignored, so a name counts as used wherever it is spelled. */
export function markNamedPaths(nodes: Node[], imports: Import[], source: string, lineAt: (at: number) => number): void {
  const parents = new Map<Node, Node>();
  for (const node of nodes) for (const child of Object.values(node).flat()) if (isNode(child)) parents.set(child, node);
  // What a listed folder holds may then be loaded.
  const mayLoadListed = imports.some(({ computed }) => computed);

  /** Where the value of a variable, or the result of a function, goes. */
  function usesOf(id: Node, steps: number): Import['onlyNamed'][] {
    const statement = parents.get(parents.get(parents.get(id)!)!);
    if (id.type !== 'Identifier' || statement?.type === 'ExportNamedDeclaration') return [];
    const isLabel = (node: Node, parent = parents.get(node)) =>
      (parent?.type === 'MemberExpression' && parent.property === node && !parent.computed) ||
      (parent?.type === 'Property' && parent.key === node && !parent.computed && !parent.shorthand);
    const uses = nodes.filter((node) => node.type === 'Identifier' && node.name === id.name && node !== id);
    return uses.filter((node) => !isLabel(node)).map((node) => useOf(node, steps));
  }

  let budget = 0;
  function useOf(node: Node, steps: number): Import['onlyNamed'] {
    const parent = parents.get(node);
    if (!parent || steps > MAX_STEPS || budget-- < 0) return undefined;
    const onward = (next: Node | undefined) => next && useOf(next, steps + 1);
    switch (parent.type) {
      case 'CallExpression': {
        const name = calleeName(parent);
        if (parent.callee === node || CONVERTS.test(name)) return onward(parent);
        return CHECKS.test(name) || (LISTS.test(name) && !mayLoadListed) ? 'checked' : undefined;
      }
      case 'MemberExpression':
        return /^(pathname|href|toString)$/.test(keyOf(parent.property) ?? '') ? onward(parent) : undefined;
      case 'Property':
        return OPTIONS.test(keyOf(parent.key, parent.computed) ?? '') ? 'option' : onward(parent);
      case 'ObjectExpression':
      case 'ArrayExpression':
      case 'SpreadElement':
        return onward(parent);
      case 'ArrowFunctionExpression':
        return parents.get(parent)?.type === 'VariableDeclarator' ? onward(parent) : undefined;
      case 'VariableDeclarator': {
        const uses = node === parent.init ? usesOf(parent.id, steps + 1) : [];
        return uses.length === 0 || uses.includes(undefined)
          ? undefined
          : uses.includes('option')
            ? 'option'
            : 'checked';
      }
      default:
        return undefined;
    }
  }

  const urls = nodes.flatMap((node) => {
    const load = node.type === 'NewExpression' ? loadIn(node, source) : undefined;
    budget = 10 * MAX_STEPS;
    return load ? { specifier: load.specifier, line: lineAt(node.start), use: useOf(node, 0) } : [];
  });
  for (const entry of imports.filter(({ kind }) => kind === 'url' || kind === 'glob')) {
    const [url, ...others] = urls.filter(({ specifier, line }) => specifier === entry.specifier && line === entry.line);
    if (url?.use && others.every(({ use }) => use === url.use)) entry.onlyNamed = url.use;
  }
}
