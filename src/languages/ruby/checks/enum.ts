// A value that an enum does not have: `update!(status: :sent)`.
import { perObject } from '../../../graph/collections.js';
import type { Graph } from '../../../graph/types.js';
import { nearlyIdentical } from '../../../text/suggest.js';
import type { Unresolved } from '../../check.js';
import { rubyFactsIn } from '../facts.js';
import { WITH_ATTRIBUTES } from '../idioms.js';
import { enumOf, resolveEnumValue } from '../model/enums.js';
import { didYouMean, findingFor, type Context, type RubyCheck, type Source } from './shared/context.js';
import { hasNewCode, isExpected, isInTest } from './shared/new-code.js';
import { filesPassing, modelAt, newSymbolsOf, symbolsOf, type SiteOf } from './shared/symbols.js';

type Site = SiteOf<'value'>;

const enumsIn = (graph: Graph, file: string) => rubyFactsIn(graph, file)?.members.flatMap(({ enums = [] }) => enums);

const lostValuesOf = perObject(({ comparison: { before, after, changes } }: Context) =>
  changes.flatMap(({ file, from = file }) =>
    (enumsIn(before, from) ?? []).flatMap(([attribute, values]) => {
      const kept = enumsIn(after, file)?.find(([name]) => name === attribute)?.[1] ?? [];
      return values.flatMap((value) => (kept.includes(value) ? [] : { attribute, value }));
    }),
  ),
);

/** These raise nothing. They may look for, or write, a value that old rows still have. */
const SKIPS_WRITER = /^(where|not|rewhere|find_by!?|exists\?|update_(all|columns?))$/;

function unknownValueAt(site: Site, source: Source): Unresolved | undefined {
  const { name, line, meaning } = site;
  const { model } = source;
  const type = modelAt(site, source);
  if (!type || resolveEnumValue(type.name, meaning.attribute, name, model).status !== 'missing') return undefined;
  const suggestion = nearlyIdentical(name, enumOf(model.classNamed(type.name), meaning.attribute)?.values ?? []);
  // A test may pass a wrong value on purpose.
  const isInDoubt = type.isGuess || isInTest(source);
  if ((isInDoubt && !suggestion) || isExpected(site, source, ['ArgumentError'])) return undefined;
  const mayBeMeant = SKIPS_WRITER.test(meaning.method) && !/(^|\/)app\//.test(source.file);
  return {
    line,
    key: `${type.name} ${meaning.attribute} ${name}`,
    symbol: `${type.name}#${meaning.attribute}`,
    reason: `has no value \`${name}\`${didYouMean(suggestion)}`,
    certainty: isInDoubt || mayBeMeant ? 'likely' : 'certain',
  };
}

export const enumCheck: RubyCheck<Site> = {
  id: 'enum',
  candidates(context) {
    const lost = lostValuesOf(context);
    const methods = [
      ...WITH_ATTRIBUTES,
      'update_column',
      'update_attribute',
      ...lost.map((each) => `${each.attribute}=`),
    ];
    const values = lost.map(({ value }) => value);
    return filesPassing(values, methods, context);
  },
  uses: (source, context) =>
    symbolsOf(source, 'value').filter(({ name }) => lostValuesOf(context).some(({ value }) => value === name)),
  judge(site, source, context) {
    const { attribute, method } = site.meaning;
    const type = modelAt(site, source);
    if (!type) return undefined;
    const [was, now] = [source.before, source.after].map((model) =>
      resolveEnumValue(type.name, attribute, site.name, model),
    );
    if (was?.status !== 'found' || now?.status !== 'missing') return undefined;
    const mayBeMeant = SKIPS_WRITER.test(method) && !/(^|\/)app\//.test(source.file);
    const target = { file: was.definition, owner: '', label: `The value ${site.name} of ${type.name}#${attribute}` };
    const certainty = type.isGuess || mayBeMeant ? 'likely' : 'certain';
    return findingFor({ target, certainty, raises: 'ArgumentError' }, site, source, context);
  },
  mayHaveUnresolved: hasNewCode,
  unresolved: (source, context) =>
    newSymbolsOf(source, 'value', context).flatMap((site) => unknownValueAt(site, source) ?? []),
};
