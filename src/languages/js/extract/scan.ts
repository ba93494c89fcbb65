// One pass over a declaration. It hashes the tree, and notes the top-level names that the declaration uses.
import { MAX_NESTING, TooDeep } from '../../limits.js';
import { ANY_ARGUMENTS, CONSTRUCTOR, GLOBAL, INSTANCE, instancePartOf, MAX_CONDITIONS, wordOf } from '../facts.js';
import { isDistinctive } from '../member-names.js';
import { conditionsIn, fieldNamed, IN_BODY, IN_BRANCH, IN_TYPE, IS_LABEL, tokenOf, TYPE_NODES } from './contexts.js';
import { classMadeBy, NO_TYPE, type WrittenType } from './annotations.js';
import { createLocals } from './locals.js';
import { keysOf, noteTakenNames } from './taken-names.js';
import type { ModuleNotes, Scan } from './scanned.js';
import {
  boundNames,
  jsxText,
  keyOf,
  namesScopedBy,
  stringOf,
  unwrapped,
  type MaybeNode,
  type Node,
  type NodeOf,
} from './syntax.js';

/** For a node that loads a module, the name of the binding that stands for it. */
export type LoadHandler = (node: Node) => string | undefined;

const OWN_RECEIVERS = new Set(['ThisExpression', 'Super', 'NewExpression']);
const LOADING_NODES = new Set(['CallExpression', 'ImportExpression', 'TSImportType']);

type Scanner = (node: MaybeNode, into: Scan, isType?: boolean) => void;

export function createScanner(
  { kept, methodCalls, properties, words, calls }: ModuleNotes,
  onLoad: LoadHandler,
): Scanner {
  const locals = createLocals();
  const takenNames = new Map<Node, string[]>();
  /** The `a` of `a.name`, while it is visited. Only that member of it is used. */
  let receiver: MaybeNode;
  let scan: Scan;
  let depth = 0;

  function addToken(token: number, context: number) {
    if (!(context & IN_BODY)) scan.shape.addNumber(token);
    if (!(context & IN_TYPE)) scan.hash.addNumber(token);
  }

  function addText(text: string, context: number) {
    if (!(context & IN_BODY)) scan.shape.add(text);
    if (!(context & IN_TYPE)) scan.hash.add(text);
  }

  function run(path: string, into: Set<string>, context: number) {
    into.add(path);
    scan.conditions.set(path, Math.min(Math.floor(context / IN_BRANCH), scan.conditions.get(path) ?? MAX_CONDITIONS));
  }

  function use(name: string, property: string | undefined, context: number) {
    const local = context & IN_TYPE ? undefined : locals.find(name);
    if (local?.made && property === undefined) run(`${local.made}.${INSTANCE}`, scan.uses, context);
    if (local) return void (local.isRead = true);
    const path = property === undefined ? name : `${name}.${property}`;
    if (!(context & IN_TYPE)) return run(path, scan.uses, context);
    scan.types.add(path);
    if (!(context & IN_BODY)) scan.exposes.add(path);
  }

  /** `a.b` is a use of that property alone. Returns false for any other shape. */
  function visitProperty(object: Node, property: string | undefined, context: number): boolean {
    const name = keyOf(object);
    if (property === undefined || name === undefined || object.type === 'Literal' || object.type === 'TemplateLiteral')
      return false;
    use(name, property, context);
    addText(`${locals.spell(name)}.${property}`, context);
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
      let inner = context | (field === bodyField ? IN_BODY : isComputedKey ? 0 : known.adds);
      inner += IN_BRANCH * conditionsIn(node, field);
      addToken(known.token, inner);
      if (isList) for (const element of value) visit(element as MaybeNode, inner);
      else if (typeof value === 'object') visit(value as Node, inner);
      else addText(String(value), inner);
    }
    addToken(1, context);
  }

  function withLocals(names: string[], node: Node, context: number, parameters?: Node[]) {
    locals.enter(names);
    if (parameters) for (const parameter of parameters) useMembers(locals.bind(parameter, NO_TYPE), context);
    visitFields(node, context, parameters && 'body');
    locals.leave(names);
  }

  function useMembers(written: WrittenType, context: number) {
    for (const [inside, path] of written) if (inside === '' && instancePartOf(path)) run(path, scan.members, context);
  }

  function visitMember(node: NodeOf<'MemberExpression' | 'JSXMemberExpression'>, context: number) {
    const key = keyOf(node.property, 'computed' in node && node.computed);
    if (node !== receiver) useMembers(locals.typeOf(node, scan.self), context);
    if (key !== undefined) properties.add(key);
    else if (node.object.type === 'ThisExpression' && scan.self) run(`${scan.self}.${INSTANCE}`, scan.uses, context);
    if (key !== undefined && (unwrapped(node.object).type === 'ThisExpression' || keyOf(node.object) === 'this'))
      scan.own.add(key);
    receiver = key === undefined ? undefined : unwrapped(node.object);
    if ('optional' in node && node.optional) addToken(3, context);
    if (node.object.type === 'AwaitExpression' || node.object.type === 'CallExpression')
      noteTakenNames(node, takenNames);
    if (!visitProperty(node.object, key, context)) visitFields(node, context);
  }

  function visitDeclarator(node: NodeOf<'VariableDeclarator'>, context: number) {
    const { id, init } = node;
    noteTakenNames(node, takenNames);
    const local = id.type === 'Identifier' ? locals.find(id.name) : undefined;
    const made = local && !local.isRead ? classMadeBy(init) : undefined;
    const isKept = made !== undefined && !locals.find(made);
    if (isKept && init) kept.add(init);
    // `const { a, b } = helpers` uses those two properties alone.
    const keys = init?.type === 'Identifier' && !locals.find(init.name) ? keysOf(id) : [];
    const isByKey = init && keys.length > 0 && keys.every((key) => key !== undefined);
    if (isByKey) for (const key of keys) visitProperty(init, key, context);
    visitFields(isByKey ? { ...node, init: null } : node, context);
    useMembers(locals.bind(id, locals.typeOf(init, scan.self)), context);
    if (isKept && local) local.made = made;
  }

  function noteArguments({ callee, arguments: passed }: NodeOf<'CallExpression' | 'NewExpression'>) {
    const nameOf = (node: Node) =>
      node.type === 'MemberExpression' ? keyOf(node.property, node.computed) : keyOf(node);
    const note = (name: string | undefined, count: number) =>
      name && calls.set(name, Math.max(count, calls.get(name) ?? 0));
    note(nameOf(callee), passed.some(({ type }) => type === 'SpreadElement') ? ANY_ARGUMENTS : passed.length);
    for (const each of passed)
      if (each.type === 'Identifier' && !locals.find(each.name)) note(each.name, ANY_ARGUMENTS);
  }

  function noteCall(call: NodeOf<'CallExpression'>) {
    const { callee } = call;
    noteArguments(call);
    if (callee.type !== 'MemberExpression') return;
    if (callee.object.type === 'ImportExpression') noteTakenNames(call, takenNames);
    const [object, method] = [unwrapped(callee.object), keyOf(callee.property, callee.computed)];
    if (method === 'spyOn') properties.add(stringOf(call.arguments[1]) ?? method);
    const local = object.type === 'Identifier' ? locals.find(object.name) : undefined;
    const isFromCaller = object.type === 'Identifier' ? local && !local.made : !OWN_RECEIVERS.has(object.type);
    if (isFromCaller && method && isDistinctive(method)) methodCalls.add(method);
  }

  function visitName(node: NodeOf<'Identifier'>, context: number) {
    if (context & IS_LABEL) properties.add(node.name);
    else use(node.name, undefined, context);
    addText(context & IS_LABEL ? node.name : locals.spell(node.name), context);
    if (node.optional) addToken(2, context | IN_TYPE);
    if (node.typeAnnotation) visit(node.typeAnnotation, (context & ~IS_LABEL) | IN_TYPE);
    if (node.decorators) for (const decorator of node.decorators) visit(decorator, context & ~IS_LABEL);
  }

  function noteLoad(node: Node, context: number) {
    if (!(context & (IN_BODY | IN_TYPE))) scan.eager = true;
    const binding = onLoad(node);
    if (binding !== undefined) for (const name of takenNames.get(node) ?? [undefined]) use(binding, name, context);
  }

  /** The function in `@BelongsTo(() => User)` only names a class, for a package to look up later. */
  function visitDecorator(node: NodeOf<'Decorator'>, context: number) {
    const [first] = node.expression.type === 'CallExpression' ? node.expression.arguments : [];
    visitFields(node, first?.type === 'ArrowFunctionExpression' ? context + IN_BRANCH * MAX_CONDITIONS : context);
  }

  function visitNode(node: Node, context: number): void {
    switch (node.type) {
      case 'Identifier':
        return visitName(node, context);
      case 'Literal': {
        const [text, word] = [stringOf(node), wordOf(node.value)];
        if ('regex' in node) return addText(`/${node.regex.pattern}/${node.regex.flags}`, context);
        if (context & (IS_LABEL | IN_TYPE) && text && /^[\w$]+$/.test(text)) properties.add(text);
        if (word) words.add(word);
        // `{ 'a': 1 }` is `{ a: 1 }`.
        return addText(context & IS_LABEL ? String(node.value) : `${typeof node.value} ${node.value}`, context);
      }
      case 'TemplateElement':
        return addText(node.value.raw, context);
      case 'JSXText':
        return jsxText(node.value) ? addText(jsxText(node.value), context) : undefined;
      case 'EmptyStatement':
        return;
      case 'JSXExpressionContainer':
        return node.expression.type === 'JSXEmptyExpression' ? undefined : visitFields(node, context);
      case 'JSXOpeningElement':
        if (node.name.type !== 'JSXIdentifier' || /^[a-z]/.test(node.name.name)) return visitFields(node, context);
        use(node.name.name, undefined, context);
        return visitFields({ ...node, name: { ...node.name, name: locals.spell(node.name.name) } }, context);
      case 'JSXAttribute':
        if (node.name.type === 'JSXIdentifier') words.add(node.name.name);
        return visitFields(node, context);
      case 'TSAsExpression':
      case 'TSSatisfiesExpression':
      case 'TSTypeAssertion':
        visit(node.typeAnnotation, context | IN_TYPE);
        return visit(node.expression, context);
      case 'TSNonNullExpression':
        return visit(node.expression, context);
      case 'MemberExpression':
      case 'JSXMemberExpression':
        return visitMember(node, context);
      case 'ThisExpression':
        if (node !== receiver) scan.passesThis = true;
        return visitFields(node, context);
      case 'VariableDeclarator':
        return visitDeclarator(node, context);
      case 'Property':
        onLoad(node);
        return visitFields(node, context);
      case 'NewExpression':
        noteLoad(node, context);
        noteArguments(node);
        // Creating an instance uses none of the class's static members.
        if (!visitProperty(node.callee, node === receiver || kept.has(node) ? CONSTRUCTOR : INSTANCE, context))
          return visitFields(node, context);
        return visitFields({ ...node, callee: null as never }, context);
      case 'Decorator':
        return visitDecorator(node, context);
      case 'TSQualifiedName':
        properties.add(node.right.name);
        if (context & IS_LABEL || !visitProperty(node.left, node.right.name, context)) visitFields(node, context);
        return;
      case 'FunctionDeclaration':
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
        return withLocals(node.params.flatMap(boundNames), node, context, node.params);
      case 'BlockStatement':
      case 'ForStatement':
      case 'SwitchStatement':
      case 'ForOfStatement':
      case 'ForInStatement':
      case 'CatchClause':
        if (node.type === 'CatchClause') words.add('catch');
        return withLocals(namesScopedBy(node), node, context);
      default:
        if (node.type === 'CallExpression') noteCall(node);
        // A field that is given `inject(Store)` holds an instance, as it would with `new Store()`.
        if (node.type === 'CallExpression' && kept.has(node) && visitProperty(node.arguments[0]!, CONSTRUCTOR, context))
          return visitFields({ ...node, arguments: node.arguments.slice(1) }, context);
        if (node.type === 'TSModuleDeclaration' && node.kind === 'global') properties.add(GLOBAL);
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
    if (node) scan.sources.push(node);
    visit(node, isType ? IN_TYPE : 0);
  };
}
