// Edits that matter only once something has failed: to a `rescue` clause, or to the error that is raised.
import * as prism from '@ruby/prism/src/nodes.js';
import type { Addition } from '../../facts.js';
import { lastName } from '../../names.js';
import { hashOfTree } from '../hashing.js';
import { argumentsOf, constantPath, statementsOf, type MaybeNode, type Node } from '../syntax.js';

const clausesFrom = (clause: prism.RescueNode | null): prism.RescueNode[] =>
  clause ? [clause, ...clausesFrom(clause.subsequent)] : [];

export const isRescued = (node: MaybeNode): node is prism.BeginNode =>
  node instanceof prism.BeginNode && !node.elseClause && !node.ensureClause;

/** The statements that run if nothing fails, and the `rescue` clauses around them. */
export function splitRescues(body: MaybeNode): [statements: Node[], clauses: prism.RescueNode[]] {
  const nodes = statementsOf(body);
  return [
    nodes.flatMap((node) => (isRescued(node) ? statementsOf(node.statements) : node)),
    nodes.flatMap((node) => (isRescued(node) ? clausesFrom(node.rescueClause) : [])),
  ];
}

/** `Declined` in `Declined` and in `Billing::Declined.new(card)`. */
function errorNamed(node: MaybeNode): string[] {
  const path = constantPath(node instanceof prism.CallNode ? node.receiver : node);
  return path === undefined ? [] : [lastName(path)];
}

const catchesAll = ({ exceptions }: prism.RescueNode) =>
  exceptions.length === 0 || exceptions.flatMap(errorNamed).some((name) => /^(StandardError|Exception)$/.test(name));

/** Undefined if the code starts or stops rescuing every error, since any caller may notice that. */
export function rescuesBetween(old: prism.RescueNode[], now: prism.RescueNode[]): Addition[] | undefined {
  if (old.filter(catchesAll).length !== now.filter(catchesAll).length) return undefined;
  const hashOf = (clause: prism.RescueNode) => [...clause.exceptions, clause.statements].map(hashOfTree).join();
  const onlyIn = (some: typeof old, others: typeof old) =>
    some.filter((clause) => !others.map(hashOf).includes(hashOf(clause)));
  const changed = [...onlyIn(old, now), ...onlyIn(now, old)];
  return changed.map(({ exceptions }) => ({ kind: 'error path', words: exceptions.flatMap(errorNamed) }));
}

/** For two calls of `raise` whose arguments differ. */
export function raisesBetween(old: prism.CallNode, now: prism.CallNode): Addition[] | undefined {
  if (![old, now].every(({ name, receiver }) => /^(raise|fail)$/.test(name) && !receiver)) return undefined;
  return [{ kind: 'error path', words: [old, now].flatMap((call) => errorNamed(argumentsOf(call)[0])) }];
}
