// New parameters and options, and the values that they have for the existing callers.
import type { Addition } from '../../facts.js';
import { annotationOf } from '../annotations.js';
import { isFunction, parametersOf } from '../signatures.js';
import { boundNames, keyOf, type Node } from '../syntax.js';
import { isEmptyObject, optionOn } from './fold.js';
import { added, forMentions, UNDEFINED, type Insertion, type Option, type Walk } from './walk.js';

/** A default value that calls something may have a side effect. */
const hasNoCall = (node: Node) => !/^(Call|New|Await)Expression$/.test(node.type);

/** Gives the names in a new pattern the values that they have when nothing is passed. */
export function assume(pattern: Node, { value, addition }: Option, walk: Walk): boolean {
  if (pattern.type === 'AssignmentPattern')
    return (
      hasNoCall(pattern.right) &&
      assume(pattern.left, { value: value === UNDEFINED ? pattern.right : value, addition }, walk)
    );
  if (pattern.type === 'ObjectPattern')
    return (
      isEmptyObject(value) &&
      pattern.properties.every(
        (each) => each.type === 'Property' && assume(each.value, { value: UNDEFINED, addition }, walk),
      )
    );
  if (pattern.type !== 'Identifier' || walk.old.locals.has(pattern.name) || walk.now.assigned.has(pattern.name))
    return false;
  walk.options.set(pattern.name, { value, addition });
  return added(addition, walk);
}

export function isNewParameter({ node, list, isLast }: Insertion, walk: Walk): boolean {
  const parameter = node.type === 'TSParameterProperty' ? node.parameter : node;
  const isOptional =
    parameter.type === 'AssignmentPattern' ||
    ('optional' in parameter && parameter.optional) ||
    !annotationOf(parameter);
  // A callback is given its arguments by the function that takes it.
  const isCallback = walk.path.filter(isFunction).length > 1 || walk.path.some(({ type }) => type === 'CallExpression');
  if (!isLast || !isOptional || (isCallback && walk.side === 'value')) return false;
  const count = parametersOf({ params: list as Node[] }).indexOf(node) + 1;
  const addition: Addition = { kind: 'optional parameter', audience: { who: 'arguments', count } };
  if (walk.side === 'type') return true;
  if (!assume(parameter, { value: UNDEFINED, addition }, walk)) return false;
  const [name] = boundNames(parameter);
  if (parameter !== node) keepInField(name!, walk.options.get(name!)!, walk);
  return true;
}

/** Those who pass the option are reached through the constructor. */
export function keepInField(field: string, { value }: Option, walk: Walk): void {
  walk.fields.set(`${walk.owner}.${field}`, { value, addition: forMentions('optional parameter', [field]) });
}

/** `{ free = false }` among the outermost function's parameters, or taken from its `options`. */
export function isNewOption({ node }: Insertion, walk: Walk): boolean {
  const key = node.type === 'Property' ? keyOf(node.key, node.computed) : undefined;
  if (walk.side === 'type') return true;
  // Any caller may pass what a new `...rest` takes.
  if (node.type === 'RestElement' && walk.path.find(isFunction) === walk.path.at(-2)) {
    const value = { ...UNDEFINED, type: 'ObjectExpression', properties: [] } as Node;
    return assume(
      node.argument,
      { value, addition: { kind: 'optional parameter', audience: { who: 'readers', words: [] } } },
      walk,
    );
  }
  if (node.type !== 'Property' || key === undefined) return false;
  const parent = walk.path.findLast(({ type }) => !/^(ObjectPattern|AssignmentPattern|Property)$/.test(type));
  const isParameter = isFunction(parent) && walk.path.find(isFunction) === parent;
  const addition = forMentions('optional parameter', [key]);
  const isRead = parent?.type === 'VariableDeclarator' && optionOn(parent.init, key, walk);
  return !!(isParameter || isRead) && assume(node.value, { value: UNDEFINED, addition }, walk);
}
