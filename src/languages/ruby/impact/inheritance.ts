// The marks that a class gets from a marked superclass or mixin.
import { memoize } from '../../../graph/collections.js';
import { memberAt, namesOfMember, type Reference } from '../facts.js';
import { isCallback } from '../idioms.js';
import { bodyOf, isMethod, withLastStep, type Mark } from '../marks/marks.js';
import type { RubyClass } from '../model/classes.js';
import { overrides } from '../model/methods.js';
import type { RubyFile } from '../model/source-files.js';
import { lastName } from '../names.js';

/** `reference` is absent where `child` reopens the class, or a patch gives it the parent. */
export function inheritedMarks(
  marks: Mark[],
  reference: Reference | undefined,
  parent: RubyFile,
  child: RubyFile,
): Mark[] {
  const owner = reference ? child.ownerOf(memberAt(child.facts, reference)) : child.main;
  const written = reference && lastName(reference.name);
  const { classes, defines } = child.classNamed(owner);
  const isAncestor = memoize(({ name }: RubyClass) =>
    classes.some(
      ({ ancestors, extensions }) => ancestors.includes(name) || extensions().some((part) => part.owner === name),
    ),
  );
  // If the change removes the parent, the model no longer knows which class in the file it was.
  const isModelled = classes.some(({ parts, extensions }) =>
    [...parts(), ...extensions()].some(({ file }) => file === parent.file),
  );

  function isInherited({ owner: marked, name }: Mark): boolean {
    const candidates = parent.classNamed(marked).classes;
    // A file that patches a gem's class may define other classes too.
    const isUnrelated = (each: RubyClass) =>
      !each.isModule &&
      !isAncestor(each) &&
      !classes.some((type) => type.unknownAncestors().some((path) => lastName(path) === marked));
    if (!reference && classes.length > 0 && candidates.length > 0 && candidates.every(isUnrelated)) return false;
    if (!isModelled || candidates.length === 0) return marked === written || !written || !parent.declares(written);
    if (candidates.every(isAncestor)) return true;
    // A class may mix in a module without the `InstanceMethods` nested in it.
    const definers = candidates.filter((each) =>
      each
        .parts()
        .some(
          (part) => part.owner === each.name && part.members.some((member) => namesOfMember(member).includes(name)),
        ),
    );
    return (definers.length > 0 ? definers : candidates).some(isAncestor);
  }

  function isOverridden(mark: Mark): boolean {
    if (!isMethod(mark) || isCallback(mark.name) || !defines(mark.name)) return false;
    const [type, from] = [classes[0], parent.classNamed(mark.owner).classes.find(isAncestor)];
    if (!type || !from) return false;
    const isOnInstance = mark.kind === 'method' && type.ancestors.includes(from.name);
    return overrides(type, isOnInstance ? 'instance' : 'class', mark.name, from);
  }

  return marks.flatMap((mark): Mark | [] => {
    const whole = withLastStep(bodyOf(owner), mark.lastStep);
    if (mark.kind === 'constant' && mark.name === written) return whole;
    // Top-level code that only uses something marked is no part of the parent.
    if ((mark.owner === '' && mark.lastStep) || !isInherited(mark)) return [];
    if (mark.kind === 'body') return whole;
    return isOverridden(mark) ? [] : { ...mark, owner };
  });
}
