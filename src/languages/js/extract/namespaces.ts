// What a TypeScript namespace exports.
import { declaredNames, keyOf, type Node, type NodeOf } from './syntax.js';

/** `namespace Billing.Tax` gives both names. */
export const namespaceNames = (id: Node): string[] =>
  id.type === 'TSQualifiedName' ? [...namespaceNames(id.left), id.right.name] : [keyOf(id) ?? ''];

/** The statements whose names are visible from outside. In a `declare namespace`, that is all of them. */
export function exportedBy({ body, declare }: NodeOf<'TSModuleDeclaration'>): Node[] {
  return (body?.body ?? []).flatMap((statement): Node | [] => {
    if (statement.type === 'ExportNamedDeclaration') return statement.declaration ?? statement;
    return declare ? statement : [];
  });
}

export function namesDeclaredBy(node: Node): string[] {
  if (node.type === 'TSModuleDeclaration') return namespaceNames(node.id).slice(0, 1);
  if (node.type === 'ExportNamedDeclaration') return node.specifiers.flatMap(({ exported }) => keyOf(exported) ?? []);
  return [...new Set([...declaredNames(node), ...('id' in node ? [keyOf(node.id) ?? []].flat() : [])])];
}

/** `Billing.send` and `Billing.Tax.rate`, for a namespace `Billing` with another inside it. */
export function membersOf(node: NodeOf<'TSModuleDeclaration'>, owner: string): string[] {
  return exportedBy(node).flatMap((each) =>
    namesDeclaredBy(each).flatMap((name) => {
      const member = `${owner}.${name}`;
      return [
        member,
        ...(each.type === 'TSModuleDeclaration' ? membersOf(each, [owner, ...namespaceNames(each.id)].join('.')) : []),
      ];
    }),
  );
}
