// The files that may call a method which the change removes or restricts. Each such file costs a parse, so the graph
// and the ordinary facts rule out all that they can.
import { memoize, perObject } from '../../../../graph/collections.js';
import { ANCESTRY } from '../../../../graph/marks.js';
import type { Graph } from '../../../../graph/types.js';
import { walkDependents } from '../../../../graph/walk.js';
import { labelOf, namesOfMember, rubyFactsIn, type CallSite } from '../../facts.js';
import { isViewHelper } from '../../files.js';
import { acceptsAllOf } from '../../model/arguments.js';
import type { RubyModel } from '../../model/classes.js';
import { isDistinctive } from '../../model/framework-methods.js';
import { isMixedIntoHelper } from '../../model/methods-by-name.js';
import { methodsNamed, resolveMethod } from '../../model/methods.js';
import { isNamedAfterClass } from '../../names.js';
import type { Context, Models, Source } from './context.js';
import { nameOf, VIEWS, type Declared } from './declarations.js';

/** A method that a class no longer has in its old form. */
interface LostMethod {
  name: string;
  file: string;
  owner: string;
  /** Only the class and its descendants could call it. */
  wasPrivate?: boolean;
  /** It is still there, but it is private or takes fewer arguments. */
  isRestricted?: boolean;
}

/** Calls run these under other names: `new`, `perform_later`, or whatever a base class forwards. */
const isCalledIndirectly = (name: string) => /^(initialize|new|perform|call|run|execute)$/.test(name);

/** Nothing breaks if a method moves to a parent, or if a column or the framework takes over from it. */
function isStillAnswered(removed: Declared, model: RubyModel): boolean {
  const [{ owner, label, member }, name] = [removed, nameOf(removed)];
  if (name === 'initialize' || model.classNamed(owner).parts().length === 0) return false;
  const kind = label.startsWith('.') ? 'class' : 'instance';
  const now = resolveMethod({ name: owner, kind, isExact: true }, name, model, { isFromOutside: true });
  if (now.status !== 'found') return now.status === 'unknown' && !now.hasUnknownAncestor;
  const next = now.definition.member;
  return acceptsAllOf(next?.parameters, member?.parameters) && (!next?.private || !!member?.private);
}

function lostWithParents({ file, owner: namespace, label }: Declared, { before, after }: Models): LostMethod[] {
  const owner = (namespace + label).replace(/^::/, '');
  const partsIn = ({ classNamed }: RubyModel) => [...classNamed(owner).parts(), ...classNamed(owner).extensions()];
  const kept = new Set(partsIn(after).map((part) => part.owner));
  return partsIn(before)
    .flatMap((part) => (kept.has(part.owner) ? [] : part.members))
    .flatMap((member) =>
      namesOfMember(member).map((name) => ({ name: name.replace(/^\./, ''), file, owner, wasPrivate: member.private })),
    );
}

const lostMethodsOf = perObject(
  ({ declarations: { removed, restricted, reparented }, models }: Context): LostMethod[] => [
    ...removed
      .filter((each) => each.member && !isStillAnswered(each, models.after))
      .map((each) => ({ ...each, name: nameOf(each), wasPrivate: each.member?.private })),
    ...restricted.map((each) => ({ ...each, name: nameOf(each), isRestricted: true })),
    ...reparented.flatMap((each) => lostWithParents(each, models)),
  ],
);

/** The files around a changed one. */
export const relativesIn = perObject(({ comparison: { graph, changes } }: Context) => {
  const descendantsOf = memoize(
    (file: string) => new Set(walkDependents(graph, [file], ({ kind }) => ANCESTRY.has(kind)).keys()),
  );
  const ancestorsOf = memoize((file: string) => {
    const files = new Set([file]);
    for (const each of files) for (const { to, kind } of graph.edges(each)) if (ANCESTRY.has(kind)) files.add(to);
    // A component's template runs inside the component.
    for (const { to, kind } of graph.edges(file)) if (kind === 'view' && to.includes('app/components/')) files.add(to);
    return files;
  });
  return {
    /** The file itself, and the files of its ancestors and descendants. */
    isFamily: (file: string, other: string) => descendantsOf(file).has(other) || ancestorsOf(file).has(other),
    descendantsOf,
    // A changed file has no edge to something that it has just begun to use, if that is gone.
    usersOf: memoize((file: string) => {
      const family = [...descendantsOf(file)];
      return new Set([...family, ...dependentsOf(family, graph), ...changes.map((change) => change.file)]);
    }),
  };
});

export const dependentsOf = (files: string[], graph: Graph): string[] =>
  files.flatMap((file) => graph.dependents(file).map(({ from }) => from));

function filesCalling({ name, file, owner, wasPrivate, isRestricted }: LostMethod, context: Context): string[] {
  const { before, after } = context.models;
  const { isFamily, descendantsOf, usersOf } = relativesIn(context);
  if (isCalledIndirectly(name)) return [...usersOf(file)];
  const files = after.mentioning(name);
  const isHelper = owner === VIEWS || isViewHelper(file) || isMixedIntoHelper(file, after);
  if (wasPrivate && !isHelper) return files.filter((each) => isFamily(file, each));

  const others = () => methodsNamed(name, after);
  const isKnownByName =
    isDistinctive(name) &&
    (others().length <= (isRestricted ? 3 : 0) || others().some((each) => isFamily(file, each.file)));
  const isPlugIn = after.classNamed(owner).isModule && descendantsOf(file).size === 1;
  const isOfModel = () =>
    [...descendantsOf(file)].some((each) => before.classNamed(before.graph.node(each)?.name ?? '').isModel());
  // Code gets helpers and records without naming their class.
  if (isHelper || isPlugIn || isKnownByName || isOfModel()) return files;
  const hasVariable = (each: string) =>
    rubyFactsIn(after.graph, each)?.calls.some(
      (call) => call.name === name && isNamedAfterClass(labelOf(call.receiver), owner),
    );
  return files.filter((each) => usersOf(file).has(each) || isFamily(file, each) || hasVariable(each));
}

export const callersOfLostMethods = perObject((context: Context): string[] =>
  lostMethodsOf(context).flatMap((lost) => filesCalling(lost, context)),
);

const lostNamesOf = perObject((context: Context) => new Set(lostMethodsOf(context).map(({ name }) => name)));

/** The calls in a file that may run one of those methods. */
export function callsOfLostMethods({ facts }: Source, context: Context): CallSite[] {
  const names = lostNamesOf(context);
  const hasIndirect = [...names].some(isCalledIndirectly);
  const mayBeIndirect = ({ name, receiver: { root, chain } }: CallSite) =>
    root === 'self' ? name === 'new' : root !== '' && chain.length <= 1;
  return facts.sites.filter((site) => !site.columnOf && (names.has(site.name) || (hasIndirect && mayBeIndirect(site))));
}
