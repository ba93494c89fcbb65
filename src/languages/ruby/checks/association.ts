// An association whose class is gone: `has_many :notes`, after `Note` is deleted.
import type { Reference } from '../facts.js';
import { findingFor, type RubyCheck } from './shared/context.js';
import { lostClassOf, referencesOf, usersOfRemovedFiles } from './shared/references.js';

export const associationCheck: RubyCheck<Reference> = {
  id: 'association',
  candidates: usersOfRemovedFiles,
  uses(source) {
    const isPolymorphic = ({ name }: Reference) =>
      source.facts.associations?.some((each) => each.name === name && each.polymorphic);
    return referencesOf(source, 'association').filter((reference) => !isPolymorphic(reference));
  },
  judge(reference, source, context) {
    const target = lostClassOf(reference, source);
    return findingFor(target && { target, certainty: 'certain' }, reference, source, context);
  },
};
