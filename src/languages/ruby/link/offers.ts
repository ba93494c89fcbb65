import { append } from '../../../graph/collections.js';
import type { GraphNode } from '../../../graph/types.js';
import type { Offers } from '../../../graph/snapshot.js';
import { ANY_METHOD, Claim, declarationOffers, declarationsOf, moduleMethodKey, writtenName } from './declarations.js';
import type { RubyFacts } from '../facts.js';
import { routeOffers } from '../tests/routes.js';
import { offeredHelpers } from './helper-methods.js';
import { offeredMethods } from './calls-by-name.js';
import { associationKey } from './resolvers/association.js';
import { featureKey } from './resolvers/require.js';
import { holdsRoutes } from './resolvers/route.js';
import { viewKeys } from './resolvers/view.js';

export function rubyOffers(node: GraphNode, facts: RubyFacts | undefined): Offers {
  const { file } = node;
  const declarations = facts ? declarationsOf(file, facts) : [];
  const offers = declarationOffers(declarations);
  for (const key of [featureKey(file), ...viewKeys(file), ...(facts ? offeredHelpers(node, facts) : [])])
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
  for (const key of facts ? offeredMethods(node, facts) : []) offers.set(key, []);
  for (const [key, value] of facts?.offers ?? []) append(offers, key, value);
  for (const association of facts?.associations ?? [])
    append(offers, associationKey(writtenName(declarations[association.owner]!), association.name), association);
  if (!facts?.routes || !holdsRoutes(file)) return offers;
  return new Map([...offers, ['route', facts.routes], ...routeOffers(facts.routes)]);
}
