// The marks that a class gets from a marked superclass or mixin.
import { memberAt, type Reference } from '../facts.js';
import { isCallback } from '../idioms.js';
import { bodyOf, isMethod, withLastStep, type Mark } from '../marks/marks.js';
import { overrides } from '../model/methods.js';
import { isConcernPart, type RubyFile } from '../model/source-files.js';

/** The last name of the parent that a reference names. Undefined for a macro, which may bring in any module of a file. */
const parentNamedBy = ({ name, form }: Reference) =>
  form === 'macro' ? undefined : name.split('::').findLast((segment) => !isConcernPart(segment));

/** `reference` is absent where `child` reopens the class, or a patch gives it the parent. */
export function inheritedMarks(
  marks: Mark[],
  reference: Reference | undefined,
  parent: RubyFile,
  child: RubyFile,
): Mark[] {
  const owner = reference ? child.ownerOf(memberAt(child.facts, reference)) : child.main;
  const written = reference && parentNamedBy(reference);
  // Under an alias, the parent may be any class of its file.
  const isNamed = written !== undefined && (parent.declares(written) || marks.some((mark) => mark.owner === written));

  function isOverridden(mark: Mark): boolean {
    const {
      classes: [type],
      defines,
    } = child.classNamed(owner);
    const [parentType] = parent.classNamed(mark.owner).classes;
    if (!type || !parentType || !isMethod(mark) || isCallback(mark.name) || !defines(mark.name)) return false;
    const isExtended =
      !type.ancestors.includes(parentType.name) && type.extensions().some((part) => part.file === parent.file);
    return overrides(type, mark.kind === 'method' && !isExtended ? 'instance' : 'class', mark.name, parentType);
  }

  return marks.flatMap((mark): Mark | [] => {
    const whole = withLastStep(bodyOf(owner), mark.lastStep);
    if (mark.kind === 'constant' && mark.name === written) return whole;
    if (isNamed && mark.owner !== written) return [];
    if (mark.kind === 'body') return whole;
    return isOverridden(mark) ? [] : { ...mark, owner };
  });
}
