// An Angular component names its template and its style sheets.
import type { Load } from './loaders.js';
import { keyOf, stringOf, type Node } from './syntax.js';

export const MAY_NAME_TEMPLATE = /\b(template|style)Urls?\b/;

/** `templateUrl: './bill.html'`, `styleUrl: 'bill.css'` or `styleUrls: […]`. */
export function templateLoads(node: Node): Load[] {
  if (node.type !== 'Property' || !/^(templateUrl|styleUrls?)$/.test(keyOf(node.key, node.computed) ?? '')) return [];
  const paths = node.value.type === 'ArrayExpression' ? node.value.elements : [node.value];
  return paths.flatMap((path) => stringOf(path) || []).map((specifier) => ({ kind: 'view', specifier, names: [] }));
}
