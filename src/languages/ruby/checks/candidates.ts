// The files in which a suspect may be used. Each costs a parse, so the ordinary facts rule out all that they can.
import { memoize } from '../../../graph/collections.js';
import { ANCESTRY } from '../../../graph/marks.js';
import { walkDependents } from '../../../graph/walk.js';
import type { Comparison } from '../../language.js';
import { namesOfMember, rubyFactsIn } from '../facts.js';
import { isInModels, isViewHelper } from '../idioms.js';
import { endsInWord, lastName } from '../names.js';
import { acceptsAllOf } from '../model/arguments.js';
import type { Versions } from './faults.js';
import { isDistinctive } from '../model/framework-methods.js';
import type { Classes } from './lineage.js';
import { answerTo, isFound, methodsNamed } from './lookup.js';
import { isMixedIntoHelper } from './names.js';
import { methodsOfColumn } from '../model/schema.js';
import { nameOf, type Defined, type Suspects } from './suspects.js';

/** A method or a constant that the class in a file no longer has in its old form. */
export interface Lost {
  name: string;
  file: string;
  owner: string;
  isConstant: boolean;
  /** Only the class and its heirs could call it. */
  wasPrivate?: boolean;
  /** It is there, and takes less. */
  isNarrowed?: boolean;
}

/** Calls get at these under other names: `new`, `perform_later`, or whatever a base class forwards. */
export const isEntry = (name: string): boolean => /^(initialize|perform|call|run|execute)$/.test(name);

/** A method that moves to a parent, or leaves a column or a framework to answer, breaks nothing. */
function isStillAnswered(removed: Defined, { now }: Versions): boolean {
  const { owner, label, member } = removed;
  const name = nameOf(removed);
  if (!member || name === 'initialize' || now.lineageOf(owner).parts.length === 0) return false;
  const answer = answerTo(
    { name: owner, side: label.startsWith('.') ? 'class' : 'instance', isExact: true, isOutside: true },
    name,
    now,
  );
  if (!isFound(answer)) return answer === 'other';
  return acceptsAllOf(answer.member?.parameters, member.parameters) && (!answer.member?.private || !!member.private);
}

function lostWithParents({ file, owner, label }: Defined, { old, now }: Versions): Lost[] {
  const partsIn = ({ lineageOf }: Classes) => {
    const { parts, extensions } = lineageOf((owner + label).replace(/^::/, ''));
    return [...parts, ...extensions()];
  };
  const kept = new Set(partsIn(now).map((part) => part.owner));
  const members = partsIn(old).flatMap((part) => (kept.has(part.owner) ? [] : part.members));
  return members.flatMap((member) =>
    namesOfMember(member).map((name) => ({
      name: name.replace(/^\./, ''),
      file,
      owner: lastName(label),
      isConstant: false,
      wasPrivate: member.private,
    })),
  );
}

export function lostNames({ removed, narrowed, reparented }: Suspects, versions: Versions): Lost[] {
  const lost = (each: Defined): Lost => ({
    name: nameOf(each),
    file: each.file,
    owner: each.owner,
    isConstant: !each.member,
  });
  return [
    ...removed
      .filter((each) => !isStillAnswered(each, versions))
      .map((each) => ({ ...lost(each), wasPrivate: each.member?.private })),
    ...narrowed.map((each) => ({ ...lost(each), isNarrowed: true })),
    ...reparented.flatMap((each) => lostWithParents(each, versions)),
  ];
}

export function candidatesFor(
  lost: Lost[],
  suspects: Suspects,
  { graph, changes }: Comparison,
  now: Classes,
): string[] {
  const dependentsOf = (file: string) => graph.dependents(file).map(({ from }) => from);
  const familyOf = memoize(
    (file: string) => new Set(walkDependents(graph, [file], ({ kind }) => ANCESTRY.has(kind)).keys()),
  );
  // A changed file has no edge to what it has just begun to use, if that is gone.
  const edited = changes.map(({ file }) => file);
  const usersOf = memoize(
    (file: string) => new Set([...familyOf(file), ...[...familyOf(file)].flatMap(dependentsOf), ...edited]),
  );

  const parentsOf = memoize((file: string) => {
    const files = new Set([file]);
    for (const each of files) for (const { to, kind } of graph.edges(each)) if (ANCESTRY.has(kind)) files.add(to);
    return files;
  });

  const byName = lost.flatMap(({ name, file, owner, isConstant, wasPrivate, isNarrowed }) => {
    if (isEntry(name)) return [...usersOf(file)];
    const files = now.mentioning(name);
    const isHelper = isViewHelper(file) || isMixedIntoHelper(file, now);
    if (wasPrivate && !isHelper) return files.filter((each) => familyOf(file).has(each) || parentsOf(file).has(each));
    const isInFamily = () =>
      methodsNamed(name, now).some((each) => familyOf(file).has(each.file) || parentsOf(file).has(each.file));
    const tellsAlone = isDistinctive(name) && (methodsNamed(name, now).length <= (isNarrowed ? 3 : 0) || isInFamily());
    // Code gets records and helpers without naming their class.
    const isPlugIn = now.lineageOf(owner).isModule && familyOf(file).size === 1;
    const isAnywhere = !isConstant && (isHelper || isPlugIn || tellsAlone || [...familyOf(file)].some(isInModels));
    const isNamedIn = (each: string) =>
      rubyFactsIn(now.graph, each)!.messages.some(
        (call) => call.endsWith(`.${name}`) && endsInWord(owner, call.split('.')[0]!),
      );
    return files.filter(
      (each) => isAnywhere || usersOf(file).has(each) || parentsOf(file).has(each) || (!isConstant && isNamedIn(each)),
    );
  });
  const byPlace = suspects.removedFiles.flatMap((file) => [...dependentsOf(file), ...edited]);
  return [
    ...byName,
    ...byPlace,
    ...now.graph.mentioning('ruby', [...suspects.helpers.keys(), ...suspects.columns.flatMap(methodsOfColumn)]),
  ];
}
