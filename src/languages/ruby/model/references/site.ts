import type { Snapshot } from '../../../../graph/snapshot.js';
import { memberAt, type Reference, type SourceFile } from '../../facts.js';
import { mixinSite, nameOf, scopeAt, type LexicalScope } from '../constants.js';
import { constantsOf } from '../declarations.js';

/** Where a reference is looked up. While a class is being defined, only what comes before the reference exists. */
export function siteOf(source: SourceFile, reference: Reference, snapshot: Snapshot): LexicalScope {
  const [{ file, facts }, { scope, definedSoFar, kind }] = [source, reference];
  const site = { ...scopeAt(source, scope), definedSoFar };
  const owner = constantsOf(file, facts)[memberAt(facts, reference).owner];
  if (!owner || definedSoFar === undefined) return site;
  const mixin = kind === 'mixin' ? owner.mixins?.[reference.mixin ?? -1] : undefined;
  if (mixin) return mixinSite({ file, value: owner }, mixin, snapshot);
  return kind === 'inherit' || owner.assigned ? { ...site, defining: nameOf({ file, value: owner }, snapshot) } : site;
}
