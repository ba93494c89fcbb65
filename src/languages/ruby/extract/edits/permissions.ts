// An edit to CanCanCan's rules. Every controller runs them all, but a rule matters only where its subject is asked about.
import * as prism from '@ruby/prism/src/nodes.js';
import type { Addition } from '../../facts.js';
import { lastName } from '../../names.js';
import { hashOfTree } from '../hashing.js';
import { argumentsOf, constantPath, literal, statementsOf, type MaybeNode, type Node } from '../syntax.js';

/** Each statement, under a key that stands for its code and for the conditions around it. */
function statementsBelow(body: MaybeNode, conditions: string): [key: string, Node][] {
  return statementsOf(body).flatMap((node): [string, Node][] => {
    if (node instanceof prism.ElseNode) return statementsBelow(node.statements, conditions);
    if (!(node instanceof prism.IfNode)) return [[`${conditions} ${hashOfTree(node)}`, node]];
    const condition = `${conditions} ${hashOfTree(node.predicate)}`;
    return [...statementsBelow(node.statements, `${condition}+`), ...statementsBelow(node.subsequent, `${condition}-`)];
  });
}

/** `Note` in `can :read, Note`. Undefined for any other statement, and for a rule about `:all` or a computed subject. */
function subjectsOf(node: Node): string[] | undefined {
  if (!(node instanceof prism.CallNode) || node.receiver || !/^can(not)?$/.test(node.name)) return undefined;
  const [, subject] = argumentsOf(node);
  const names = (subject instanceof prism.ArrayNode ? subject.elements : [subject]).map(
    (each) => literal(each) ?? lastName(constantPath(each) ?? 'all'),
  );
  return names.includes('all') ? undefined : names;
}

/** Undefined unless two versions of a method differ only in rules. */
export function permissionsBetween(old: Node, now: Node): Addition[] | undefined {
  if (!(old instanceof prism.DefNode && now instanceof prism.DefNode)) return undefined;
  if (hashOfTree(old.parameters) !== hashOfTree(now.parameters)) return undefined;
  const [before, after] = [statementsBelow(old.body, ''), statementsBelow(now.body, '')];
  // Moving a `return` changes which rules apply, so each rule is compared along with the other statements above it.
  const rulesIn = (statements: typeof before) => {
    let others = '';
    const rules = new Map<string, string[]>();
    for (const [key, node] of statements) {
      const subjects = subjectsOf(node);
      if (subjects) rules.set(others + key, subjects);
      else others += key;
    }
    return { rules, others };
  };
  const [first, second] = [rulesIn(before), rulesIn(after)];
  const changed = [...first.rules, ...second.rules].filter(([key]) => first.rules.has(key) !== second.rules.has(key));
  if (first.others !== second.others || changed.length === 0) return undefined;
  return [{ kind: 'permission', words: changed.flatMap(([, subjects]) => subjects) }];
}
