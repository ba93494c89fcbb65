// Reading oxc's ESTree nodes.
import type { ModuleExportName, Node } from 'oxc-parser';

export type { Node };
export type MaybeNode = Node | null | undefined;
export type NodeOf<Type extends Node['type']> = Extract<Node, { type: Type }>;

/** The text of a string literal, or of a template without expressions. */
export function stringOf(node: MaybeNode): string | undefined {
  if (node?.type === 'Literal') return typeof node.value === 'string' ? node.value : undefined;
  return node?.type === 'TemplateLiteral' && node.expressions.length === 0
    ? (node.quasis[0]?.value.cooked ?? undefined)
    : undefined;
}

/** The name in an import or export specifier, which may be written as a string. */
export const nameOf = (node: ModuleExportName): string => (node.type === 'Literal' ? node.value : node.name);

/** The name of a property key. */
export function keyOf(node: MaybeNode, computed = false): string | undefined {
  if (!computed && (node?.type === 'Identifier' || node?.type === 'JSXIdentifier')) return node.name;
  return node?.type === 'PrivateIdentifier' ? `#${node.name}` : stringOf(node);
}

/** `a.b.c` as text, for a chain of plain property reads. */
export function dottedName(node: MaybeNode, maxLength = 4): string | undefined {
  if (node?.type === 'Identifier') return node.name;
  if (node?.type === 'MetaProperty') return `${node.meta.name}.${node.property.name}`;
  if (node?.type !== 'MemberExpression' || maxLength === 1) return undefined;
  const object = dottedName(node.object, maxLength - 1);
  const property = object && keyOf(node.property, node.computed);
  return property && `${object}.${property}`;
}

/** The names that a declaration's pattern binds. */
export function boundNames(pattern: MaybeNode): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name];
    case 'ObjectPattern':
      return pattern.properties.flatMap((property) =>
        boundNames(property.type === 'RestElement' ? property : property.value),
      );
    case 'ArrayPattern':
      return pattern.elements.flatMap((element) => boundNames(element));
    case 'RestElement':
      return boundNames(pattern.argument);
    case 'AssignmentPattern':
      return boundNames(pattern.left);
    case 'TSParameterProperty':
      return boundNames(pattern.parameter);
    default:
      return [];
  }
}

/** The names that a statement declares in the block it stands in. */
export function declaredNames(statement: Node): string[] {
  if (statement.type === 'VariableDeclaration') return statement.declarations.flatMap(({ id }) => boundNames(id));
  const isNamed = statement.type === 'FunctionDeclaration' || statement.type === 'ClassDeclaration';
  return isNamed ? boundNames(statement.id) : [];
}

/** The names that a block, a loop's head, a `switch` or a `catch` brings into scope. */
export function namesScopedBy(node: Node): string[] {
  switch (node.type) {
    case 'BlockStatement':
      return node.body.flatMap(declaredNames);
    case 'ForStatement':
      return node.init ? declaredNames(node.init) : [];
    case 'ForOfStatement':
    case 'ForInStatement':
      return declaredNames(node.left);
    case 'SwitchStatement':
      return node.cases.flatMap(({ consequent }) => consequent.flatMap(declaredNames));
    default:
      return node.type === 'CatchClause' ? boundNames(node.param) : [];
  }
}

const CASTS = new Set(['TSAsExpression', 'TSSatisfiesExpression', 'TSNonNullExpression', 'TSTypeAssertion']);

/** Without the `as`, `satisfies` and `!` around it, none of which runs. */
export const uncast = (node: Node): Node =>
  CASTS.has(node.type) ? uncast((node as NodeOf<'TSAsExpression'>).expression) : node;

/** JSX drops the white space around line breaks. */
export const jsxText = (text: string): string => text.replace(/^\s*\n\s*|\s*\n\s*$/g, '').replace(/\s*\n\s*/g, ' ');

/** `Editor` or `lib.Editor`, in a type or after `extends`. */
export function typeName(node: MaybeNode): string | undefined {
  if (node?.type !== 'TSQualifiedName') return dottedName(node, 2);
  return node.left.type === 'Identifier' ? `${node.left.name}.${node.right.name}` : undefined;
}

/** Without the `!` and `?.` around it. */
export const unwrapped = <N extends MaybeNode>(node: N): N | Node =>
  node?.type === 'TSNonNullExpression' || node?.type === 'ChainExpression' ? unwrapped(node.expression) : node;

export const isNode = (value: unknown): value is Node => typeof (value as Node | null)?.type === 'string';

/** Visits a node and all below it, parents first. */
export function eachNode(node: Node, visit: (node: Node) => void): void {
  visit(node);
  for (const field in node) {
    const value = node[field as keyof Node] as unknown;
    if (typeof value !== 'object' || value === null) continue;
    if (Array.isArray(value)) value.forEach((each) => isNode(each) && eachNode(each, visit));
    else if (isNode(value)) eachNode(value, visit);
  }
}
