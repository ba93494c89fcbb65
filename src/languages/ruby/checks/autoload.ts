// A file that does not define the constant that Zeitwerk expects of its path: `CSVExport` in csv_export.rb.
import { pathsOf } from '../../../graph/change.js';
import { perObject } from '../../../graph/collections.js';
import { folderOf } from '../../../graph/paths.js';
import type { Graph } from '../../../graph/types.js';
import type { Unresolved } from '../../check.js';
import { AUTOLOAD_KEY, rubyFactsIn, type AutoloadSetting, type SourceFile } from '../facts.js';
import { expectationFor, type Expectation } from '../model/autoloading.js';
import { modelOf, type RubyModel } from '../model/classes.js';
import { declarationsNamed, nameOf } from '../model/constants.js';
import { constantsOf, mainDeclaration } from '../model/declarations.js';
import { fold, lastName } from '../names.js';
import type { Context, RubyCheck, Source } from './shared/context.js';

const namesIn = ({ file, facts }: SourceFile, { snapshot }: RubyModel) =>
  constantsOf(file, facts).flatMap((value) => (value.kind === 'patch' ? [] : nameOf({ file, value }, snapshot)));

/** What Zeitwerk expects of a file, if the file does not define it. */
function unmetIn(file: string, model: RubyModel): Expectation | undefined {
  const facts = model.graph.node(file)?.role === 'test' ? undefined : rubyFactsIn(model.graph, file);
  const expected = facts && !facts.problem && !facts.constantMakers ? expectationFor(file, model) : undefined;
  if (!facts || !expected) return undefined;
  const { name, isCaseUnknown } = expected;
  const isMet = namesIn({ file, facts }, model).some((each) =>
    isCaseUnknown ? fold(each) === fold(name) : each === name,
  );
  // Zeitwerk leaves a file alone if its constant is defined by then.
  return isMet || declarationsNamed(name, model.snapshot).length > 0 ? undefined : expected;
}

const MAX_NEIGHBOURS = 8;

/**
 * A gem may take a folder away from Zeitwerk, as Active Admin does, or give it a namespace. The files that were there
 * before show it. `none` means that there are no such files in the whole root.
 */
function neighboursOf(file: string, { root }: Expectation, before: RubyModel): 'conform' | 'differ' | 'none' {
  for (let folder = folderOf(file); ; folder = folderOf(folder)) {
    const all = before.snapshot.under(folder).filter((each) => each !== file && each.endsWith('.rb'));
    const beside = all.filter((each) => folderOf(each) === folder);
    const others = (beside.length > 0 ? beside : all).slice(0, MAX_NEIGHBOURS);
    if (others.length > 0)
      return others.filter((each) => unmetIn(each, before)).length * 2 >= others.length ? 'differ' : 'conform';
    if (folder === root) return 'none';
  }
}

const RAILS_ROOT = /(^|\/)app\/(channels|controllers|helpers|jobs|mailers|models|services)(\/concerns)?$/;

function faultOf(source: Source, model: RubyModel): Unresolved | undefined {
  const { file, facts, before } = source;
  const expected = unmetIn(file, model);
  const neighbours = expected && neighboursOf(file, expected, before);
  if (!expected || neighbours === 'differ') return undefined;
  // Outside `app`, a folder is often not loaded eagerly. A file that is required by hand then never meets Zeitwerk.
  const isRequired = model.graph.dependents(file).some(({ kind }) => kind === 'require');
  if (isRequired && !/(^|\/)app\//.test(expected.root)) return undefined;
  const main = mainDeclaration(constantsOf(file, facts));
  const defined = main && nameOf({ file, value: main }, model.snapshot);
  const isInCaseOnly = defined !== undefined && fold(defined) === fold(expected.name);
  const isManaged = neighbours === 'conform' || RAILS_ROOT.test(expected.root);
  const mayBeIgnored = !isManaged || (expected.isUnsure && !/(^|\/)app\//.test(expected.root));
  if (mayBeIgnored && !isInCaseOnly) return undefined;
  // A folder that cannot be read from the settings may be collapsed, or be a root.
  if (expected.isUnsure && !isInCaseOnly && defined !== undefined && lastName(defined) === lastName(expected.name))
    return undefined;
  return {
    line: (main && facts.definitions[main.position]?.line) ?? 1,
    symbol: expected.name,
    reason: `is not defined in this file, where Zeitwerk expects it${defined ? ` (the file defines \`${defined}\`)` : ''}`,
    certainty: expected.isUnsure && !isInCaseOnly ? 'likely' : 'certain',
  };
}

/** The words whose inflection a change adds, alters or removes, each with the changed file. */
const inflectedWordsOf = perObject(({ comparison: { before, after, changes } }: Context) => {
  const rulesIn = (graph: Graph, file: string) =>
    (rubyFactsIn(graph, file)?.declarations ?? []).flatMap(([key, value]) => {
      const setting = value as AutoloadSetting;
      return key === AUTOLOAD_KEY && 'word' in setting ? setting : [];
    });
  return changes.flatMap(pathsOf).flatMap((file) => {
    const rules = after.node(file)?.problem ? [] : [...rulesIn(before, file), ...rulesIn(after, file)];
    const changed = rules.filter((rule) => rules.filter(({ name }) => name === rule.name).length === 1);
    return changed.map(({ word }) => ({ word, file }));
  });
});

const inflectionFor = (file: string, context: Context) =>
  inflectedWordsOf(context).find(({ word }) => file.replace(/[/.]/g, '_').includes(`_${word}_`));

export const autoloadCheck: RubyCheck<Unresolved> = {
  id: 'autoload',
  candidates(context) {
    const { before, after } = context.comparison;
    if (inflectedWordsOf(context).length === 0) return [];
    const isBroken = (file: string) => unmetIn(file, modelOf(after)) && !unmetIn(file, modelOf(before));
    return after.files().filter((file) => inflectionFor(file, context) && isBroken(file));
  },
  uses: (source) => [faultOf(source, source.after) ?? []].flat(),
  judge: ({ symbol, reason, certainty }, { file }, context) => ({
    symbol,
    reason,
    certainty,
    cause: inflectionFor(file, context)?.file ?? file,
  }),
  mayHaveUnresolved: (file, { comparison }) => unmetIn(file, modelOf(comparison.after)) !== undefined,
  unresolved: (source) => [faultOf(source, source.model) ?? []].flat(),
};
