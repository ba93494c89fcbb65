// What a name means where a query expects an association: `includes(:lines)`.
import { found, missing, UNKNOWN, type Resolution } from '../../resolution.js';
import { COMPUTED_ASSOCIATION, memberAt, rubyFactsIn, WILDCARD } from '../facts.js';
import { isInModels } from '../files.js';
import { fitsPattern } from '../names.js';
import type { Part, RubyClass, RubyModel } from './classes.js';
import { opennessOf } from './evidence.js';
import { definitionsOf } from './methods.js';
import { associationKey, findAssociation, targetOf } from './references/association.js';

/** These macros add associations of their own, such as `logo_attachment`. */
const ADDS_ASSOCIATIONS = /^(has_(one|many)_attached|has_rich_text|has_paper_trail|audited)\b/;

/** Whether code that may run on the class declares the association: a macro of the project, or a computed name. */
function mayBeDeclared(type: RubyClass, name: string, model: RubyModel): boolean {
  const { graph, snapshot, classNamed } = model;
  const isOwn = (file: string) => [...type.parts(), ...type.extensions()].some((part) => part.file === file);
  const isInModel = (file: string) => classNamed(graph.nodeOf(file).name).isModel();
  const isComputed = snapshot
    .declared<string>(COMPUTED_ASSOCIATION)
    .some(({ file, value }) => fitsPattern(value, name) && (isOwn(file) || (value !== WILDCARD && !isInModel(file))));
  const isCalled = (macro: string) =>
    type.parts().some(({ members }) => members.some(({ namesOnSelf }) => namesOnSelf.includes(macro)));
  // Outside the models, a hook or a block may run on any class. A concern that others include says nothing of this one.
  const declaresIt = (file: string) => {
    const facts = rubyFactsIn(graph, file);
    return facts?.references.some((each) => {
      if (each.kind !== 'association' || each.name !== name || each.definedSoFar !== undefined) return false;
      const member = memberAt(facts, each);
      return isOwn(file) || !isInModels(file) || (member.kind === 'method' && !member.macro && isCalled(member.name));
    });
  };
  return isComputed || snapshot.filesDeclaring(associationKey('', name)).some(declaresIt);
}

/** `found` gives the file that declares it. A subclass's association counts, since its records may be loaded too. */
export function resolveAssociationName(owner: string, name: string, model: RubyModel): Resolution<string> {
  const { snapshot, classNamed } = model;
  const type = classNamed(owner);
  if (!type.isModel()) return UNKNOWN;
  const fileOf = (each: RubyClass) => {
    const declared = findAssociation(each.name, [name], snapshot);
    if (declared) return snapshot.filesDeclaring(associationKey(declared.model, name))[0];
    return [...definitionsOf(each, 'instance', name)].find(({ member }) => ADDS_ASSOCIATIONS.test(member.macro ?? ''))
      ?.file;
  };
  const own = fileOf(type);
  if (own !== undefined) return found(own);
  const family = [type, ...type.descendants().map(classNamed)];
  const inherited = family.map(fileOf).find(Boolean);
  if (inherited !== undefined) return found(inherited, 'likely');
  const isUnread = ({ file }: Part) => model.graph.nodeOf(file).problem !== undefined;
  if (family.some((each) => mayBeDeclared(each, name, model) || each.parts().some(isUnread))) return UNKNOWN;
  return missing(opennessOf({ name: owner, kind: 'class' }, model) === 'open' ? 'likely' : 'certain');
}

/** The model at the end of a path of associations. Undefined if one of them is polymorphic, or is not known. */
export function modelBehind(owner: string, [first, ...rest]: string[], model: RubyModel): string | undefined {
  if (first === undefined) return owner;
  const { association, model: declaring = '' } = findAssociation(owner, [first], model.snapshot) ?? {};
  const isKnown = association && !association.polymorphic && !association.hasUnreadOptions;
  const target = isKnown ? targetOf(association, declaring, model.snapshot) : undefined;
  return target === undefined ? undefined : modelBehind(target, rest, model);
}

export const associationNamesOf = (type: RubyClass): string[] =>
  type
    .parts()
    .flatMap(({ members }) =>
      members.flatMap(({ name, macro = '' }) => (/^(has_|belongs_to)/.test(macro) ? name : [])),
    );
