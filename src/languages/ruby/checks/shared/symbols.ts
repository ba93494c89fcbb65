// What the checks of a symbol's meaning have in common: an association, an enum's value or a policy's rule.
import type { SymbolMeaning, SymbolSite } from '../../facts.js';
import { isForAnotherProject } from '../../files.js';
import { resolveMethod } from '../../model/methods.js';
import { isObjectType, type ObjectType } from '../../model/types.js';
import type { Context, Source } from './context.js';
import { hasOwnSelf, isInMigration, newAmong, typeAt } from './new-code.js';

export type SiteOf<Kind extends SymbolMeaning['kind']> = SymbolSite & { meaning: { kind: Kind } };

/** A migration is written for the models of its own day. */
export const symbolsOf = <Kind extends SymbolMeaning['kind']>(source: Source, kind: Kind): SiteOf<Kind>[] =>
  isInMigration(source) || isForAnotherProject(source.file)
    ? []
    : source.facts.symbols.filter((site): site is SiteOf<Kind> => site.meaning.kind === kind);

export const newSymbolsOf = <Kind extends SymbolMeaning['kind']>(source: Source, kind: Kind, context: Context) =>
  newAmong(symbolsOf(source, kind), source, context);

/** The model that a symbol is given to. Undefined if it has a method of its own in place of Active Record's. */
export function modelAt(site: SymbolSite, source: Source): ObjectType | undefined {
  const type = typeAt(site, source);
  if (!isObjectType(type) || !hasOwnSelf(site, source) || !source.model.classNamed(type.name).isModel())
    return undefined;
  const { method } = site.meaning;
  const isReplaced = !method.endsWith('=') && resolveMethod(type, method, source.model).status === 'found';
  return isReplaced ? undefined : type;
}

/** The index of mentions lacks strings and hash keys, so the text of the files that make these calls is searched. */
export function filesPassing(words: string[], methods: string[], { comparison }: Context): string[] {
  if (words.length === 0) return [];
  const { after, textsOf } = comparison;
  const files = after.mentioning('ruby', methods);
  const texts = textsOf(files.map((file) => after.nodeOf(file)));
  return files.filter((_, at) => words.some((word) => texts[at]?.includes(word)));
}
