// The declarations whose users the model is asked for, because imports alone may not lead to them.
import type { Comparison, Version } from '../../language.js';
import { CONSTRUCTOR, INSTANCE, rootOf, type JsFacts } from '../facts.js';
import type { DeclarationMark, Mark } from '../marks.js';
import { indexModule } from '../model/module-index.js';
import { removalsOf } from './removals.js';

/** Finding a member's users may cost parses. If an edit affects more members than this, only its own is followed. */
const MAX_MEMBERS = 5;

/** For the public class members that an edit affects: the `edited` one, and those that use it. */
export function memberMarks({ file, facts }: Version<JsFacts>, edited: Mark[], affected: Mark[]): DeclarationMark[] {
  const { declarationOf } = indexModule(facts);
  const isPublicMember = ({ kind, name }: Mark) => {
    const [declaration, owner] = [declarationOf(name), rootOf(name)];
    const isMember = name !== owner && !name.endsWith(INSTANCE) && !name.endsWith(CONSTRUCTOR);
    return (
      kind === 'value' && isMember && declaration && !declaration.hidden && declarationOf(`${owner}.${CONSTRUCTOR}`)
    );
  };
  const members = affected.filter(isPublicMember);
  const followed = members.length > MAX_MEMBERS ? edited.filter(isPublicMember) : members;
  return followed.map((mark) => ({ ...mark, file }));
}

/** For removed members, and functions that need more arguments, so that each caller a check reports is counted. */
export function breakingMarks(file: string, comparison: Comparison): DeclarationMark[] {
  const { members, functions } = removalsOf(comparison);
  return [...members, ...functions]
    .filter((each) => each.file === file)
    .flatMap(({ name }) => (['value', 'type'] as const).map((kind) => ({ kind, name, file })));
}
