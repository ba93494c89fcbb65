// A `render` or a `layout` whose template is gone.
import { baseNameOf, folderOf } from '../../../graph/paths.js';
import { memberAt, WILDCARD, type Reference } from '../facts.js';
import { viewNameOf } from '../files.js';
import type { RubyModel } from '../model/classes.js';
import { scopeAt } from '../model/constants.js';
import { isOfGem } from '../model/gem-classes.js';
import { resolveReference } from '../model/references/index.js';
import { camelize } from '../names.js';
import { findingFor, type RubyCheck, type Source } from './shared/context.js';
import { fileTarget, lostFileOf, referencesOf, usersOfRemovedFiles } from './shared/references.js';

/** `html` for `_row.html.erb` and `_row.html+phone.erb`. Undefined for `_row.erb`, which serves every format. */
const formatOf = (file: string) => /\.(\w+)(\+\w+)?\.\w+$/.exec(baseNameOf(file))?.[1];

/** The HTML view that a page has lost, where the name lives on in other formats only. */
function lostFormatOf(reference: Reference, source: Source): string | undefined {
  const { file, facts, before, after } = source;
  const namesFormat = /^formats?:$/m.test(memberAt(facts, reference).passes ?? '');
  if (formatOf(file) !== 'html' || namesFormat) return undefined;
  const pageIn = ({ snapshot }: RubyModel) =>
    resolveReference(reference, facts, scopeAt(source, reference.scope), snapshot)
      .targets.flatMap(({ files }) => files)
      .find((each) => (formatOf(each) ?? 'html') === 'html');
  return pageIn(after) === undefined ? pageIn(before) : undefined;
}

export const templateCheck: RubyCheck<Reference> = {
  id: 'template',
  candidates: usersOfRemovedFiles,
  uses: (source) =>
    referencesOf(source, 'view').filter(({ name, form }) => !name.includes(WILDCARD) && form !== 'records'),
  judge(reference, source, context) {
    const goneFile = lostFileOf(reference, source);
    const file = goneFile ?? lostFormatOf(reference, source);
    if (file === undefined || memberAt(source.facts, reference).namesOnSelf.includes('MissingTemplate'))
      return undefined;
    const [view = '', caller] = [viewNameOf(file), viewNameOf(source.file)];
    // The app may only have overridden a gem's view, as is usual with Devise.
    if (isOfGem(camelize(view), source.file, source.after.snapshot)) return undefined;
    // A bare name is looked up in the folders of whichever controller renders it.
    const isCertain = reference.name.includes('/') || (caller !== undefined && folderOf(caller) === folderOf(view));
    return findingFor(
      { target: fileTarget(file), certainty: isCertain && goneFile ? 'certain' : 'likely' },
      reference,
      source,
      context,
    );
  },
};
