// `lazy(() => import('./Chart'))` takes the default export of a module without naming it.
import { dottedName, keyOf, stringOf, uncast, type MaybeNode, type Node } from '../syntax.js';

export const MAY_LOAD_LAZILY = /=>\s*(\{\s*return\s+)?(await\s+)?import\(/;

/** Each function as its package and its export. */
const LOADERS =
  /^((react|preact\/compat|preact-iso|solid-js) (default\.)?lazy|(next\/dynamic|@loadable\/component) default|@loadable\/component lazy|vue defineAsyncComponent|\S*lazy-?with-?(retry|preload) \w+)$/i;

/** `react lazy` for the local name of `import { lazy } from 'react'`. */
function importsIn(nodes: Node[]): Map<string, string> {
  const declarations = nodes.filter((node) => node.type === 'ImportDeclaration');
  return new Map(
    declarations.flatMap(({ source, specifiers }) =>
      specifiers.map((each) => {
        const name = each.type === 'ImportSpecifier' ? keyOf(each.imported) : 'default';
        return [each.local.name, `${source.value} ${name}`] as const;
      }),
    ),
  );
}

function resultOf(node: MaybeNode): MaybeNode {
  if (node?.type === 'AwaitExpression' || node?.type === 'ReturnStatement') return resultOf(node.argument);
  if (node?.type === 'BlockStatement') return node.body.length === 1 ? resultOf(node.body[0]) : undefined;
  return node && uncast(node);
}

export function lazyLoadsIn(nodes: Node[]): { specifier: string; start: number }[] {
  const imports = importsIn(nodes);
  return nodes.flatMap((node) => {
    if (node.type !== 'CallExpression') return [];
    const [loader, options] = node.arguments;
    const load = loader?.type === 'ArrowFunctionExpression' ? resultOf(loader.body) : undefined;
    if (load?.type !== 'ImportExpression') return [];
    const [local = '', ...members] = dottedName(node.callee)?.split('.') ?? [];
    const callee = [imports.get(local), ...members].join('.');
    // Loadable's options may choose another export.
    if (!LOADERS.test(callee) || (options && callee.startsWith('@loadable'))) return [];
    const specifier = stringOf(load.source);
    return specifier === undefined ? [] : { specifier, start: load.start };
  });
}
