import { append } from '../../../graph/collections.js';
import type { GraphNode } from '../../../graph/types.js';
import type { Declarations } from '../../../graph/snapshot.js';
import {
  ANY_METHOD,
  Claim,
  constantDeclarations,
  constantsOf,
  moduleMethodKey,
  writtenName,
} from '../model/declarations.js';
import type { RubyFacts } from '../facts.js';
import { routeDeclarations } from '../tests/routes.js';
import { declaredHelpers } from './helper-methods.js';
import { declaredMethods } from './calls-by-name.js';
import { associationKey } from './resolvers/association.js';
import { featureKey } from './resolvers/require.js';
import { holdsRoutes } from './resolvers/route.js';
import { viewKeys } from './resolvers/view.js';

export function rubyDeclarations(node: GraphNode, facts: RubyFacts | undefined): Declarations {
  const { file } = node;
  const declarations = facts ? constantsOf(file, facts) : [];
  const offers = constantDeclarations(declarations);
  for (const key of [featureKey(file), ...viewKeys(file), ...(facts ? declaredHelpers(node, facts) : [])])
    if (key) offers.set(key, []);
  for (const { singleton, owner, name, kind, calls } of facts?.members ?? []) {
    const declaration = declarations[owner];
    if (declaration?.kind !== 'module') continue;
    if (singleton) offers.set(moduleMethodKey(writtenName(declaration), name), []);
    // A macro may define any method.
    const isOpen =
      name === 'method_missing' || (kind === 'body' && calls.length > 0 && declaration.claim >= Claim.implements);
    if (isOpen) offers.set(moduleMethodKey(writtenName(declaration), ANY_METHOD), []);
  }
  for (const key of facts ? declaredMethods(node, facts) : []) offers.set(key, []);
  for (const [key, value] of facts?.declarations ?? []) append(offers, key, value);
  for (const association of facts?.associations ?? [])
    append(offers, associationKey(writtenName(declarations[association.owner]!), association.name), association);
  if (!facts?.routes || !holdsRoutes(file)) return offers;
  return new Map([...offers, ['route', facts.routes], ...routeDeclarations(facts.routes)]);
}
