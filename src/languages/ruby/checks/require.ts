// A `require_relative` of a file that does not exist.
import { baseNameOf, below, folderOf, joinPath } from '../../../graph/paths.js';
import { closest } from '../../../text/suggest.js';
import type { Unresolved } from '../../check.js';
import { isGitIgnored } from '../../ignored.js';
import { memberAt, rubyFactsIn, THIS_FILE, type Reference, type SourceFile } from '../facts.js';
import { isForAnotherProject } from '../files.js';
import type { RubyModel } from '../model/classes.js';
import { findingFor, type Context, type RubyCheck } from './shared/context.js';
import { fileTarget, lostFileOf, referencesOf, usersOfRemovedFiles } from './shared/references.js';

/** Whether the code rescues `LoadError`, or asks whether a file exists. */
function isOptional(reference: Reference, { facts }: SourceFile): boolean {
  const asks = (each: Reference) =>
    each.member === reference.member && each.chain?.some((name) => /^(exists?|file)\?$/.test(name));
  const { namesOnSelf, namesOnOthers } = memberAt(facts, reference);
  return namesOnSelf.includes('LoadError') || namesOnOthers.includes('exist?') || facts.references.some(asks);
}

function missingFilesIn(source: SourceFile, { graph, snapshot }: RubyModel, { comparison }: Context): Unresolved[] {
  const { file, facts } = source;
  return facts.references.flatMap((reference) => {
    const { kind, name, line } = reference;
    if (kind !== 'require' || !name.startsWith(THIS_FILE) || isForAnotherProject(file)) return [];
    // `File.dirname(__FILE__) + '../a'` alters the folder's name, which the recorded path does not show.
    if (/\/\.\.[^/]/.test(name)) return [];
    const stem = joinPath(file, name.slice(THIS_FILE.length)).replace(/\.rb$/, '');
    const files = [`${stem}.rb`, stem, `${stem}.so`, `${stem}.bundle`];
    if (stem.startsWith('..') || files.some((each) => graph.node(each)) || isOptional(reference, source)) return [];
    // A native extension is compiled, and an ignored or linked file is on the disk though git lacks it.
    const isBuilt = () => graph.files().some((each) => each.endsWith('/extconf.rb'));
    if (isGitIgnored(`${stem}.rb`, graph) || comparison.isBehindLink?.(`${stem}.rb`) || isBuilt()) return [];

    const folder = folderOf(stem);
    const beside = snapshot
      .under(folder)
      .flatMap((each) =>
        folderOf(each) === folder && each.endsWith('.rb') && each !== file ? below(folder, each).slice(0, -3) : [],
      );
    const [near] = closest(baseNameOf(stem), beside, 1);
    const reason = near === undefined ? 'does not exist' : `does not exist (did you mean \`${near}.rb\`?)`;
    return { line, symbol: `${stem}.rb`, reason, certainty: 'certain' };
  });
}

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
  mayHaveUnresolved(file, context) {
    const facts = rubyFactsIn(context.comparison.after, file);
    return !facts || missingFilesIn({ file, facts }, context.models.after, context).length > 0;
  },
  unresolved: (source, context) => missingFilesIn(source, source.model, context),
};
