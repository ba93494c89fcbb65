// The URLs that a Playwright or Cypress test opens.
import { COMPUTED } from '../conventions.js';
import { templateOf } from './loaders.js';
import { dottedName, keyOf, type MaybeNode, type Node } from './syntax.js';

export const MAY_VISIT = /\.(goto|visit)\(|\b(waitForURL|toHaveURL)\(|\bcy\.request\(|\brequest\.\w+\(\s*['"`]\//;

const OPENS = /^(goto|visit|waitForURL|toHaveURL)$/;
const REQUESTS = /^cy\.request$|(^|\.)request\.(get|post|put|patch|delete|fetch)$/;

/** The argument that holds the URL: `cy.visit({ url })` and `cy.request('POST', url)` have it elsewhere. */
function urlIn(node: Node): MaybeNode {
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return undefined;
  if (!OPENS.test(keyOf(node.callee.property) ?? '') && !REQUESTS.test(dottedName(node.callee) ?? '')) return undefined;
  const [first, second] = node.arguments;
  if (first?.type === 'Literal' && /^[A-Z]+$/.test(String(first.value))) return second;
  if (first?.type !== 'ObjectExpression') return first;
  return first.properties.filter((each) => each.type === 'Property').find(({ key }) => keyOf(key) === 'url')?.value;
}

/** Without a host, a base URL, a query or a fragment. Undefined if nothing of the path is known. */
function pathOf(url: string): string | undefined {
  if (url !== '' && url.replaceAll(COMPUTED, '') === '') return undefined;
  const path = url.replace(/^(\w+:\/\/[^/]*|\*\*|\.(?=\/)|\0)/, '').replace(/[?#].*/s, '');
  return `/${path.replace(/^\//, '').replace(/\*+/g, COMPUTED)}`;
}

/** If a URL comes from a variable, a field or a table, any path in the file may be that URL. */
export function visitsIn(nodes: Node[]): [url: string, at: Node][] {
  const urls = nodes.flatMap((node) => urlIn(node) ?? []);
  const isOpen = urls.some((url) => pathOf(templateOf(url)) === undefined);
  const isPath = (node: Node) => node.type.endsWith('Literal') && /^(\0?\/|https?:\/\/)/.test(templateOf(node));
  return [...new Set([...urls, ...(isOpen ? nodes.filter(isPath) : [])])].flatMap((node) => {
    const path = pathOf(templateOf(node));
    return path === undefined ? [] : [[path, node]];
  });
}
