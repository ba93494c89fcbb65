import type { Snapshot } from '../../../../graph/snapshot.js';
import type { EdgeKind } from '../../../../graph/types.js';
import type { Reference, RubyFacts } from '../../facts.js';
import { declarationsNamed, filesDefining, nameOf, type LexicalScope } from '../constants.js';
import { constantKey, type ConstantDeclaration } from '../declarations.js';

/** The reference that is being resolved, and the callbacks that record the result. */
export interface Lookup {
  reference: Reference;
  facts: RubyFacts;
  site: LexicalScope;
  snapshot: Snapshot;
  /** Makes an edge to each file, by default of the reference's own kind. */
  reach(files: string[], kind?: EdgeKind): void;
  /** Lists the reference as unresolved. */
  fail(reason: string): void;
}

export type Resolver = (lookup: Lookup) => void;

/** Finds a constant by a name built by convention, ignoring case: `Api::ApiKey` finds `API::APIKey`. */
export function constantLike(name: string, snapshot: Snapshot): string | undefined {
  if (declarationsNamed(name, snapshot).length > 0) return name;
  const declared = snapshot
    .declared<ConstantDeclaration>(constantKey(name))
    .find(({ value }) => value.kind !== 'constant');
  return declared && nameOf(declared, snapshot);
}

/** The files of the first of these conventional names that exists. */
export function filesOfFirst(names: string[], snapshot: Snapshot): string[] {
  for (const name of names) {
    const constant = constantLike(name, snapshot);
    const owners = constant === undefined ? [] : filesDefining(constant, snapshot);
    if (owners.length > 0) return owners;
  }
  return [];
}
