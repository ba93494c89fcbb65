// An association whose class does not exist: `has_many :notes`, without `Note`.
import type { Unresolved } from '../../check.js';
import { memberAt, rubyFactsIn, type Reference, type SourceFile } from '../facts.js';
import { isForAnotherProject, isInModels } from '../files.js';
import { modelOf, type RubyModel } from '../model/classes.js';
import { namesakesOf } from '../model/constant-index.js';
import { gapIn, missingAt } from '../model/constant-lookup.js';
import { classAt } from '../model/constants.js';
import { singularsOf } from '../model/inflect.js';
import { targetOf } from '../model/references/association.js';
import { isMigration } from '../model/schema.js';
import { camelize, lastName } from '../names.js';
import { findingFor, notDefined, type RubyCheck } from './shared/context.js';
import { lostClassOf, referencesOf, usersOfRemovedFiles } from './shared/references.js';

function missingClassOf(reference: Reference, source: SourceFile, model: RubyModel): Unresolved | undefined {
  const [{ file, facts }, { snapshot }] = [source, model];
  const { owner } = memberAt(facts, reference);
  const association = facts.associations?.find((each) => each.name === reference.name && each.owner === owner);
  const name = classAt(source, owner, snapshot);
  if (!association || name === undefined || association.polymorphic || association.hasUnreadOptions) return undefined;
  if (association.through !== undefined || targetOf(association, name, snapshot) !== undefined) return undefined;

  const { className, many } = association;
  const path = className ?? camelize((many && singularsOf(association.name, snapshot)[0]) || association.name);
  const type = model.classNamed(name);
  // In a concern, the class is looked up from each model that includes it.
  const isOfModel = type.isModule
    ? namesakesOf(lastName(path), model).length === 0 && isInModels(file)
    : type.isModel();
  // Active Record tries each namespace of the model, whether or not the file nests them.
  const nesting = name.split('::').map((_, at, all) => `::${all.slice(0, at + 1).join('::')}`);
  const gap = isOfModel && /^(::)?[A-Z][\w:]*$/.test(path) ? gapIn(path, { file, nesting }, model) : undefined;
  const missing = gap && missingAt(gap, path, { file, nesting }, model);
  if (!missing) return undefined;
  const symbol = `The class ${path.replace(/^::/, '')} of :${association.name}`;
  return { line: reference.line, symbol, reason: notDefined(missing.suggestion), certainty: missing.certainty };
}

const missingClassesIn = (source: SourceFile, model: RubyModel): Unresolved[] =>
  isForAnotherProject(source.file) || model.graph.nodeOf(source.file).role === 'test' || isMigration(source.file)
    ? []
    : source.facts.references.flatMap(
        (each) => (each.kind === 'association' && missingClassOf(each, source, model)) || [],
      );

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
  mayHaveUnresolved(file, { comparison: { after } }) {
    const facts = rubyFactsIn(after, file);
    return facts?.associations !== undefined && missingClassesIn({ file, facts }, modelOf(after)).length > 0;
  },
  unresolved: (source) => missingClassesIn(source, source.model),
};
