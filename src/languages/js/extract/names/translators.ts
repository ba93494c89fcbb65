// The translate functions that a module gets from a hook, each with the namespaces and the prefix that it was given.
import { boundNames, keyOf, stringOf, uncast, type MaybeNode, type Node, type NodeOf } from '../syntax.js';

export interface Translator {
  namespaces: string[];
  prefix?: string;
  /** `parameter`: another function made it. `computed`: its prefix or its messages are not known. */
  unknown?: 'parameter' | 'computed';
}

/** The value of a property in an object literal. */
export function optionOf(options: MaybeNode, name: string): Node | undefined {
  if (options?.type !== 'ObjectExpression') return undefined;
  return options.properties.flatMap((each) =>
    each.type === 'Property' && keyOf(each.key) === name ? each.value : [],
  )[0];
}

/** A string, or a list of strings. It is empty if any is computed. */
export function namespacesOf(node: MaybeNode): string[] {
  const names = (node?.type === 'ArrayExpression' ? node.elements : [node]).map(stringOf);
  return names.every((name) => name !== undefined) ? names : [];
}

const isSpelledOut = (options: MaybeNode) =>
  !options || (options.type === 'ObjectExpression' && options.properties.every(({ type }) => type === 'Property'));

const COMPUTED: Translator = { namespaces: [], unknown: 'computed' };
const PARAMETER: Translator = { namespaces: [], unknown: 'parameter' };

function translator(namespaces: MaybeNode, prefix: MaybeNode): Translator {
  const text = stringOf(prefix);
  return prefix && text === undefined ? COMPUTED : { namespaces: namespacesOf(namespaces), prefix: text };
}

const nextIntl = ([first]: Node[]) =>
  translator(undefined, first?.type === 'ObjectExpression' ? optionOf(first, 'namespace') : first);

const HOOKS = new Map<string, (given: Node[]) => Translator>([
  [
    'useTranslation',
    ([namespaces, options]) =>
      isSpelledOut(options) ? translator(namespaces, optionOf(options, 'keyPrefix')) : PARAMETER,
  ],
  ['getFixedT', ([, namespaces, prefix]) => translator(namespaces, prefix)],
  ['useTranslations', nextIntl],
  ['getTranslations', nextIntl],
  ['useScopedI18n', nextIntl],
  ['getScopedI18n', nextIntl],
  ['useI18n', ([options]) => (isSpelledOut(options) && !optionOf(options, 'messages') ? { namespaces: [] } : COMPUTED)],
]);

/** The local name of the function in `t`, `{ t }`, `{ t: translate }` or `[t]`. */
function functionIn(pattern: Node): string | undefined {
  if (pattern.type === 'ArrayPattern') return keyOf(pattern.elements[0]);
  if (pattern.type !== 'ObjectPattern') return keyOf(pattern);
  return pattern.properties.flatMap((each) =>
    each.type === 'Property' && keyOf(each.key) === 't' ? boundNames(each.value) : [],
  )[0];
}

function declaredBy({ id, init }: NodeOf<'VariableDeclarator'>): [string, Translator][] {
  const call = init && uncast(init.type === 'AwaitExpression' ? init.argument : init);
  const made =
    call?.type === 'CallExpression' &&
    HOOKS.get(keyOf(call.callee.type === 'MemberExpression' ? call.callee.property : call.callee) ?? '')?.(
      call.arguments,
    );
  const other = call && 'params' in call ? COMPUTED : PARAMETER;
  return boundNames(id).map((name) => [name, made && name === functionIn(id) ? made : other]);
}

/** Finds what a name means at an offset. Undefined for an import or a global. A block is no scope of its own here. */
export function translatorFinder(nodes: Node[]): (name: string, offset: number) => Translator | undefined {
  const functions = nodes.filter((node) => 'params' in node && 'body' in node);
  const scopeAt = (offset: number) => functions.findLast(({ start, end }) => start < offset && offset < end);
  const bindings = nodes.flatMap((node) => {
    const declared = node.type === 'VariableDeclarator' ? declaredBy(node) : [];
    if (node.type === 'FunctionDeclaration' && node.id) declared.push([node.id.name, COMPUTED]);
    const parameters = 'params' in node ? (node.params as Node[]).flatMap(boundNames) : [];
    return [
      ...declared.map(([name, value]) => ({ name, value, inside: node.start })),
      ...parameters.map((name) => ({ name, value: PARAMETER, inside: node.start + 1 })),
    ];
  });
  return (name, offset) =>
    bindings
      .filter((each) => each.name === name)
      .map(({ value, inside }) => ({ value, scope: scopeAt(inside) ?? { start: -1, end: Infinity } }))
      .filter(({ scope }) => scope.start <= offset && offset < scope.end)
      .toSorted((a, b) => b.scope.start - a.scope.start)[0]?.value;
}
