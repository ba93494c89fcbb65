// What a Ruby file declares, so that other files can be linked to it.
import { append } from '../../../graph/collections.js';
import type { Declarations } from '../../../graph/snapshot.js';
import type { GraphNode } from '../../../graph/types.js';
import { memberAt, type RubyFacts } from '../facts.js';
import { associationsKey } from '../model/class-kinds.js';
import { scopeAt } from '../model/constants.js';
import {
  ANY_METHOD,
  constantDeclarations,
  constantsOf,
  macroKey,
  moduleMethodKey,
  Ownership,
  writtenName,
} from '../model/declarations.js';
import { associationKey } from '../model/references/association.js';
import { featureKey } from '../model/references/require.js';
import { viewKeys } from '../model/references/view.js';
import { routeDeclarations } from '../model/urls.js';
import { methodDeclarations } from './calls.js';
import { declaredHelpers } from './helper-methods.js';

export function rubyDeclarations(node: GraphNode, facts: RubyFacts | undefined): Declarations {
  const { file } = node;
  const declarations = facts ? constantsOf(file, facts) : [];
  const keys = constantDeclarations(declarations);
  for (const key of [featureKey(file), ...viewKeys(file), ...(facts ? declaredHelpers(node, facts) : [])])
    if (key) keys.set(key, []);
  for (const { singleton, owner, name, kind, namesOnSelf } of facts?.members ?? []) {
    const declaration = declarations[owner];
    if (declaration?.kind !== 'module') continue;
    if (singleton) keys.set(moduleMethodKey(writtenName(declaration), name), []);
    // A macro may define any method.
    const isOpen =
      name === 'method_missing' ||
      (kind === 'body' && namesOnSelf.length > 0 && declaration.ownership >= Ownership.implements);
    if (isOpen) keys.set(moduleMethodKey(writtenName(declaration), ANY_METHOD), []);
  }
  if (!facts) return keys;
  for (const [key, value] of methodDeclarations(node, facts)) {
    if (value) append(keys, key, value);
    else keys.set(key, []);
  }
  for (const [key, value] of facts.declarations) append(keys, key, value);
  for (const reference of facts.references) {
    const how = /^(\w+) by macro$/.exec(reference.form ?? '')?.[1];
    if (!how) continue;
    const { nesting } = scopeAt({ file, facts }, reference.scope);
    append(keys, macroKey(memberAt(facts, reference).name), { how, name: reference.name, nesting });
  }
  const owners = declarations.map(writtenName);
  for (const association of facts.associations ?? []) {
    const model = owners[association.owner] ?? '';
    append(keys, associationKey(model, association.name), association);
    keys.set(associationKey('', association.name), []).set(associationsKey(model), []);
  }
  for (const [key, values] of routeDeclarations(file, facts)) keys.set(key, values);
  return keys;
}
