// Walks the old and the new tree of a declaration together. They agree if the new one only renames or adds.
import { wordOf, type Addition } from '../../facts.js';
import { fieldNamed, IN_TYPE, IS_LABEL, isErrorPath, REGISTRY_SIZE, TYPE_NODES } from '../contexts.js';
import { annotationOf } from '../annotations.js';
import { isFunction } from '../signatures.js';
import { cssFieldOf, isStyleAttribute } from '../styles.js';
import { isNode, jsxText, keyOf, uncast, type MaybeNode, type Node, type NodeOf } from '../syntax.js';
import { fold } from './fold.js';
import { inlinedExpression, inlinedStatements, statementsOf } from './inline.js';
import { isHarmless } from './insertions.js';
import { added, forMentions, type Walk } from './walk.js';

type Fields = Record<string, unknown>;

/** A local counts as renamed if its new name was not in use before, and its old name is not in use now. */
function isSameName(old: string, now: string, walk: Walk): boolean {
  if (walk.pairs.has(old)) return walk.pairs.get(old) === now;
  if (old === now || (!walk.old.locals.has(old) && walk.isRenamed(old, now))) return true;
  const isLocal = walk.old.locals.has(old) && walk.now.locals.has(now);
  if (!isLocal || walk.old.locals.has(now) || walk.now.locals.has(old) || [...walk.pairs.values()].includes(now))
    return false;
  walk.pairs.set(old, now);
  return true;
}

function isSameLabel(old: Node, now: Node, parent: Node, walk: Walk): boolean {
  const [was, is] = [old, now].map((node) => (node.type === 'Literal' ? String(node.value) : keyOf(node)));
  if (was === undefined || is === undefined) return agree(old, now, walk);
  const isOwn =
    parent.type === 'MemberExpression'
      ? parent.object.type === 'ThisExpression' || is.startsWith('#')
      : parent.type.endsWith('Definition');
  return was === is || (isOwn && walk.isRenamed(`.${was}`, `.${is}`));
}

const isBlank = (node: MaybeNode, walk: Walk) =>
  node?.type === 'EmptyStatement' ||
  (!!walk.skipsBranches && (node?.type === 'IfStatement' || node?.type === 'SwitchStatement')) ||
  (node?.type === 'JSXText' && !jsxText(node.value)) ||
  (node?.type === 'JSXExpressionContainer' && node.expression.type === 'JSXEmptyExpression') ||
  (walk.side === 'value' && TYPE_NODES.has(node?.type ?? ''));

/** Tries something, and forgets what it noted if it fails. */
function attempt(walk: Walk, work: () => boolean): boolean {
  const [{ length }, pairs] = [walk.additions, new Map(walk.pairs)];
  if (work()) return true;
  walk.additions.length = length;
  walk.pairs = pairs;
  return false;
}

/** In a type with this many fields, each user is taken to depend on only a few. */
const LARGE_TYPE = 10;

/** If a field of a large type is changed or removed, only the code that names the field is affected. */
function withoutAlteredFields(old: MaybeNode[], now: MaybeNode[], walk: Walk): [MaybeNode[], MaybeNode[]] {
  const keyIn = (node: MaybeNode) =>
    node?.type === 'TSPropertySignature' ? wordOf(keyOf(node.key, node.computed)) : undefined;
  if (old.filter(keyIn).length < LARGE_TYPE) return [old, now];
  const byKey = new Map(now.map((node) => [keyIn(node), node]));
  const altered = old.filter((node) => keyIn(node) && !attempt(walk, () => agree(node, byKey.get(keyIn(node)), walk)));
  if (altered.length > 0)
    walk.additions.push(
      forMentions(
        'type',
        altered.flatMap((node) => keyIn(node) ?? []),
      ),
    );
  const known = new Set(old.map(keyIn));
  const isLeft = (node: MaybeNode) => !keyIn(node) || !known.has(keyIn(node));
  const fresh = now.filter(isLeft);
  const isHandled = (node: MaybeNode) =>
    !!node && !!keyIn(node) && isHarmless({ node, list: now, field: 'members', isLast: true }, walk);
  return [old.filter(isLeft), fresh.filter((node) => !isHandled(node))];
}

/** CSS reaches as far as a style sheet does, and the style of an element is seen by no other module. */
const CSS: Addition = { kind: 'style', audience: { who: 'importers', words: [] } };
const ELEMENT_STYLE = forMentions('style', []);
const EXTRACTION = forMentions('extraction', []);
const PLUGIN: Addition = { kind: 'table entry', audience: { who: 'callers', words: [] } };
const ERROR_PATH = forMentions('error path', ['catch']);

/** A top-level list of many objects, calls or functions. */
const isRegistry = (node: Node, walk: Walk): node is NodeOf<'ArrayExpression'> =>
  node.type === 'ArrayExpression' &&
  node.elements.length >= REGISTRY_SIZE &&
  node.elements.every((each) => each?.type !== 'Literal') &&
  !walk.path.some(isFunction);

/** Whether at most a quarter of a registry's entries are edited, and none comes or goes. */
function isPluginEdit(old: Node, now: Node, walk: Walk): boolean {
  if (!isRegistry(old, walk) || !isRegistry(now, walk) || old.elements.length !== now.elements.length) return false;
  const edited = old.elements.filter((each, at) => !attempt(walk, () => agree(each, now.elements[at], walk)));
  return edited.length <= old.elements.length / 4;
}

/** Who notices any edit within a field, if that is not every user. */
function narrowEditIn(field: string, old: Node, now: Node): Addition | undefined {
  if (cssFieldOf(old) === field && cssFieldOf(now) === field) return CSS;
  return isErrorPath(old, field) && isErrorPath(now, field) ? ERROR_PATH : undefined;
}

function attributesAgree(old: MaybeNode[], now: MaybeNode[], walk: Walk): boolean {
  if (attempt(walk, () => listsAgree(old, now, 'attributes', walk))) return true;
  const [was, is] = [old, now].map((all) => all.filter((each) => !isStyleAttribute(each)));
  const hasStyle = was!.length < old.length || is!.length < now.length;
  return hasStyle && listsAgree(was!, is!, 'attributes', walk) && added(ELEMENT_STYLE, walk);
}

function listsAgree(before: MaybeNode[], after: MaybeNode[], field: string, walk: Walk): boolean {
  const [all, list] = withoutAlteredFields(before, after, walk);
  const old = all.filter((node) => !isBlank(node, walk));
  const queue = list.toReversed();
  let at = 0;
  while (queue.length > 0) {
    const node = queue.pop();
    const folded = node?.type === 'IfStatement' ? fold(node, walk) : node;
    if (isBlank(folded, walk)) continue;
    if (at < old.length && attempt(walk, () => agree(old[at], node, walk))) at++;
    // The old statements may now stand in `if (!free) { … }`.
    else if (folded !== node && folded?.type === 'BlockStatement') queue.push(...folded.body.toReversed());
    else if (!node || !isHarmless({ node, list, field, isLast: at === old.length }, walk)) {
      const inlined = node && walk.side === 'value' && inlinedStatements(node, walk);
      if (!inlined) return false;
      added(EXTRACTION, walk);
      queue.push(...inlined.toReversed());
    }
  }
  return at === old.length;
}

const TYPEOFS: Record<string, string> = {
  TSNumberKeyword: 'number',
  TSStringKeyword: 'string',
  TSBooleanKeyword: 'boolean',
};

function noteTypeof(old: Node, name: string, walk: Walk): void {
  const annotation = annotationOf(old);
  const type = annotation?.type === 'TSTypeAnnotation' && TYPEOFS[annotation.typeAnnotation.type];
  if (type && isFunction(walk.path.at(-1)) && !(old as { optional?: boolean }).optional) walk.typeofs.set(name, type);
}

function fieldAgrees(field: string, old: Node, now: Node, walk: Walk): boolean {
  const known = fieldNamed(field);
  if (!known || field === 'start' || field === 'end') return true;
  if (walk.side === 'type' ? field === 'body' && isFunction(now) : known.adds === IN_TYPE) return true;
  if (field === 'expression' && isFunction(now)) return true;
  if (now.type === 'Identifier' && (field === 'name' || (field === 'optional' && walk.side === 'value'))) return true;
  const [was, is] = [(old as unknown as Fields)[field], (now as unknown as Fields)[field]];
  if (now.type === 'JSXOpeningElement' && field === 'attributes')
    return attributesAgree(was as Node[], now.attributes, walk);
  if (Array.isArray(was) || Array.isArray(is))
    return listsAgree((was ?? []) as Node[], (is ?? []) as Node[], field, walk);
  if (!isNode(was) || !isNode(is)) {
    if (field === 'alternate' && !was && isNode(is)) return fold(is, walk).type === 'EmptyStatement';
    return JSON.stringify(was || null) === JSON.stringify(is || null);
  }
  const isLabel = known.adds === IS_LABEL && !(now as { computed?: boolean }).computed;
  if (isLabel || (now.type === 'JSXAttribute' && field === 'name')) return isSameLabel(was, is, now, walk);
  if (field === 'body' && isFunction(now)) return agree(asBlock(was), asBlock(is), walk);
  return agree(was, field === 'test' && walk.side === 'value' ? fold(is, walk, true) : is, walk);
}

const asBlock = (body: Node) => ({ type: 'BlockStatement', body: statementsOf(body) }) as Node;

export function agree(before: MaybeNode, after: MaybeNode, walk: Walk): boolean {
  if (!before || !after) return !before && !after;
  const [old, now] = walk.side === 'value' ? [uncast(before), uncast(fold(after, walk))] : [before, after];
  if (now.type === 'TSUnionType' && old.type === 'TSLiteralType') return agree({ ...now, types: [old] }, now, walk);
  if (old.type === 'Literal' && now.type === 'JSXExpressionContainer') return agree(old, now.expression, walk);
  const inlined = walk.side === 'value' ? inlinedExpression(now, walk) : undefined;
  if (inlined && attempt(walk, () => agree(old, inlined, walk))) return added(EXTRACTION, walk);
  if (old.type !== now.type) return false;
  if (old.type === 'Literal' && now.type === 'Literal')
    return 'regex' in old ? old.raw === now.raw : old.value === now.value;
  if (old.type === 'JSXText' && now.type === 'JSXText') return jsxText(old.value) === jsxText(now.value);
  if (now.type === 'Identifier' || now.type === 'JSXIdentifier') {
    if (!isSameName(keyOf(old)!, now.name, walk)) return false;
    if (now.type === 'JSXIdentifier') return true;
    noteTypeof(old, now.name, walk);
  }
  walk.path.push(now);
  // The parameters come first, since they give the values of the new names in the body.
  const fields = new Set([...('params' in now ? ['params'] : []), ...Object.keys(now), ...Object.keys(old)]);
  const isSame = [...fields].every((field) => {
    const narrow = narrowEditIn(field, old, now);
    if (!narrow) return fieldAgrees(field, old, now, walk);
    return attempt(walk, () => fieldAgrees(field, old, now, walk)) || walk.side === 'type' || added(narrow, walk);
  });
  walk.path.pop();
  return isSame || (isPluginEdit(old, now, walk) && added(PLUGIN, walk));
}
