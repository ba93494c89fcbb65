// A `render` or a `layout` whose template is gone.
import { folderOf } from '../../../graph/paths.js';
import { memberAt, WILDCARD, type Reference } from '../facts.js';
import { viewNameOf } from '../files.js';
import { isOfGem } from '../model/gem-classes.js';
import { camelize } from '../names.js';
import { findingFor, type RubyCheck } from './shared/context.js';
import { fileTarget, lostFileOf, referencesOf, usersOfRemovedFiles } from './shared/references.js';

export const templateCheck: RubyCheck<Reference> = {
  id: 'template',
  candidates: usersOfRemovedFiles,
  uses: (source) =>
    referencesOf(source, 'view').filter(({ name, form }) => !name.includes(WILDCARD) && form !== 'records'),
  judge(reference, source, context) {
    const file = lostFileOf(reference, source);
    if (file === undefined || memberAt(source.facts, reference).namesOnSelf.includes('MissingTemplate'))
      return undefined;
    const [view = '', caller] = [viewNameOf(file), viewNameOf(source.file)];
    // The app may only have overridden a gem's view, as is usual with Devise.
    if (isOfGem(camelize(view), source.file, source.after.snapshot)) return undefined;
    // A bare name is looked up in the folders of whichever controller renders it.
    const isCertain = reference.name.includes('/') || (caller !== undefined && folderOf(caller) === folderOf(view));
    return findingFor(
      { target: fileTarget(file), certainty: isCertain ? 'certain' : 'likely' },
      reference,
      source,
      context,
    );
  },
};
