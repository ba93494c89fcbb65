// Puts the body of a new function back in the place of its call, to see whether the function was only extracted.
import { fieldNamed, IS_LABEL } from '../contexts.js';
import { isFunction, type FunctionNode } from '../signatures.js';
import { eachNode, isNode, keyOf, type MaybeNode, type Node } from '../syntax.js';
import type { Walk } from './walk.js';

/** `() => 1` is `() => { return 1; }`. */
export const statementsOf = (body: Node): Node[] =>
  body.type === 'BlockStatement' ? body.body : [{ type: 'ReturnStatement', argument: body } as Node];

function countIn(nodes: Node[], matches: (node: Node) => boolean): number {
  let count = 0;
  for (const node of nodes) eachNode(node, (each) => (count += Number(matches(each))));
  return count;
}

/** A copy of a tree, with `values` in the place of their names. */
function substituted(node: Node, values: Map<string, Node>): Node {
  if (node.type === 'Identifier') return values.get(node.name) ?? node;
  const copy = (value: unknown) => (isNode(value) ? substituted(value, values) : value);
  const isLabel = (field: string) => fieldNamed(field)?.adds === IS_LABEL && !('computed' in node && node.computed);
  const fields = Object.entries(node).map(([field, value]: [string, unknown]) => [
    field,
    isLabel(field) ? value : Array.isArray(value) ? value.map(copy) : copy(value),
  ]);
  return Object.fromEntries(fields) as Node;
}

/** `rate` or `this.rate`, if the old version lacks it. */
function newFunctionCalled(callee: Node, walk: Walk): FunctionNode | undefined {
  const isOwn = callee.type === 'MemberExpression' && callee.object.type === 'ThisExpression';
  const name = isOwn ? `${walk.owner}.prototype.${keyOf(callee.property, callee.computed)}` : keyOf(callee);
  const source = name === undefined || walk.now.locals.has(name) ? undefined : walk.newSourceOf(name);
  if (!source || ('decorators' in source && source.decorators?.length)) return undefined;
  const value = (
    source.type === 'VariableDeclarator' ? source.init : 'value' in source ? source.value : source
  ) as MaybeNode;
  return isFunction(value) && !value.generator ? value : undefined;
}

/** The statements that a call of a new function runs, with the arguments in the place of the parameters. */
function bodyCalledBy(node: MaybeNode, walk: Walk): Node[] | undefined {
  const call = node?.type === 'AwaitExpression' ? node.argument : node;
  const called = call?.type === 'CallExpression' ? newFunctionCalled(call.callee, walk) : undefined;
  if (call?.type !== 'CallExpression' || !called?.body || called.async !== (call !== node)) return undefined;
  const names = (called.params as Node[]).flatMap((each) => (each.type === 'Identifier' ? each.name : []));
  if (names.length !== called.params.length || names.length !== call.arguments.length) return undefined;
  const statements = statementsOf(called.body);
  // An argument with an effect runs at another time, and an assigned parameter is a copy. Recursion has no end.
  const hasEffect = ({ type }: Node) => /^(Call|New|Await|Update|Assignment)Expression$|^SpreadElement$/.test(type);
  const isObstacle = (each: Node) =>
    (each.type === 'AssignmentExpression' && names.includes(keyOf(each.left) ?? '')) ||
    (each.type === 'UpdateExpression' && names.includes(keyOf(each.argument) ?? '')) ||
    (each.type === 'CallExpression' && !!newFunctionCalled(each.callee, walk));
  if (countIn(call.arguments, hasEffect) + countIn(statements, isObstacle) > 0) return undefined;
  const values = new Map<string, Node>(names.map((name, at) => [name, call.arguments[at]!]));
  return statements.map((statement) => substituted(statement, values));
}

/** For a call of a new function that only returns an expression. */
export function inlinedExpression(node: Node, walk: Walk): MaybeNode {
  const [only, ...others] = bodyCalledBy(node, walk) ?? [];
  return only?.type === 'ReturnStatement' && others.length === 0 ? only.argument : undefined;
}

function returnsIn(statements: Node[]): number {
  const isReturn = ({ type }: Node) => type === 'ReturnStatement';
  const nested = new Set<Node>();
  for (const statement of statements)
    eachNode(statement, (node) => isFunction(node) && eachNode(node, (inner) => nested.add(inner)));
  return countIn(statements, (node) => isReturn(node) && !nested.has(node));
}

/** For `check(order);`, `return total(order);` and `const sum = total(order);`. */
export function inlinedStatements(node: Node, walk: Walk): Node[] | undefined {
  if (node.type === 'ReturnStatement') return bodyCalledBy(node.argument, walk);
  if (node.type === 'ExpressionStatement') {
    const body = bodyCalledBy(node.expression, walk);
    return body && returnsIn(body) === 0 ? body : undefined;
  }
  const [declarator, ...others] = node.type === 'VariableDeclaration' ? node.declarations : [];
  const body = others.length === 0 ? bodyCalledBy(declarator?.init, walk) : undefined;
  const last = body?.at(-1);
  if (!body || !declarator || last?.type !== 'ReturnStatement' || returnsIn(body) > 1) return undefined;
  const isDeclared = declarator.id.type === 'Identifier' && keyOf(last.argument) === declarator.id.name;
  const result = { ...node, declarations: [{ ...declarator, init: last.argument }] } as Node;
  return [...body.slice(0, -1), ...(isDeclared ? [] : [result])];
}
