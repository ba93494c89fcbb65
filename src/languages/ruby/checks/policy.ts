// A Pundit rule that the policy lacks: `authorize @order, :refund?`, or `authorize @order` in the action `refund`.
import { pathsOf } from '../../../graph/change.js';
import { perObject } from '../../../graph/collections.js';
import { nearlyIdentical } from '../../../text/suggest.js';
import { definitionIn, found, missing, UNKNOWN, type Resolution } from '../../resolution.js';
import { isSelfExpression, memberAt } from '../facts.js';
import type { RubyModel } from '../model/classes.js';
import { classAt, filesDefining, resolveClass, scopeAt } from '../model/constants.js';
import { methodNamesOf } from '../model/evidence.js';
import { gemsAround } from '../model/gems.js';
import { methodsNamed, resolveMethod, type Method } from '../model/methods.js';
import { constantMention } from '../model/mentions.js';
import { isObjectType } from '../model/types.js';
import { lastName, qualify } from '../names.js';
import { didYouMean, findingFor, type Context, type RubyCheck, type Source } from './shared/context.js';
import { hasNewCode, isInTest, typeAt } from './shared/new-code.js';
import { constantTarget } from './shared/references.js';
import { newSymbolsOf, symbolsOf, type SiteOf } from './shared/symbols.js';

type Site = SiteOf<'rule'>;

interface Policy {
  name: string;
  isGuess?: boolean;
  /** The policies of the record's subclasses, any of which may be asked. */
  others: string[];
}

/** A method that something else calls, such as a filter, runs under another action's name. */
function isAction(site: Site, source: Source): boolean {
  const { facts, model } = source;
  const member = memberAt(facts, site);
  const owner = model.classNamed(classAt(source, member.owner, model.snapshot) ?? '');
  const isCalled = facts.sites.some(({ name, receiver }) => name === member.name && isSelfExpression(receiver));
  const isPublic = !member.private && !member.protected && !member.singleton && !member.macro;
  return isPublic && !isCalled && owner.name.endsWith('Controller') && owner.descendants().length === 0;
}

/** Whether the app chooses policies in its own way, as it does to put them into a namespace. */
function choosesPolicy(site: Site, source: Source): boolean {
  const { facts, model } = source;
  const owner = classAt(source, memberAt(facts, site).owner, model.snapshot);
  const ancestors = owner?.endsWith('Controller') ? model.classNamed(owner).ancestors : undefined;
  return [site.meaning.method, 'policy', 'pundit'].some((name) =>
    methodsNamed(name, model).some(
      (each) => ancestors?.includes(each.owner) ?? /(controller|helper)s\//.test(each.file),
    ),
  );
}

function policyAt(site: Site, source: Source): Policy | undefined {
  const { policy, namespace, isImplied } = site.meaning;
  const { file, model } = source;
  if (isInTest(source) || !gemsAround(file, model.graph).names.includes('pundit')) return undefined;
  if (isImplied && !isAction(site, source)) return undefined;
  if (policy !== undefined) {
    const name = resolveClass(policy, scopeAt(source, site.scope), source.before.snapshot);
    return { name: name ?? policy.replace(/^::/, ''), others: [] };
  }
  const record = typeAt(site, source);
  if (!isObjectType(record)) return undefined;
  const type = model.classNamed(record.name);
  const classes = [type.name, ...(record.isExact ? [] : type.descendants())];
  const namesItself = ['policy_class', 'model_name'].some((method) =>
    methodsNamed(method, model).some(({ owner }) => [...type.ancestors, ...classes].includes(owner)),
  );
  const [name = '', ...others] = classes.map((each) => qualify(namespace, `${each}Policy`));
  return namesItself ? undefined : { name, others, isGuess: record.isGuess };
}

const exists = (name: string, { snapshot }: RubyModel) => filesDefining(name, snapshot).length > 0;

function resolveRule(policy: Policy, site: Site, source: Source, model: RubyModel): Resolution<Method> {
  const on = (name: string) => resolveMethod({ name, kind: 'instance', isExact: true }, site.name, model);
  if (!exists(policy.name, model)) return UNKNOWN;
  const own = on(policy.name);
  if (own.status !== 'missing') return own.status === 'found' ? found(own.definition) : UNKNOWN;
  if (policy.others.some((each) => exists(each, model) && on(each).status !== 'missing')) return UNKNOWN;
  const namesakes = choosesPolicy(site, source)
    ? model.mentioning(constantMention(lastName(policy.name))).map((file) => model.graph.nodeOf(file).name)
    : [];
  if (namesakes.some((each) => on(each).status !== 'missing')) return UNKNOWN;
  return missing(policy.isGuess || namesakes.length > 1 ? 'likely' : own.certainty);
}

const losesRules = perObject(({ comparison: { changes }, declarations: { removed, reparented } }: Context) => {
  const files = changes.flatMap(pathsOf).filter((file) => /polic(y|ies)/.test(file));
  return [...removed, ...reparented].some(({ file }) => files.includes(file));
});

export const policyCheck: RubyCheck<Site> = {
  id: 'policy',
  candidates: (context) =>
    losesRules(context) ? context.comparison.after.mentioning('ruby', ['authorize', 'policy']) : [],
  uses: (source) => symbolsOf(source, 'rule'),
  judge(site, source, context) {
    const { before, after } = source;
    const policy = policyAt(site, source);
    const rule = policy && definitionIn(resolveRule(policy, site, source, before));
    if (!policy || !rule) return undefined;
    const files = before
      .classNamed(policy.name)
      .parts()
      .map(({ file }) => file);
    if (!exists(policy.name, after) && !choosesPolicy(site, source)) {
      const target = constantTarget(policy.name, files[0] ?? rule.file);
      return findingFor({ target, certainty: policy.isGuess ? 'likely' : 'certain' }, site, source, context);
    }
    const now = resolveRule(policy, site, source, after);
    return now.status === 'missing'
      ? findingFor({ target: rule, files, certainty: now.certainty }, site, source, context)
      : undefined;
  },
  mayHaveUnresolved: hasNewCode,
  unresolved: (source, context) =>
    newSymbolsOf(source, 'rule', context).flatMap((site) => {
      const [{ name, line }, { model }] = [site, source];
      const policy = policyAt(site, source);
      const resolution = policy && resolveRule(policy, site, source, model);
      if (!policy || resolution?.status !== 'missing') return [];
      const suggestion = nearlyIdentical(name, methodNamesOf({ name: policy.name, kind: 'instance' }, model));
      // The record may be of another class than its name suggests.
      if (policy.isGuess && !suggestion && methodsNamed(name, model).some(({ owner }) => owner.endsWith('Policy')))
        return [];
      const reason = `has no rule \`${name}\`${didYouMean(suggestion)}`;
      return { line, key: `${policy.name} ${name}`, symbol: policy.name, reason, certainty: resolution.certainty };
    }),
};
