// A guess for receivers of unknown type: `app.setActiveTool()` is linked to the only class that has such a method.
import type { Declarations, Snapshot } from '../../../graph/snapshot.js';
import type { Edge, GraphNode } from '../../../graph/types.js';
import { instanceMemberIn, type JsFacts } from '../facts.js';
import { isDistinctive } from '../member-names.js';

const keyOf = (method: string) => `js method:${method}`;

const distinctiveMethods = ({ declarations }: JsFacts): string[] =>
  declarations.flatMap(({ name, needs, hidden }) => {
    const method = needs === undefined || hidden ? undefined : instanceMemberIn(name);
    return method && isDistinctive(method) ? method : [];
  });

export const methodDeclarations = ({ role }: GraphNode, facts: JsFacts | undefined): Declarations =>
  new Map(facts && role !== 'test' ? distinctiveMethods(facts).map((method) => [keyOf(method), []]) : []);

/** The file of the only class that defines a method. */
export function soleDefiner(method: string, snapshot: Snapshot): string | undefined {
  const definers = snapshot.filesDeclaring(keyOf(method));
  return definers.length === 1 ? definers[0] : undefined;
}

export function methodEdges(file: string, { methodCalls }: JsFacts, snapshot: Snapshot): Edge[] {
  const definers = new Set(methodCalls.flatMap((method) => soleDefiner(method, snapshot) ?? []));
  definers.delete(file);
  return Array.from(definers, (to) => ({ to, kind: 'method', line: 1 }));
}
