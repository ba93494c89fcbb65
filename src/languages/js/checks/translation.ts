// A key that the JSON catalogue of the default language does not have.
import { perObject } from '../../../graph/collections.js';
import { goneReason } from '../../../graph/findings.js';
import { nearlyIdentical } from '../../../text/suggest.js';
import type { Unresolved } from '../../check.js';
import { isJsonCatalogue } from '../model/catalogues.js';
import { keyMention, type TranslationSite } from '../names.js';
import type { Context, JsCheck, Source } from './context.js';
import { factsToCheck, oldVersionOf } from './new-imports.js';

/** A test often brings its own translations. */
const usesIn = ({ file, sites, side }: Source, context: Context): TranslationSite[] =>
  context[side].graph.node(file)?.role === 'test' ? [] : (sites.translations ?? []);

const lostKeys = perObject(({ changes, before, after }: Context) => {
  const edited = changes.filter(({ file, from, status }) => status !== 'added' && isJsonCatalogue(from ?? file));
  const defaults = new Set(edited.length > 0 ? before.jsonCatalogues().map(({ file }) => file) : []);
  return edited.flatMap(({ file, from = file }) => {
    if (!defaults.has(from)) return [];
    const kept = new Set(after.translationKeysOf(from));
    return before.translationKeysOf(from).filter((key) => !kept.has(key));
  });
});

function missingKeysIn(source: Source, context: Context): Unresolved[] {
  const [model, uses] = [context[source.side], usesIn(source, context)];
  const isFound = (use: TranslationSite) => model.resolveKey(use, source.file).status === 'found';
  return uses.flatMap((use): Unresolved | [] => {
    const { line, key, namespaces } = use;
    const answer = model.resolveKey(use, source.file);
    if (answer.status !== 'missing') return [];
    const hasGroup = key.includes('.') && isFound({ ...use, key: key.slice(0, key.lastIndexOf('.')) });
    const catalogues = model.jsonCatalogues();
    const near = nearlyIdentical(
      key,
      catalogues.flatMap(({ file }) => model.translationKeysOf(file)),
    );
    // Without any of these signs, the function may be another library's, or its catalogue may be elsewhere.
    const isOfCatalogue = hasGroup || uses.some(isFound);
    const isOwnNamespace = catalogues.some(({ namespace }) => namespaces.includes(namespace));
    const isElsewhere = model.hasKeyAnywhere(use);
    if (!(isOfCatalogue || near || isOwnNamespace) || (isElsewhere && !isOwnNamespace)) return [];
    if (namespaces.length > 0 && !isOwnNamespace && !hasGroup && !near) return [];
    const reason = `has no translation${near ? ` (did you mean ${near}?)` : ''}`;
    return { line, symbol: key, reason, certainty: isOfCatalogue && !isElsewhere ? answer.certainty : 'likely' };
  });
}

export const translationCheck: JsCheck<TranslationSite> = {
  id: 'translation',
  candidates: (context) => context.after.mentioning(new Set(lostKeys(context).map(keyMention))),
  uses: usesIn,
  judge(use, { file }, { before, after, changes, oldPathOf }) {
    const [old, now] = [before.resolveKey(use, oldPathOf(file)), after.resolveKey(use, file)];
    if (old.status !== 'found' || now.status !== 'missing') return undefined;
    const cause = changes.find((each) => (each.from ?? each.file) === old.definition)?.file;
    if (cause === undefined) return undefined;
    // It may have moved to a package that this one takes translations from.
    const certainty = after.hasKeyAnywhere(use) ? 'likely' : now.certainty;
    return { symbol: `the translation ${use.key}`, reason: goneReason(), certainty, cause };
  },
  mayHaveUnresolved(file, context) {
    const facts = factsToCheck(file, context);
    if (!facts?.keys) return false;
    const old = oldVersionOf(file, context)?.keys ?? [];
    return facts.keys.some((key) => !old.includes(key)) && context.after.jsonCatalogues().length > 0;
  },
  unresolved: missingKeysIn,
};
