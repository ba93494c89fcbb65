// A validation whose validator is gone: `validates :email, email_format: true`, without `EmailFormatValidator`.
import type { Reference } from '../facts.js';
import { findingFor, type RubyCheck } from './shared/context.js';
import { lostClassOf, referencesOf, usersOfRemovedFiles } from './shared/references.js';

export const validatorCheck: RubyCheck<Reference> = {
  id: 'validator',
  candidates: usersOfRemovedFiles,
  uses: (source) => referencesOf(source, 'validator'),
  judge(reference, source, context) {
    const target = lostClassOf(reference, source);
    // A gem may have a validator of the same name.
    return findingFor(target && { target, certainty: 'likely' }, reference, source, context);
  },
};
