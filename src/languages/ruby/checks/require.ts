// A `require_relative` of a file that is gone.
import { memberAt, THIS_FILE, type Reference } from '../facts.js';
import { findingFor, type RubyCheck } from './shared/context.js';
import { fileTarget, lostFileOf, referencesOf, usersOfRemovedFiles } from './shared/references.js';

export const requireCheck: RubyCheck<Reference> = {
  id: 'require',
  candidates: usersOfRemovedFiles,
  // A bare `require` may now be meant for a gem.
  uses: (source) => referencesOf(source, 'require').filter(({ name }) => name.startsWith(THIS_FILE)),
  judge(reference, source, context) {
    const file = lostFileOf(reference, source);
    if (file === undefined || memberAt(source.facts, reference).namesOnSelf.includes('LoadError')) return undefined;
    return findingFor({ target: fileTarget(file), certainty: 'certain' }, reference, source, context);
  },
};
