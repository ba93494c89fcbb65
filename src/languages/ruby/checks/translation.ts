// A key that the default locale lacks, and a call that does not pass a value that its text needs.
import { pathsOf } from '../../../graph/change.js';
import { perObject } from '../../../graph/collections.js';
import { goneReason } from '../../../graph/findings.js';
import { nearlyIdentical } from '../../../text/suggest.js';
import type { Unresolved } from '../../check.js';
import { asObject } from '../../settings.js';
import { memberAt, rubyFactsIn, WILDCARD, type RubyFacts, type Translation } from '../facts.js';
import { isForAnotherProject } from '../files.js';
import type { RubyModel } from '../model/classes.js';
import { localesOf } from '../model/locales.js';
import { lastSegmentOf, translationKey } from '../model/mentions.js';
import { interpolationsOf, keysBeside, keysOf, resolveTranslation } from '../model/translations.js';
import { didYouMean, type Context, type RubyCheck, type Source } from './shared/context.js';

type Fault = Omit<Unresolved, 'line'>;

/** Whether the method asks `I18n.exists?`, or rescues the error. */
const isExpected = ({ member }: Translation, { facts }: Source) =>
  facts.references.some(
    (each) =>
      each.member === member &&
      each.name.includes('I18n') &&
      (each.chain?.[0] === 'exists?' || each.name.includes('Missing')),
  );

/** The file that has a call's text, and what is wrong with the call. */
function lookUp(use: Translation, source: Source, model: RubyModel): { file?: string; fault?: Fault } {
  const keys = keysOf(use, source, model);
  const [key] = keys?.keys ?? [];
  if (!keys || key === undefined) return {};
  const symbol = key.replace(WILDCARD, '*');
  const resolution = resolveTranslation(keys, source.file, model);
  if (resolution.status === 'unknown') return {};
  if (resolution.status === 'missing') {
    const near = nearlyIdentical(lastSegmentOf(key), keysBeside(key, model));
    const reason = `is not in the default locale${didYouMean(near)}`;
    return isExpected(use, source) ? {} : { fault: { symbol, reason, certainty: resolution.certainty } };
  }

  const { file, value } = resolution.definition;
  const lacking = interpolationsOf(value).filter((name) => !use.values.includes(name));
  // A text with plural forms is returned as a whole unless it gets a count.
  if (lacking.length === 0 || (typeof value !== 'string' && !use.values.includes('count'))) return { file };
  const reason = `needs a value for ${lacking.map((name) => `\`${name}\``).join(' and ')}`;
  // With no value at all, I18n returns the text as it is, and other code may fill it in.
  const isCertain = use.values.length > 0 && !keys.isGuess && !key.includes(WILDCARD);
  return { file, fault: { symbol, reason, key: `${symbol} ${lacking}`, certainty: isCertain ? 'certain' : 'likely' } };
}

/** The last segments of the keys that one tree has and the other lacks, or whose text needs more values there. */
function lostKeys(old: unknown, now: unknown): string[] {
  return Object.entries(asObject(old)).flatMap(([key, value]) => {
    const next = asObject(now)[key];
    const needsMore = interpolationsOf(next).some((name) => !interpolationsOf(value).includes(name));
    return [...(next === undefined || needsMore ? [key.replace(/^:/, '')] : []), ...lostKeys(value, next)];
  });
}

const lostKeysOf = perObject(({ comparison: { changes }, models }: Context): Set<string> => {
  const files = changes.flatMap(pathsOf).filter((file) => /\.ya?ml$/.test(file));
  const [before, after] = [localesOf(models.before), localesOf(models.after)];
  return new Set(
    files.filter(before.isDefault).flatMap((file) => {
      const now = after.isDefault(file) ? after.treesIn(file) : [];
      return now ? (before.treesIn(file) ?? []).flatMap((tree, at) => lostKeys(tree, now[at])) : [];
    }),
  );
});

const usesIn = (facts: RubyFacts | undefined) =>
  facts?.translations?.map((use) => `${memberAt(facts, use).name} ${use.receiver} ${use.key} ${use.values}`) ?? [];

export const translationCheck: RubyCheck<Translation> = {
  id: 'translation',
  candidates: (context) =>
    lostKeysOf(context).size > 0
      ? context.comparison.after.mentioning('ruby', Array.from(lostKeysOf(context), translationKey))
      : [],
  uses: ({ facts }, context) =>
    facts.translations?.filter((use) => lostKeysOf(context).has(lastSegmentOf(use.key))) ?? [],
  judge(use, source, context) {
    const [before, { file: now, fault }] = [lookUp(use, source, source.before), lookUp(use, source, source.after)];
    if (!fault || before.file === undefined || before.fault) return undefined;

    const cause = context.changeOf(now ?? before.file)?.file ?? context.changeOf(before.file)?.file;
    const reason = now === undefined ? `${goneReason()} from the default locale` : fault.reason;
    return cause === undefined ? undefined : { symbol: fault.symbol, reason, certainty: fault.certainty, cause };
  },
  // A test may store translations of its own.
  mayHaveUnresolved(file, { comparison: { before, after, isAudit } }) {
    const old = new Set(isAudit ? [] : usesIn(rubyFactsIn(before, file)));
    const isOfApp = after.node(file)?.role !== 'test' && !isForAnotherProject(file);
    return isOfApp && usesIn(rubyFactsIn(after, file)).some((use) => !old.has(use));
  },
  unresolved: (source) =>
    source.facts.translations?.flatMap((use) => {
      const { fault } = lookUp(use, source, source.model);
      return fault ? { ...fault, line: use.line } : [];
    }) ?? [],
};
