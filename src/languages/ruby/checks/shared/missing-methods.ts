// Whether a newly written call names a method that does not exist. The model says what the repository defines. How
// sure the finding is depends on whether a gem could supply the method, and on whether a similar name is at hand.
import { memoize, perObject } from '../../../../graph/collections.js';
import type { Certainty } from '../../../../graph/findings.js';
import { nearlyIdentical } from '../../../../text/suggest.js';
import type { Unresolved } from '../../../check.js';
import { isSelfExpression, labelOf, memberAt, unownedKey, type CallSite } from '../../facts.js';
import { isPartial, isTemplate } from '../../files.js';
import { resolveCall } from '../../model/calls.js';
import type { RubyModel } from '../../model/classes.js';
import { hasSignature } from '../../model/constant-index.js';
import {
  hasManySiblings,
  helperNamesOf,
  isDefinedSomewhere,
  isOnOtherSide,
  methodNamesOf,
  opennessOf,
} from '../../model/evidence.js';
import { isDistinctive, isFrameworkMethod, isOfCollections, isOfEveryObject } from '../../model/framework-methods.js';
import { hasOnlyPlainGems } from '../../model/gems.js';
import { definitionKey } from '../../model/mentions.js';
import { isGeneratedAnywhere } from '../../model/methods-by-name.js';
import { mayBeGenerated, methodsNamed, resolveMethod } from '../../model/methods.js';
import { isObjectType, type ObjectType, type Type } from '../../model/types.js';
import { fold, lastName, withoutSuffix } from '../../names.js';
import { didYouMean, type Context, type Source } from './context.js';
import {
  changesGems,
  hasOwnSelf,
  isEstablished,
  isExpected,
  isInMethod,
  isInMigration,
  isInTest,
  typeAt,
} from './new-code.js';
import { knownNameNear } from '../../model/typos.js';

/** What debuggers and test libraries add to every object. */
const OF_TOOLS =
  /^(byebug|debugger|pry|ap|ai|should(_\w+)?|(un)?stubs?(_\w+)?|expects|any_instance|(must|wont|be|have)_\w+|delay)$/;

/** Builders of HTML, JSON and XML take any name for an element or a key, and a factory takes any for an attribute. */
const takesAnyName = ({ name, receiver }: CallSite, { file, facts }: Source) =>
  /^(tag|json|xml)$/.test(labelOf(receiver)) ||
  file.endsWith('.builder') ||
  facts.sites.some((site) => site.name === name && site.blocks?.includes('factory') && isSelfExpression(site.receiver));

/** What a bare name was probably meant to be: `@account` for `account`, `users` for `user`, or `fee.tax` for `tax`. */
function variableFor({ name, isVariable, member }: CallSite, { facts }: Source): string | undefined {
  if (!isVariable) return undefined;
  if (facts.variables.some(([, each]) => each === `@${name}`)) return `@${name}`;
  const locals = facts.variables.flatMap(([at, each]) => (at === member && !each.startsWith('@') ? each : []));
  const onAnother = facts.calls.find((call) => call.member === member && call.name === name && call.receiver.label);
  // `notes.each { |note| … }` has a local that is named after a method.
  const near = nearlyIdentical(
    name,
    locals.filter((each) => `${each}s` !== name),
  );
  return near ?? (onAnother && `${onAnother.receiver.label}.${name}`);
}

/** The method that a name was probably meant to be. `paid` and `paid?` are different methods, and not a slip. */
const methodFor = (name: string, candidates: string[]) =>
  nearlyIdentical(
    name,
    candidates.filter((each) => withoutSuffix(each) !== withoutSuffix(name)),
  );

/** Whether the name is a local variable somewhere else in the file, as after a method is extracted. */
const isLocalElsewhere = ({ name, isVariable }: CallSite, { facts }: Source) =>
  !!isVariable && facts.variables.some(([, each]) => each === name);

interface Suspicion {
  certainty: Certainty;
  suggestion?: string;
}

/** A gem rarely has a method that is named like one of the project's own methods or variables. */
const isProjectWord = (site: CallSite, source: Source) =>
  !isFrameworkMethod(site.name) && (isLocalElsewhere(site, source) || isDefinedSomewhere(site.name, source.model));

const likely = (suggestion?: string): Suspicion => ({ certainty: 'likely', suggestion });

/** Where the receiver is in doubt, only a name that occurs nowhere else, beside a nearly identical one, is reported. */
function asSlip({ name }: CallSite, suggestion: string | undefined, { facts, model }: Source): Suspicion | undefined {
  // A singular and its plural are two different words more often than they are a slip.
  if (!suggestion || /[@.]/.test(suggestion) || name.length < 4 || name === `${suggestion}s`) return undefined;
  const isKnown =
    isFrameworkMethod(name) ||
    facts.words.includes(withoutSuffix(name)) ||
    isDefinedSomewhere(name, model) ||
    isGeneratedAnywhere(name, model);
  return isKnown ? undefined : likely(suggestion);
}

/** `account_alias.pretty_acct`: the variable is named exactly after one model, and the method is another model's. */
function isOfAnotherModel(site: CallSite, receiver: ObjectType, { model, facts }: Source): boolean {
  const isModel = (name: string) => model.classNamed(name).isModel();
  const definers = methodsNamed(site.name, model);
  return (
    receiver.kind === 'instance' &&
    fold(labelOf(site.receiver)) === fold(lastName(receiver.name)) &&
    isModel(receiver.name) &&
    opennessOf(receiver, model) !== 'open' &&
    site.name.includes('_') &&
    !isFrameworkMethod(site.name) &&
    !facts.words.includes(site.name) &&
    definers.length > 0 &&
    definers.every(({ owner, member }) => isModel(owner) && member.parameters && !member.isAttribute)
  );
}

function onObject(site: CallSite, receiver: ObjectType, source: Source, context: Context): Suspicion | undefined {
  const { name } = site;
  const { model } = source;
  const type = model.classNamed(receiver.name);
  const stated: ObjectType = { ...receiver, isGuess: false };
  const [callee] = resolveCall(source, site, stated, model);
  if (!callee || callee.name !== name || callee.resolution.status === 'found') return undefined;
  const { resolution } = callee;
  const isUnanswered =
    resolution.status === 'missing'
      ? resolution.certainty === 'certain'
      : resolution.hasUnknownAncestor || resolution.mayBeAdded;
  if (!isUnanswered || type.parts().length === 0 || mayBeGenerated(type, name)) return undefined;
  // `Order.find(ids)` and `Order.last(2)` return lists.
  if (!receiver.isExact && !isSelfExpression(site.receiver) && isOfCollections(name)) return undefined;
  const instance: ObjectType = { ...stated, kind: 'instance' };
  if (site.side === 'either' && resolveMethod({ ...stated, kind: 'class' }, name, model).status !== 'missing') {
    if (resolveMethod({ ...stated, kind: 'class' }, name, model).hasUnknownAncestor !== true) return undefined;
  }

  const isMailer = type.unknownAncestors().includes('ActionMailer::Base');
  const methods = [...methodNamesOf(stated, model), ...(isMailer ? methodNamesOf(instance, model) : [])];
  const isClassName = /^[A-Z]/.test(name) && /(Error|Exception)$/.test(name);
  const suggestion = variableFor(site, source) ?? (isClassName ? `${name}.new` : methodFor(name, methods));
  if (receiver.isGuess)
    return !isInTest(source) && isOfAnotherModel(site, receiver, source) ? likely() : asSlip(site, suggestion, source);
  const isOnSelf = site.receiver.root === 'self';
  const isNamedByMacro = site.side === 'instance' && !site.blocks;
  const isSelfInDoubt = isOnSelf && (!hasOwnSelf(site, source) || !(isInMethod(site, source) || isNamedByMacro));
  // Tests stub methods and reopen classes, in files that a commit does not read.
  if (isSelfInDoubt || isInTest(source)) return asSlip(site, suggestion, source);

  if (resolution.mayBeAdded)
    return variableFor(site, source) && !type.isModule && !isOnOtherSide(receiver, name, model)
      ? likely(suggestion)
      : undefined;

  const openness = opennessOf(receiver, model);
  if (openness === 'closed') return { certainty: 'certain', suggestion };
  const lacksColumns =
    receiver.kind === 'instance' && type.isModel() && (!type.table()?.isComplete || isInMigration(source));
  if (openness === 'extensible' && !lacksColumns && !changesGems(context)) {
    if (suggestion) return { certainty: 'certain', suggestion };
    const isRecordCallback = isNamedByMacro && isOnSelf && type.isModel() && !isInMethod(site, source);
    if (
      isRecordCallback ||
      ((type.isModel() || isMailer || isNamedByMacro) && hasOnlyPlainGems(source.file, model.graph))
    )
      return { certainty: 'certain' };
    // A gem that adds to a model usually needs a macro first.
    return type.isModel() || (isMailer && receiver.kind === 'class') || isProjectWord(site, source)
      ? likely()
      : undefined;
  }
  if (isOnOtherSide(receiver, name, model)) return undefined;
  if (variableFor(site, source) && !type.isModule) return likely(suggestion);
  const isOutOfPlace =
    (site.isVariable || (isSelfExpression(site.receiver) && isDistinctive(name))) &&
    !lacksColumns &&
    isProjectWord(site, source) &&
    hasManySiblings(receiver, model);
  return isOutOfPlace ? likely(suggestion) : asSlip(site, suggestion, source);
}

function onView(site: CallSite, source: Source, context: Context): Suspicion | undefined {
  const { file, facts, model } = source;
  const [callee] = resolveCall(source, site, { kind: 'view' }, model);
  const isLocalInDoubt = site.isVariable && isTemplate(file) && !facts.strictLocals;
  const isUnanswered =
    callee?.resolution.status === 'missing' || (isLocalInDoubt && callee?.resolution.status === 'unknown');
  if (!isUnanswered || site.receiver.label || isGeneratedAnywhere(site.name, model)) return undefined;
  const suggestion = variableFor(site, source) ?? methodFor(site.name, helperNamesOf(model));
  // A template with no format in its name may be rendered outside Rails, on any object.
  const isInViews = isSelfExpression(site.receiver) && /(^|\/)app\/(helpers\/|views\/.*\.\w+\.\w+$)/.test(file);
  // Whoever renders a template may pass it locals.
  const isIvarMeant = suggestion === `@${site.name}` && !isPartial(file) && callee.resolution.status === 'missing';
  if (isLocalInDoubt && isInViews && isIvarMeant) return likely(suggestion);
  if (isLocalInDoubt || !isInViews || !hasOwnSelf(site, source)) return asSlip(site, suggestion, source);
  const owner = facts.definitions[memberAt(facts, site).owner];
  const mixesInGem = owner && model.classNamed(model.graph.nodeOf(file).name).unknownAncestors().length > 0;
  if (suggestion) return { certainty: mixesInGem || changesGems(context) ? 'likely' : 'certain', suggestion };
  return isProjectWord(site, source) ? likely() : undefined;
}

/** A name that no other code uses, and that is one typing mistake away from a method of any class. */
function asTypo(site: CallSite, source: Source, { comparison }: Context): Suspicion | undefined {
  const [{ name }, { file, before, model }] = [site, source];
  if (isInTest(source) || isFrameworkMethod(name) || (site.isVariable && isPartial(file))) return undefined;

  const isUsed = before.mentioning(name).some((each) => !comparison.isAudit || each !== file);
  return isUsed ? undefined : asSlip(site, knownNameNear(name, model), source);
}

function describe(site: CallSite, receiver: Type, { certainty, suggestion }: Suspicion): Unresolved {
  const { name, line } = site;
  const hint = didYouMean(suggestion);
  const key = `${labelOf(site.receiver) || site.receiver.root} ${name}`;
  if (!isObjectType(receiver) || (site.isVariable && !suggestion?.match(/[?!]$/)))
    return {
      line,
      key,
      certainty,
      symbol: name,
      reason: `${isSelfExpression(site.receiver) ? `is not a ${site.isVariable ? 'variable or a ' : ''}method here` : 'is not a known method'}${hint}`,
    };
  const kind = receiver.kind === 'instance' ? 'method' : 'class method';
  return { line, key, certainty, symbol: receiver.name, reason: `has no ${kind} \`${name}\`${hint}` };
}

const wordsOfApp = perObject(({ graph, mentioning }: RubyModel) =>
  memoize((name: string) => mentioning(name).some((file) => graph.nodeOf(file).role !== 'test')),
);

/** In a test only a slip is reported, and such a name is none. The index tells that without inferring a receiver. */
const isKnownWord = (name: string, { facts, model, before }: Source) =>
  model.mentioning(definitionKey(name)).length > 0 ||
  (wordsOfApp(before)(name) && wordsOfApp(model)(name)) ||
  facts.words.includes(withoutSuffix(name)) ||
  isFrameworkMethod(name);

export function missingMethodAt(site: CallSite, source: Source, context: Context): Unresolved | undefined {
  const { name } = site;
  // URL helpers have a check of their own, and `super` may lead anywhere.
  if (
    !/^\w/.test(name) ||
    OF_TOOLS.test(name) ||
    (/_(path|url)$/.test(name) && !variableFor(site, source)) ||
    site.receiver.root === 'super'
  )
    return undefined;
  if (isOfEveryObject(name, !site.seesPrivate)) return undefined;
  if (isInTest(source) && isKnownWord(name, source)) return undefined;
  const receiver = typeAt(site, source);
  const onReceiver = isObjectType(receiver)
    ? onObject(site, receiver, source, context)
    : receiver.kind === 'view'
      ? onView(site, source, context)
      : asSlip(site, variableFor(site, source), source);
  const typo = onReceiver?.suggestion ? undefined : asTypo(site, source, context);
  const suspicion = typo ? { ...typo, certainty: onReceiver?.certainty ?? typo.certainty } : onReceiver;
  if (suspicion?.certainty === 'likely' && takesAnyName(site, source)) return undefined;
  if (!suspicion || isExpected(site, source, ['NameError', 'NoMethodError'])) return undefined;
  const isDefinedHere = source.facts.declarations.some(([key]) => key === unownedKey(withoutSuffix(name)));
  const isOwnMethod = !isObjectType(receiver) && source.facts.members.some((member) => member.name === name);
  // A signature of the project's own method says nothing about a gem.
  const isInSignatures =
    !isDefinedSomewhere(name, source.before) &&
    !isDefinedSomewhere(name, source.model) &&
    hasSignature(name, source.model);
  return isDefinedHere || isOwnMethod || isInSignatures || isEstablished(site, receiver, source, context)
    ? undefined
    : describe(site, receiver, suspicion);
}
