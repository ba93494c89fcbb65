// A constant that is named through its namespace, as in `Ledger::MAX_ROWS`, though `private_constant` forbids that.
import { perObject } from '../../../graph/collections.js';
import type { Graph } from '../../../graph/types.js';
import type { Unresolved } from '../../check.js';
import { PRIVATE_CONSTANT, rubyFactsIn, type Reference, type SourceFile } from '../facts.js';
import { modelOf, type RubyModel } from '../model/classes.js';
import { classAt, resolvePath, scopeAt } from '../model/constants.js';
import { lastName, namespaceOf } from '../names.js';
import { findingFor, type Context, type RubyCheck } from './shared/context.js';
import { constantTarget } from './shared/references.js';

const mayBePrivate = (name: string, { snapshot }: RubyModel) => snapshot.isDeclared(PRIVATE_CONSTANT + name);

/** The file that makes a constant private. */
function hiddenIn(constant: string, model: RubyModel): string | undefined {
  const { graph, snapshot } = model;
  const hides = ({ file, value: owner }: { file: string; value: number }) => {
    const facts = rubyFactsIn(graph, file);
    return facts && classAt({ file, facts }, owner, snapshot) === namespaceOf(constant);
  };
  const file = snapshot.declared<number>(PRIVATE_CONSTANT + lastName(constant)).find(hides)?.file;
  return file !== undefined && model.mentioning('public_constant').length === 0 ? file : undefined;
}

function privateStepOf({ kind, name, scope, definedSoFar }: Reference, source: SourceFile, model: RubyModel) {
  const isPath = /^(constant|inherit|mixin)$/.test(kind) && name.includes('::');
  if (
    !isPath ||
    !name
      .split('::')
      .slice(1)
      .some((segment) => mayBePrivate(segment, model))
  )
    return undefined;
  const { steps } = resolvePath(name, scopeAt(source, scope), model.snapshot);
  return steps.slice(1).flatMap((constant) => {
    const file = hiddenIn(constant, model);
    // Code that runs as its own file loads may come before `private_constant`.
    return file === undefined || (file === source.file && definedSoFar !== undefined) ? [] : { constant, file };
  })[0];
}

/** The last names of the constants that a change makes private. */
const hiddenNamesOf = perObject(({ comparison: { before, after, changes } }: Context) => {
  const keysIn = (graph: Graph, file: string) =>
    (rubyFactsIn(graph, file)?.declarations ?? []).flatMap(([key]) => (key.startsWith(PRIVATE_CONSTANT) ? key : []));
  return changes
    .flatMap(({ file, from }) => keysIn(after, file).filter((key) => !keysIn(before, from ?? file).includes(key)))
    .map((key) => key.slice(PRIVATE_CONSTANT.length));
});

export const privateConstantCheck: RubyCheck<Reference> = {
  id: 'constant',
  candidates: (context) => hiddenNamesOf(context).flatMap(context.models.after.mentioning),
  uses: ({ facts }) => facts.references,
  judge(reference, source, context) {
    const hidden = privateStepOf(reference, source, source.after);
    if (!hidden || privateStepOf(reference, source, source.before)) return undefined;
    const target = constantTarget(hidden.constant, hidden.file);
    return findingFor({ target, reason: 'is now private', certainty: 'certain' }, reference, source, context);
  },
  mayHaveUnresolved(file, { comparison: { after } }) {
    const facts = rubyFactsIn(after, file);
    return !facts || facts.references.some((each) => privateStepOf(each, { file, facts }, modelOf(after)));
  },
  unresolved: (source) =>
    source.facts.references.flatMap((reference): Unresolved[] => {
      const hidden = privateStepOf(reference, source, source.model);
      const isExpected = source.facts.guards.some(([at, name]) => at === reference.member && /^[A-Z]/.test(name));
      if (!hidden || isExpected) return [];
      return [{ line: reference.line, symbol: hidden.constant, reason: 'is private', certainty: 'certain' }];
    }),
};
