// A reference to a class, module or other constant that is gone, or that new code names and nothing defines.
import { perObject } from '../../../graph/collections.js';
import type { Reference } from '../facts.js';
import type { RubyModel } from '../model/classes.js';
import { isShared } from '../model/constant-lookup.js';
import { dealias, declarationsNamed, filesDefining, resolvePath, scopeAt } from '../model/constants.js';
import { Ownership } from '../model/declarations.js';
import { gemAnswers } from '../model/framework-methods.js';
import { isOfGem } from '../model/gem-classes.js';
import { definitionsOf } from '../model/methods.js';
import { namespaceOf } from '../names.js';
import { mayLackConstants, missingConstants, needsConstant } from './new-constants.js';
import { relativesIn } from './shared/callers.js';
import { findingFor, type Context, type Fault, type RubyCheck, type Source } from './shared/context.js';
import { nameOf } from './shared/declarations.js';
import { constantTarget, usersOfRemovedFiles } from './shared/references.js';

/** The last names of the constants that are removed, or that a class loses with a parent, each with its file. */
const lostConstantsOf = perObject(({ declarations: { removed, reparented }, models }: Context) => [
  ...removed.flatMap((each) => (each.member ? [] : { name: nameOf(each), file: each.file })),
  ...reparented.flatMap(({ file, owner, label }) =>
    models.before
      .classNamed((owner + label).replace(/^::/, ''))
      .parts()
      .flatMap(({ members }) => members.flatMap(({ kind, name }) => (kind === 'method' ? [] : { name, file }))),
  ),
]);

function faultOf({ name, scope }: Reference, source: Source): Fault | undefined {
  const { file, before, after } = source;
  const site = scopeAt(source, scope);
  const [was, now] = [resolvePath(name, site, before.snapshot), resolvePath(name, site, after.snapshot)];
  if (now.complete || was.steps.length <= now.steps.length) return undefined;
  // `Billing::Tax::LIMIT` breaks at `Tax`. A bare namespace has no file, so the first constant in it is named.
  const gone = was.steps.slice(now.steps.length).find((step) => filesDefining(step, before.snapshot).length > 0);
  const files = gone === undefined ? [] : filesDefining(gone, before.snapshot);
  if (gone === undefined || files[0] === undefined || isOfGem(name, file, after.snapshot)) return undefined;
  // Deleting a reopening of a gem's module leaves the module.
  const isOwn = declarationsNamed(gone, before.snapshot).some(
    ({ value }) => value.kind === 'constant' || value.ownership === Ownership.home,
  );
  if (!isOwn && isShared(gone, file, before)) return undefined;

  const namespace = now.steps.at(-1) ?? namespaceOf(gone);
  const gemModulesIn = ({ classNamed, snapshot }: RubyModel) =>
    classNamed(dealias(namespace, snapshot))
      .unknownAncestors()
      .filter((each) => gemAnswers(each, '') === undefined);
  const [constMissing] = definitionsOf(after.classNamed(namespace), 'class', 'const_missing');
  if (constMissing || gemModulesIn(after).some((each) => !gemModulesIn(before).includes(each))) return undefined;

  const setsConstants = after
    .classNamed(namespace)
    .parts()
    .some(({ members }) => members.some(({ namesOnSelf }) => namesOnSelf.includes('const_set')));
  const around = site.nesting.length > 0 ? before.classNamed(now.steps.at(-1) ?? '').parts() : [];
  return {
    target: constantTarget(gone, files[0]),
    files: [...files, ...around.map((part) => part.file), file],
    certainty: setsConstants ? 'likely' : 'certain',
  };
}

export const constantCheck: RubyCheck<Reference> = {
  id: 'constant',
  candidates(context) {
    const { usersOf, isFamily } = relativesIn(context);
    const mentioning = lostConstantsOf(context).flatMap(({ name, file }) =>
      context.models.after.mentioning(name).filter((each) => usersOf(file).has(each) || isFamily(file, each)),
    );
    return [...mentioning, ...usersOfRemovedFiles(context)];
  },
  uses(source, context) {
    const lost = new Set(lostConstantsOf(context).map(({ name }) => name));
    const mayBeLost = ({ kind, name }: Reference) =>
      kind !== 'constant' || name.split('::').some((each) => lost.has(each));
    return source.facts.references.filter((reference) => needsConstant(reference, source) && mayBeLost(reference));
  },
  judge: (reference, source, context) => findingFor(faultOf(reference, source), reference, source, context),
  mayHaveUnresolved: mayLackConstants,
  unresolved: missingConstants,
};
