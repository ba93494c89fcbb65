// A query that names an association which its model lacks: `Order.includes(lines: :prodcut)`.
import { perObject } from '../../../graph/collections.js';
import { nearlyIdentical } from '../../../text/suggest.js';
import type { Unresolved } from '../../check.js';
import { rubyFactsIn } from '../facts.js';
import { WITH_ASSOCIATIONS } from '../idioms.js';
import { associationNamesOf, modelBehind, resolveAssociationName } from '../model/associations.js';
import { mayBeGenerated } from '../model/methods.js';
import { associationKey } from '../model/references/association.js';
import { gainsUnknownCode } from './method.js';
import { findingFor, didYouMean, type Context, type RubyCheck, type Source } from './shared/context.js';
import { nameOf } from './shared/declarations.js';
import { changesGems, hasNewCode, isInTest } from './shared/new-code.js';
import { filesPassing, modelAt, newSymbolsOf, symbolsOf, type SiteOf } from './shared/symbols.js';

type Site = SiteOf<'association'>;

/** The associations that a changed file no longer declares, or that a class may lose with a parent. */
const lostNamesOf = perObject(({ comparison, declarations: { removed, reparented }, models }: Context) => {
  const ofChangedFiles = comparison.changes.flatMap(({ file, from = file }) => {
    const kept = rubyFactsIn(comparison.after, file)?.associations?.map(({ name }) => name) ?? [];
    const old = rubyFactsIn(comparison.before, from)?.associations?.map(({ name }) => name) ?? [];
    return old.filter((name) => !kept.includes(name));
  });
  const ofParents = reparented.flatMap(({ owner, label }) => {
    const name = (owner + label).replace(/^::/, '');
    const kept = associationNamesOf(models.after.classNamed(name));
    return associationNamesOf(models.before.classNamed(name)).filter((each) => !kept.includes(each));
  });
  const ofMacros = removed.filter(({ member }) => /^(has_|belongs_to)/.test(member?.macro ?? '')).map(nameOf);
  return new Set([...ofChangedFiles, ...ofParents, ...ofMacros]);
});

function ownerAt(site: Site, source: Source) {
  const type = modelAt(site, source);
  const name = type && type.kind !== 'instance' ? modelBehind(type.name, site.meaning.path, source.model) : undefined;
  return name === undefined ? undefined : { name, isGuess: type?.isGuess };
}

function unknownNameAt(site: Site, source: Source, context: Context): Unresolved | undefined {
  const [{ name, line }, { model }] = [site, source];
  const owner = ownerAt(site, source);
  const resolution = owner && resolveAssociationName(owner.name, name, model);
  if (!owner || resolution?.status !== 'missing') return undefined;
  const type = model.classNamed(owner.name);
  if ([type, ...type.descendants().map(model.classNamed)].some((each) => mayBeGenerated(each, name))) return undefined;
  const suggestion = nearlyIdentical(name, associationNamesOf(type));
  const isInDoubt = owner.isGuess || resolution.certainty === 'likely' || isInTest(source) || changesGems(context);
  const isOfAnotherModel = model.snapshot.isDeclared(associationKey('', name));
  if ((isInDoubt && !suggestion) || (owner.isGuess && isOfAnotherModel)) return undefined;
  return {
    line,
    key: `${owner.name} ${name}`,
    symbol: owner.name,
    reason: `has no association \`${name}\`${didYouMean(suggestion)}`,
    certainty: isInDoubt ? 'likely' : 'certain',
  };
}

export const associationNameCheck: RubyCheck<Site> = {
  id: 'association',
  candidates: (context) => filesPassing([...lostNamesOf(context)], WITH_ASSOCIATIONS, context),
  uses: (source, context) => symbolsOf(source, 'association').filter(({ name }) => lostNamesOf(context).has(name)),
  judge(site, source, context) {
    const owner = ownerAt(site, source);
    if (!owner) return undefined;
    const [was, now] = [source.before, source.after].map((model) =>
      resolveAssociationName(owner.name, site.name, model),
    );
    if (was?.status !== 'found' || now?.status !== 'missing') return undefined;
    if (gainsUnknownCode({ name: owner.name, kind: 'class' }, source)) return undefined;
    const target = { file: was.definition, owner: owner.name, label: `#${site.name}` };
    const files = source.before
      .classNamed(owner.name)
      .parts()
      .map(({ file }) => file);
    return findingFor({ target, files, certainty: owner.isGuess ? 'likely' : 'certain' }, site, source, context);
  },
  mayHaveUnresolved: hasNewCode,
  unresolved: (source, context) =>
    newSymbolsOf(source, 'association', context).flatMap((site) => unknownNameAt(site, source, context) ?? []),
};
