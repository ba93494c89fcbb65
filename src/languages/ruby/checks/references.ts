// Constants, files and views that a line names, and that the change takes away.
import type { BrokenReference } from '../../../graph/findings.js';
import { HOLE, THIS_FILE, type Reference } from '../facts.js';
import { dealias, ownersOf, resolvePath } from '../model/constants.js';
import { isOfGem } from '../model/gem-classes.js';
import { RESOLVERS } from '../link/resolvers/index.js';
import { viewNameOf } from '../link/resolvers/view.js';
import { camelize, lastName, namespaceOf } from '../names.js';
import type { Fault, Versions } from './faults.js';
import { gemAnswers } from '../model/framework-methods.js';
import type { Classes } from './lineage.js';
import { answerTo, isFound } from './lookup.js';
import { siteIn, type Caller } from './receivers.js';

const constant = (name: string, file: string) => ({ file, owner: namespaceOf(name), label: `::${lastName(name)}` });

function goneConstant(caller: Caller, { name, scope }: Reference, { old, now }: Versions): Fault | undefined {
  const site = siteIn(caller, scope);
  const [before, after] = [resolvePath(name, site, old.snapshot), resolvePath(name, site, now.snapshot)];
  if (after.complete || before.steps.length <= after.steps.length) return undefined;
  // `Billing::Tax::LIMIT` breaks at `Tax`. A bare namespace has no file, so what was in it is named.
  const gone = before.steps.slice(after.steps.length).find((step) => ownersOf(step, old.snapshot).length > 0);
  if (gone === undefined || isOfGem(name.replace(/^::/, '').split('::')[0]!, caller.file, now.snapshot))
    return undefined;

  const namespace = after.steps.at(-1) ?? namespaceOf(gone);
  const unknownsIn = ({ lineageOf, snapshot }: Classes) =>
    namespace
      ? lineageOf(dealias(namespace, snapshot)).unseen.filter((each) => gemAnswers(each, '') === undefined)
      : [];
  const makesConstants = (method: string) =>
    namespace && isFound(answerTo({ name: namespace, side: 'class', isExact: true }, method, now));
  if (makesConstants('const_missing') || unknownsIn(now).some((each) => !unknownsIn(old).includes(each)))
    return undefined;
  const setsConstants =
    namespace !== '' &&
    now.lineageOf(namespace).parts.some(({ members }) => members.some(({ calls }) => calls.includes('const_set')));
  const files = ownersOf(gone, old.snapshot);
  const around = site.nesting.length > 0 ? old.lineageOf(after.steps.at(-1) ?? '').parts.map(({ file }) => file) : [];
  return {
    method: constant(gone, files[0]!),
    files: [...files, ...around, caller.file],
    certainty: setsConstants ? 'likely' : 'certain',
  };
}

function targetsOf(caller: Caller, reference: Reference, { snapshot }: Classes): string[] {
  const found: string[] = [];
  const site = siteIn(caller, reference.scope);
  RESOLVERS[reference.kind]!({
    reference,
    facts: caller.facts,
    site,
    snapshot,
    reach: (files, kind) => kind === 'guess' || found.push(...files),
    fail() {},
  });
  return found;
}

/** The references that name a file or a class by a string or a symbol, and how sure a loss of its target is. */
const BY_CONVENTION: Partial<
  Record<Reference['kind'], (reference: Reference) => BrokenReference['certainty'] | undefined>
> = {
  view: ({ name, form }) =>
    name.includes(HOLE) || form === 'records' ? undefined : name.includes('/') ? 'certain' : 'likely',
  // A bare `require` may now be meant for a gem.
  require: ({ name }) => (name.startsWith(THIS_FILE) ? 'certain' : undefined),
  association: () => 'certain',
  route: () => 'certain',
  validator: () => 'likely',
};

function goneTarget(caller: Caller, reference: Reference, { old, now }: Versions): Fault | undefined {
  const { kind, name, member } = reference;
  const isPolymorphic = caller.facts.associations?.some((each) => each.name === name && each.polymorphic);
  const certainty = isPolymorphic ? undefined : BY_CONVENTION[kind]?.(reference);
  const [file] = certainty ? targetsOf(caller, reference, old) : [];
  if (file === undefined || targetsOf(caller, reference, now).length > 0) return undefined;
  const owner =
    kind === 'view' ? camelize(viewNameOf(file)!.split('/')[0]!) : old.graph.node(file)!.name.split('::')[0]!;
  // The app may have overridden a gem's view or controller, as is usual with Devise.
  if (isOfGem(owner, caller.file, now.snapshot)) return undefined;
  if (kind === 'view' || kind === 'require') {
    const isOwnFolder = viewNameOf(file)?.replace(/[^/]*$/, '') === viewNameOf(caller.file)?.replace(/[^/]*$/, '');
    const rescues = caller.facts.members[member]!.calls.some((each) => /^(LoadError|MissingTemplate)$/.test(each));
    return rescues
      ? undefined
      : { method: { file, owner: '', label: file }, certainty: isOwnFolder ? 'certain' : certainty! };
  }
  return { method: constant(old.graph.node(file)!.name, file), certainty: certainty! };
}

const NAMING = new Set<Reference['kind']>(['constant', 'inherit', 'mixin', 'setup', 'reflection']);

export function faultOfReference(caller: Caller, reference: Reference, versions: Versions): Fault | undefined {
  if (!NAMING.has(reference.kind)) return goneTarget(caller, reference, versions);
  const isSafe =
    reference.kind === 'reflection' && caller.facts.members[reference.member]!.sends.includes('safe_constantize');
  return reference.form === 'serializer' || isSafe ? undefined : goneConstant(caller, reference, versions);
}
