// The class of a call's receiver, as far as one snapshot tells.
import { rubyFactsIn, TOP_LEVEL, type CallSite, type RubySites } from '../facts.js';
import { isViewHelper } from '../idioms.js';
import { ownersOf, resolveClass, scopesOf, type Site } from '../model/constants.js';
import { constantsOf } from '../model/declarations.js';
import { modelNamedBy } from '../link/calls-by-name.js';
import { targetOf } from '../link/resolvers/association.js';
import type { Classes } from './lineage.js';
import { answerTo, isFound, type Receiver } from './lookup.js';

/** `foreign`: a gem's object. `view`: the `self` of a template or a helper. */
export type Known = Receiver | 'unknown' | 'foreign' | 'view';

/** A file's sites, with its path. */
export interface Caller {
  file: string;
  facts: RubySites;
}

const FINDERS =
  /^(find|find_by!?|find_by_\w+!?|find_sole_by|find_or_(create|initialize)_by!?|create_or_find_by!?|first!?|last!?|take!?|sole|create!?|new|build|first_or_create!?|detect)$/;
const QUERIES =
  /^(all|where|not|or|order|reorder|joins|left_joins|left_outer_joins|includes|preload|eager_load|limit|offset|distinct|unscoped|lock|none|merge|references|readonly)$/;
const SAME_OBJECT = /^(reload|dup|clone|presence|freeze|lock!|tap|itself)$/;
/** `Job.set(wait: 5)` and `Mailer.with(user:)` stand for the class. */
const CONFIGURED = /^(set|with)$/;
const VIEW_PROXIES = /^(helpers|view_context|view|h)$/;

export function siteIn({ file, facts }: Caller, scope: number): Site {
  return { file, nesting: scope === TOP_LEVEL ? [] : constantsOf(file, facts)[scope]!.nesting };
}

/** The class or module that a member belongs to. */
export function classAround({ file, facts }: Caller, member: number, { snapshot }: Classes): string | undefined {
  const declaration = constantsOf(file, facts)[facts.members[member]!.owner];
  if (!declaration) return undefined;
  const { kind, nesting } = declaration;
  if (kind === 'patch') return resolveClass(nesting.at(-1)!, { file, nesting: nesting.slice(0, -1) }, snapshot);
  return scopesOf(nesting, file, snapshot).at(-1);
}

/** What a call gives, where that is plain from the class alone. */
function resultOf(receiver: Receiver, name: string, classes: Classes): Receiver | undefined {
  const { side, isGuess } = receiver;
  const answer = answerTo(receiver, name, classes);
  const member = isFound(answer) ? answer.member : undefined;
  if (side === 'instance') {
    if (name === 'class') return { ...receiver, side: 'class' };
    if (!isFound(answer) || !member?.macro) return !member && SAME_OBJECT.test(name) ? receiver : undefined;
    const association = rubyFactsIn(classes.graph, answer.file)!.associations?.find(
      (each) => each.name === name && each.owner === member.owner,
    );
    const target =
      association && !association.polymorphic ? targetOf(association, answer.owner, classes.snapshot) : undefined;
    return target === undefined
      ? undefined
      : { name: target, side: association!.many ? 'relation' : 'instance', isGuess };
  }
  const { isModel } = classes.lineageOf(receiver.name);
  const isScope = member?.isScope ?? !!member?.macro;
  if (isModel && (member ? isScope : QUERIES.test(name))) return { name: receiver.name, side: 'relation', isGuess };
  if (member) {
    // A model's class method, such as `User.current`, mostly gives one of its records.
    return isModel && side === 'class' ? { name: receiver.name, side: 'instance', isGuess: true } : undefined;
  }
  if (name === 'new' && side === 'class') return { ...receiver, side: 'instance' };
  if (isModel && FINDERS.test(name)) return { name: receiver.name, side: 'instance', isGuess };
  return !isModel && CONFIGURED.test(name) ? receiver : undefined;
}

/** `invoice` and `@old_invoice` suggest an `Invoice`, and `invoices` a list of them. */
function guessFrom(label: string, { snapshot, lineageOf }: Classes): Known {
  const model = modelNamedBy(label, snapshot);
  if (!model || lineageOf(model.name).isModule) return 'unknown';
  return { name: model.name, side: model.isPlural ? 'relation' : 'instance', isGuess: true };
}

function selfAt(caller: Caller, site: CallSite, side: 'instance' | 'class', classes: Classes): Known {
  const name = classAround(caller, site.member, classes);
  const isHelper = isViewHelper(caller.file) && side === 'instance';
  if (name === undefined) return /(^|\/)views\/|\.(erb|haml|slim)$/.test(caller.file) ? 'view' : 'unknown';
  return isHelper && classes.lineageOf(name).isModule ? 'view' : { name, side };
}

function rootOf(caller: Caller, site: CallSite, side: 'instance' | 'class', classes: Classes): Known {
  const { root } = site.receiver;
  if (root === 'self' || root === 'super') return selfAt(caller, site, side, classes);
  if (root === '') return 'unknown';
  const name = resolveClass(root, siteIn(caller, site.scope), classes.snapshot);
  if (name === undefined || ownersOf(name, classes.snapshot).length === 0) return 'foreign';
  const { parts } = classes.lineageOf(name);
  return parts.some(({ definition }) => definition.kind === 'constant')
    ? 'unknown'
    : { name, side: 'class', isExact: true };
}

/** `side` is what `self` is at the site. */
export function receiverAt(caller: Caller, site: CallSite, side: 'instance' | 'class', classes: Classes): Known {
  const { chain, label } = site.receiver;
  let known = rootOf(caller, site, side, classes);
  for (const name of chain) {
    if (known === 'foreign') return known;
    const result = typeof known === 'object' ? resultOf(known, name, classes) : undefined;
    known = result ?? (VIEW_PROXIES.test(name) ? 'view' : guessFrom(name, classes));
  }
  if (known === 'unknown' && VIEW_PROXIES.test(label ?? '') && label !== 'h') return 'view';
  const isOpenToName = known === 'unknown' || (typeof known === 'object' && known.isGuess);
  const named = label !== undefined && isOpenToName ? guessFrom(label, classes) : 'unknown';
  return named === 'unknown' ? known : named;
}
