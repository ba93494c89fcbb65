// Whether a new element of an array, object or enum is a table's entry, and who can notice it.
import { wordOf, type Addition } from '../../facts.js';
import { isFunction } from '../signatures.js';
import { dottedName, eachNode, keyOf, uncast, type MaybeNode, type Node } from '../syntax.js';
import { calleeOf, forMentions, type Walk } from './walk.js';

/** These make a collection of their argument. To any other function, a new property is an option that it obeys. */
const COLLECTORS =
  /^(freeze|seal|enum|fromEntries|fromJS|defineMessages|combineReducers|(Immutable|Ordered|Weak)?(Set|Map|List|Record))$/;
const LOOKUPS = /^(includes|has|get|indexOf)$/;
const NESTING = /^(ObjectExpression|ArrayExpression|Property|TS\w+)$/;

/** Whether an element is data. A list of functions is no table, since all of them usually run. */
function isData(wrapped: MaybeNode): boolean {
  const node = wrapped && uncast(wrapped);
  if (node?.type === 'UnaryExpression') return isData(node.argument);
  if (node?.type === 'MemberExpression' || node?.type === 'Identifier') return /^[A-Z]/.test(dottedName(node) ?? '');
  return /^(Literal|TemplateLiteral|ObjectExpression|ArrayExpression)$/.test(node?.type ?? '');
}

/** What code would write to name an entry: its key, or the literals that it holds. */
export function wordsOfEntry(entry: Node): string[] {
  const [key, value] = entry.type === 'Property' ? [entry.key, entry.value] : [undefined, entry];
  const words = new Set<string | undefined>();
  const note = (node: Node) => words.add(node.type === 'Literal' ? wordOf(node.value) : wordOf(calleeOf(node)));
  if (entry.type === 'TSEnumMember') [entry.id, entry.initializer ?? entry.id].forEach(note);
  else if (key) note(key);
  else if (value.type === 'ArrayExpression' && value.elements[0]) note(value.elements[0]);
  else if (value.type === 'ObjectExpression')
    eachNode(value, (node) => 'value' in node && typeof node.value === 'string' && note(node));
  else note(uncast(value));
  return [...words].filter((word) => word !== undefined);
}

/** `rates[kind]` and `kinds.includes(kind)`. */
const looksUp = (node: Node) =>
  node.type === 'MemberExpression' && (node.computed || LOOKUPS.test(keyOf(node.property) ?? ''));

function isOnlyLookedUp(name: string, scope: Node): boolean {
  let [uses, lookups] = [0, 0];
  eachNode(scope, (node) => {
    if (node.type === 'Identifier' && node.name === name) uses++;
    if (looksUp(node) && dottedName((node as { object: Node }).object) === name) lookups++;
  });
  return lookups === uses - 1;
}

/** `[…].concat(more).sort()` is a table as much as its literal is. */
const derives = (node: Node) =>
  node.type === 'MemberExpression' && /^(concat|filter|map|sort|toSorted|flat)$/.test(keyOf(node.property) ?? '');

const collects = (node: Node) =>
  derives(node) ||
  ((node.type === 'CallExpression' || node.type === 'NewExpression') &&
    (COLLECTORS.test(calleeOf(node)) || derives(node.callee) || isFunction(uncast(node.callee))));

/** The last of `walk.path` is the literal that has the entry. */
export function additionOfEntry(entry: Node, walk: Walk): Addition | undefined {
  const { path } = walk;
  const table = path.at(-1);
  const isOpen = table?.type === 'ObjectExpression' && table.properties.some(({ type }) => type === 'SpreadElement');
  if (entry.type === 'SpreadElement' || isOpen || (table?.type === 'ArrayExpression' && !isData(entry)))
    return undefined;
  const words = wordsOfEntry(entry);
  const at = path.findLastIndex((node) => !NESTING.test(node.type) && !collects(node));
  const parent = path[at];
  const forReaders: Addition = { kind: 'table entry', audience: { who: 'readers', words } };
  const scope = path.findLast(isFunction);
  if (!scope || !parent) {
    if (parent && !/^(VariableDeclarator|PropertyDefinition)$/.test(parent.type)) return undefined;
    const isDirect = !path.some(
      ({ type }) => type === 'Property' || type === 'ArrayExpression' || type === 'PropertyDefinition',
    );
    const isPlain = path.filter(collects).every((node) => /^(freeze|seal|defineMessages)$/.test(calleeOf(node)));
    const key =
      entry.type === 'TSEnumMember'
        ? keyOf(entry.id)
        : entry.type === 'Property'
          ? keyOf(entry.key, entry.computed)
          : undefined;
    return isDirect && isPlain && key !== undefined ? { ...forReaders, key } : forReaders;
  }
  const local = parent.type === 'VariableDeclarator' ? dottedName(parent.id) : undefined;
  if (looksUp(parent) || (local && isOnlyLookedUp(local, scope))) return forMentions('table entry', words);
  // The readers of a table that a function returns are its callers.
  const isReturned = parent.type === 'ReturnStatement' || parent.type === 'ArrowFunctionExpression';
  return isReturned && path.filter(isFunction).length === 1 && !path.some(({ type }) => type === 'CallExpression')
    ? forReaders
    : undefined;
}
