// The `unresolved` side of the constant check: a constant that new code names, and that nothing defines.
import type { Unresolved } from '../../check.js';
import { memberAt, rubyFactsIn, THIS_FILE, type Reference, type SourceFile } from '../facts.js';
import { isForAnotherProject, isTemplate } from '../files.js';
import { modelOf, type RubyModel } from '../model/classes.js';
import { namesakesOf } from '../model/constant-index.js';
import { gapIn, isOfLibrary, missingAt, type Gap, type MissingConstant } from '../model/constant-lookup.js';
import { scopeAt } from '../model/constants.js';
import { siteOf } from '../model/references/site.js';
import { notDefined, type Context, type Source } from './shared/context.js';

/** Whether a reference raises if its constant is missing. */
export function needsConstant(reference: Reference, { facts }: SourceFile): boolean {
  const { kind, name, form } = reference;
  if (kind === 'reflection')
    return form !== 'serializer' && !memberAt(facts, reference).namesOnOthers.includes('safe_constantize');
  return (
    /^(::)?[A-Z]/.test(name) && (/^(constant|inherit|setup)$/.test(kind) || (kind === 'mixin' && form !== 'macro'))
  );
}

/** `self::LIMIT` is left out, since a subclass may define it. */
const constantsNamedIn = (source: SourceFile) =>
  source.facts.references.filter(
    (each) => each.form !== 'on self' && /^(::)?[A-Z][\w:]*$/.test(each.name) && needsConstant(each, source),
  );

/** The order in which files load is not known, so a constant that is defined further down counts. */
function gapOf(reference: Reference, source: SourceFile, model: RubyModel): Gap | undefined {
  const { name, scope } = reference;
  return gapIn(name, scopeAt(source, scope), model) && gapIn(name, siteOf(source, reference, model.snapshot), model);
}

const MAX_WITNESSES = 20;

/**
 * Code that was there before is presumed to work. So if it has the same gap, something outside the repository fills
 * it. In an audit, the file itself is no witness.
 */
function isInUse(gap: Gap, name: string, { file, before }: Pick<Source, 'file' | 'before'>, context: Context): boolean {
  const others = before.mentioning(name).filter((each) => each !== file);
  const witnesses = context.comparison.isAudit ? others : [file, ...others];
  const hasGap = (other: string) => {
    const facts = rubyFactsIn(before.graph, other);
    if (!facts) return false;
    const witness = { file: other, facts };
    return constantsNamedIn(witness).some((reference) => {
      const same = reference.name.split('::').includes(name) ? gapOf(reference, witness, before) : undefined;
      return same?.name === gap.name && same.namespace === gap.namespace;
    });
  };
  // A name of the project's own has many users that resolve it, and they prove nothing.
  return witnesses.slice(0, MAX_WITNESSES).some(hasGap);
}

/** Without the other test files, and with the many gems that only tests use, only a near name is evidence. */
function isTelling(
  gap: Gap,
  { certainty, suggestion }: MissingConstant,
  source: SourceFile,
  model: RubyModel,
): boolean {
  const { file, facts } = source;
  if (model.graph.nodeOf(file).role === 'test')
    return certainty === 'certain' && suggestion !== undefined && !suggestion.split('::').includes(gap.name);
  if (gap.namespace !== undefined) return true;
  // A template may be compiled into a component or a helper, and then sees its constants.
  if (isTemplate(file) && namesakesOf(gap.name, model).length > 0) return false;
  const loadsLibrary = facts.references.some(
    ({ kind, name }) => kind === 'require' && !name.startsWith(THIS_FILE) && !/^(json|csv|time|set)$/.test(name),
  );
  return certainty === 'certain' || !loadsLibrary;
}

function faultsIn(source: SourceFile, model: RubyModel, before: RubyModel, context: Context) {
  if (isForAnotherProject(source.file)) return [];
  return constantsNamedIn(source).flatMap((reference) => {
    const gap = gapOf(reference, source, model);
    if (!gap) return [];
    const isKnown = (name: string) => isInUse(gap, name, { file: source.file, before }, context);
    // The search for a near name costs most, so it comes last.
    const isOfGem = gap.namespace === undefined && isOfLibrary(gap.name, source.file, model);
    if (!isOfGem && isKnown(gap.name)) return [];
    const missing = missingAt(gap, reference.name, scopeAt(source, reference.scope), model);
    if (!missing || !isTelling(gap, missing, source, model)) return [];
    return missing.name !== undefined && isKnown(missing.name) ? [] : { reference, gap, missing };
  });
}

export function mayLackConstants(file: string, context: Context): boolean {
  const { before, after } = context.comparison;
  const facts = rubyFactsIn(after, file);
  // A commit's graph has no facts for a test.
  if (!facts) return true;
  const seesTests = after.nodeOf(file).role === 'test';
  return faultsIn({ file, facts }, modelOf(after, seesTests), modelOf(before, seesTests), context).length > 0;
}

/** A test for the constant counts anywhere in the file, since it often stands around a whole class. */
export function isGuarded(reference: Reference, gap: Gap, { facts }: Source): boolean {
  return facts.guards.some(
    ([member, name]) =>
      name === gap.name ||
      (member === reference.member && (name === 'NameError' || (/^[A-Z]/.test(name) && !name.endsWith('Error')))),
  );
}

export function missingConstants(source: Source, context: Context): Unresolved[] {
  return faultsIn(source, source.model, source.before, context).flatMap(({ reference, gap, missing }) => {
    if (isGuarded(reference, gap, source)) return [];
    // A method that asks `respond_to?` may be testing for the plug-in that has the constant.
    const testsForMethod = source.facts.guards.some(([at, name]) => at === reference.member && /^[a-z]/.test(name));
    if (testsForMethod && missing.suggestion === undefined) return [];
    const { certainty, suggestion } = missing;
    const reason = notDefined(suggestion);
    return { line: reference.line, symbol: reference.name.replace(/^::/, ''), reason, certainty };
  });
}
