// The names under which the graph indexes a module, so that a search need not read its facts.
import { AMBIENT, rootOf, type JsFacts } from '../facts.js';
import { fileMention, keyMention } from '../names.js';
import { ERASED, mayHaveErasedImport } from './erased.js';
import { splitSpecifier } from './workspaces.js';

/** The name under which the graph lists the importers of a package. */
export const packageMention = (specifier: string): string => `package:${splitSpecifier(specifier)[0]}`;

/** Its properties, its exports and all that it takes from other modules, with `*` for a module taken whole. */
export function jsMentions(facts: JsFacts): Set<string> {
  const { properties, imports, bindings, exports, ambient, paths, keys } = facts;
  return new Set([
    ...properties.split(' '),
    ...imports.flatMap(({ names }) => names),
    ...imports.flatMap(({ specifier }) => (specifier.startsWith('.') ? [] : packageMention(specifier))),
    ...(paths ?? []).map(fileMention),
    ...(keys ?? []).map(keyMention),
    ...(ambient ? [AMBIENT] : []),
    ...(mayHaveErasedImport(facts) ? [ERASED] : []),
    ...bindings.map(([, { name }]) => rootOf(name)),
    ...exports.map(([name]) => name),
  ]);
}
