// One pass over a declaration: it hashes the tree, and notes the top-level names that the declaration uses.
import { memoize } from '../../../graph/collections.js';
import { Digest, digest } from '../../../graph/digest.js';
import { MAX_NESTING, TooDeep } from '../../limits.js';
import { INSTANCE } from '../facts.js';
import { boundNames, declaredNames, keyOf, type MaybeNode, type Node, type NodeOf } from './syntax.js';

export interface Scan {
  hash: Digest;
  shape: Digest;
  uses: Set<string>;
  types: Set<string>;
  exposes: Set<string>;
  /** Whether it calls anything while the module loads. */
  eager: boolean;
}

export const emptyScan = (): Scan => ({
  hash: new Digest(),
  shape: new Digest(),
  uses: new Set(),
  types: new Set(),
  exposes: new Set(),
  eager: false,
});

/** For a node that loads a module, the name of the binding that stands for it. */
export type LoadHandler = (node: Node) => string | undefined;

const IN_TYPE = 1;
const IN_BODY = 2;
/** A name that refers to nothing, such as a property key. */
const IS_LABEL = 4;

/** Fields that only tell how the source is spelled. */
const SPELLING = new Set(['type', 'raw', 'shorthand', 'selfClosing', 'closingElement', 'directive']);
const TYPE_FIELDS = new Set([
  'typeAnnotation',
  'returnType',
  'typeParameters',
  'typeArguments',
  'superTypeArguments',
  'implements',
]);
const TYPE_NODES = new Set([
  'TSTypeAliasDeclaration',
  'TSInterfaceDeclaration',
  'TSDeclareFunction',
  'TSIndexSignature',
]);
const LABEL_FIELDS = new Set(['key', 'property', 'label', 'meta', 'qualifier']);
const LOADING_NODES = new Set(['CallExpression', 'ImportExpression', 'TSImportType']);

const tokenOf = memoize((text: string) => digest(text) | 0);

/** What a field's name adds to a hash and to the context; null for one that is passed over. */
const fieldNamed = memoize((field: string) =>
  SPELLING.has(field)
    ? null
    : { token: tokenOf(field), adds: TYPE_FIELDS.has(field) ? IN_TYPE : LABEL_FIELDS.has(field) ? IS_LABEL : 0 },
);

/** JSX drops the white space around line breaks. */
const jsxText = (text: string) => text.replace(/^\s*\n\s*|\s*\n\s*$/g, '').replace(/\s*\n\s*/g, ' ');

export function createScanner(onLoad: LoadHandler): (node: MaybeNode, into: Scan, isType?: boolean) => void {
  /** The local names in scope, which hide top-level ones. */
  const locals: string[] = [];
  let scan: Scan;
  let depth = 0;

  function addToken(token: number, context: number) {
    if (!(context & IN_BODY)) scan.shape.addNumber(token);
    if ((context & (IN_TYPE | IN_BODY)) !== IN_TYPE) scan.hash.addNumber(token);
  }

  function addText(text: string, context: number) {
    if (!(context & IN_BODY)) scan.shape.add(text);
    if ((context & (IN_TYPE | IN_BODY)) !== IN_TYPE) scan.hash.add(text);
  }

  function use(name: string, property: string | undefined, context: number) {
    if (!(context & IN_TYPE) && locals.includes(name)) return;
    const path = property === undefined ? name : `${name}.${property}`;
    if (!(context & IN_TYPE)) return void scan.uses.add(path);
    scan.types.add(path);
    if (!(context & IN_BODY)) scan.exposes.add(path);
  }

  /** `a.b` is a use of that property alone. Returns false for any other shape. */
  function visitProperty(object: Node, property: string | undefined, context: number): boolean {
    const name = keyOf(object);
    if (property === undefined || name === undefined || object.type === 'Literal' || object.type === 'TemplateLiteral')
      return false;
    use(name, property, context);
    addText(`${name}.${property}`, context);
    return true;
  }

  function visitFields(node: Node, context: number, bodyField?: string) {
    addToken(tokenOf(node.type), context);
    for (const field in node) {
      const value = (node as unknown as Record<string, unknown>)[field];
      if (value === null || value === false || field === 'start' || field === 'end') continue;
      const isList = Array.isArray(value);
      const known = isList && value.length === 0 ? null : fieldNamed(field);
      if (!known) continue;
      const isComputedKey = known.adds === IS_LABEL && (node as { computed?: boolean }).computed;
      const inner = context | (field === bodyField ? IN_BODY : isComputedKey ? 0 : known.adds);
      addToken(known.token, inner);
      if (isList) for (const element of value) visit(element as MaybeNode, inner);
      else if (typeof value === 'object') visit(value as Node, inner);
      else addText(String(value), inner);
    }
    addToken(1, context);
  }

  function withLocals(names: string[], node: Node, context: number, bodyField?: string) {
    for (const name of names) locals.push(name);
    visitFields(node, context, bodyField);
    for (let left = names.length; left > 0; left--) locals.pop();
  }

  function visitName(node: NodeOf<'Identifier'>, context: number) {
    if (!(context & IS_LABEL)) use(node.name, undefined, context);
    addText(node.name, context);
    if (node.optional) addToken(2, context | IN_TYPE);
    if (node.typeAnnotation) visit(node.typeAnnotation, (context & ~IS_LABEL) | IN_TYPE);
    if (node.decorators) for (const decorator of node.decorators) visit(decorator, context & ~IS_LABEL);
  }

  function noteLoad(node: Node, context: number) {
    if (!(context & (IN_BODY | IN_TYPE))) scan.eager = true;
    const binding = onLoad(node);
    if (binding !== undefined) use(binding, undefined, context);
  }

  function visitNode(node: Node, context: number): void {
    switch (node.type) {
      case 'Identifier':
        return visitName(node, context);
      case 'Literal':
        if ('regex' in node) return addText(`/${node.regex.pattern}/${node.regex.flags}`, context);
        // `{ 'a': 1 }` is `{ a: 1 }`.
        return addText(context & IS_LABEL ? String(node.value) : `${typeof node.value} ${node.value}`, context);
      case 'TemplateElement':
        return addText(node.value.raw, context);
      case 'JSXText':
        return jsxText(node.value) ? addText(jsxText(node.value), context) : undefined;
      case 'EmptyStatement':
        return;
      case 'JSXExpressionContainer':
        return node.expression.type === 'JSXEmptyExpression' ? undefined : visitFields(node, context);
      case 'JSXOpeningElement':
        if (node.name.type === 'JSXIdentifier' && !/^[a-z]/.test(node.name.name))
          use(node.name.name, undefined, context);
        return visitFields(node, context);
      case 'MemberExpression':
      case 'JSXMemberExpression':
        if ('optional' in node && node.optional) addToken(3, context);
        if (visitProperty(node.object, keyOf(node.property, 'computed' in node && node.computed), context)) return;
        return visitFields(node, context);
      case 'Property':
        onLoad(node);
        return visitFields(node, context);
      case 'NewExpression':
        noteLoad(node, context);
        // Making an instance uses none of the class's static members.
        if (!visitProperty(node.callee, INSTANCE, context)) return visitFields(node, context);
        return visitFields({ ...node, callee: null as never }, context);
      case 'TSQualifiedName':
        if (context & IS_LABEL || !visitProperty(node.left, node.right.name, context)) visitFields(node, context);
        return;
      case 'FunctionDeclaration':
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
        return withLocals(node.params.flatMap(boundNames), node, context, 'body');
      case 'BlockStatement':
        return withLocals(node.body.flatMap(declaredNames), node, context);
      case 'ForOfStatement':
      case 'ForInStatement':
        return withLocals(declaredNames(node.left), node, context);
      case 'CatchClause':
        return withLocals(boundNames(node.param), node, context);
      default:
        if (LOADING_NODES.has(node.type)) noteLoad(node, context);
        return visitFields(node, TYPE_NODES.has(node.type) ? context | IN_TYPE : context);
    }
  }

  function visit(node: MaybeNode, context: number): void {
    if (!node) return addToken(0, context);
    if (++depth > MAX_NESTING) throw new TooDeep();
    visitNode(node, context);
    depth--;
  }

  return (node, into, isType = false) => {
    scan = into;
    visit(node, isType ? IN_TYPE : 0);
  };
}
