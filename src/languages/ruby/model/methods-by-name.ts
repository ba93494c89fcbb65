// What a call means when its receiver's class is not known, so that only the method's name can say.
import { perObject } from '../../../graph/collections.js';
import { found, missing, UNKNOWN } from '../../resolution.js';
import {
  filesMentioning,
  isSelfExpression,
  rubyFactsIn,
  unownedKey,
  type Call,
  type CallSite,
  type RubySites,
  type SourceFile,
} from '../facts.js';
import { isMadeByFramework, isPartial, isViewHelper } from '../files.js';
import { isMadeByPattern, withoutSuffix } from '../names.js';
import type { RubyModel } from './classes.js';
import { isDistinctive, isOfEveryObject, isOfViews } from './framework-methods.js';
import { definitionKey, IGNORED_COLUMNS, PATTERN } from './mentions.js';
import { methodsNamed, type Method, type MethodResolution, type NamedMethod } from './methods.js';
import { columnMethod } from './schema.js';
import { resolveUrlHelper } from './urls.js';

/** A column of any table that has a method of this name. */
export const columnNamed = (name: string, { schema }: RubyModel): Method | undefined =>
  Array.from(schema().values(), (table) => columnMethod(name, table)).find(Boolean);

const patternsIn = perObject(({ graph }: RubyModel) =>
  filesMentioning(graph, [definitionKey(PATTERN)]).flatMap(({ facts }) =>
    facts.definitions.flatMap(({ generates = [] }) => generates),
  ),
);

/** Whether some class defines methods by a pattern that fits, such as `"can_#{step}?"`. */
export const isGeneratedAnywhere = (name: string, model: RubyModel): boolean =>
  patternsIn(model).some((each) => isMadeByPattern(each, name));

/** Whether a macro's symbol, a pattern or an assignment (as on an `OpenStruct`) may define the method somewhere. */
function mayBeDefinedAnywhere(name: string, model: RubyModel): boolean {
  const stem = withoutSuffix(name);
  const hasWriter = name.endsWith('=') || methodsNamed(`${name}=`, model).length > 0;
  const hasSymbol = (file: string) => !methodsNamed(stem, model).some((method) => method.file === file);
  return (
    model.mentioning(definitionKey(name)).length > 0 ||
    (!hasWriter && model.mentioning(`${name}=`).length > 0) ||
    isGeneratedAnywhere(name, model) ||
    model.mentioning(definitionKey(stem)).some(hasSymbol)
  );
}

/** A method that calls its own name on another object, or calls `super`, shows that some other class has it too. */
function delegatesByName({ member, label, file }: NamedMethod, { graph }: RubyModel): boolean {
  const name = label.slice(1);
  const callsIt = () => rubyFactsIn(graph, file)?.calls.some((call) => call.name === name) === true;
  return !member.macro && (member.callsSuper || (member.namesOnOthers.includes(name) && callsIt()));
}

/** For a receiver of unknown class. Only a distinctive name says anything, and never for certain. */
export function resolveByName(
  { file, facts }: SourceFile<RubySites>,
  site: CallSite,
  model: RubyModel,
): MethodResolution {
  const { name } = site;
  // A file that also has the name as a symbol may make a stub or a struct with that method.
  if (!isDistinctive(name) || facts.words.includes(withoutSuffix(name))) return UNKNOWN;
  const isBare = isSelfExpression(site.receiver);
  const isInReach = (method: NamedMethod) =>
    isBare
      ? method.isOfModule && !method.member.singleton
      : !isMadeByFramework(method.file) && (model.graph.nodeOf(method.file).role !== 'test' || method.file === file);
  const candidates = methodsNamed(name, model);
  if (candidates.some((each) => delegatesByName(each, model))) return UNKNOWN;
  const inReach = candidates.filter(isInReach);
  const method = inReach.find(({ member }) => !member.private) ?? inReach[0];
  if (method) return { ...found(method, 'likely'), candidates };
  const column = columnNamed(name, model);
  const isIgnored = () =>
    filesMentioning(model.graph, [IGNORED_COLUMNS]).some(({ facts: { definitions } }) =>
      definitions.some(({ ignoredColumns }) => ignoredColumns?.includes(withoutSuffix(name))),
    );
  if (column) return isBare || isIgnored() ? UNKNOWN : found(column, 'likely');
  return mayBeDefinedAnywhere(name, model) ? UNKNOWN : missing('likely');
}

export const isMixedIntoHelper = (file: string, { graph }: RubyModel): boolean =>
  graph.dependents(file).some(({ from, kind }) => kind === 'mixin' && isViewHelper(from));

/** A view has the methods of every helper and of what those mix in, and those that `helper_method` names. */
export function resolveOnView(
  { file, facts }: SourceFile,
  site: Call & Pick<CallSite, 'arguments'>,
  model: RubyModel,
): MethodResolution {
  const { name } = site;
  const exposing = model.snapshot.filesDeclaring(`helper:${name}`);
  const isHelper = (method: NamedMethod) =>
    !method.member.singleton &&
    (isViewHelper(method.file) ||
      exposing.includes(method.file) ||
      model.classNamed('ApplicationHelper').ancestors.includes(method.owner) ||
      isMixedIntoHelper(method.file, model));
  // A component's template also has the component's own methods.
  const isInComponent = !/(^|\/)(views|helpers)\//.test(file) && site.receiver.chain.length === 0;
  const candidates = methodsNamed(name, model).filter(
    (method) => isInComponent || method.isOfModule || exposing.includes(method.file),
  );
  const helper = candidates.find(isHelper);
  if (helper) return { ...found(helper, isInComponent ? 'likely' : 'certain'), candidates };

  const route = resolveUrlHelper(name, model.snapshot);
  if (model.snapshot.isDeclared(unownedKey(name))) return UNKNOWN;
  if (candidates.length > 0 || route?.status === 'found' || isOfViews(name) || isOfEveryObject(name)) return UNKNOWN;
  // A bare word in a partial may be one of its locals.
  const mayBeLocal =
    isPartial(file) && !facts.strictLocals && site.arguments?.count === 0 && site.arguments.keywords.length === 0;
  if (mayBeLocal && !isDistinctive(name)) return UNKNOWN;
  return missing(mayBeLocal || route || isInComponent || exposing.length > 0 ? 'likely' : 'certain');
}
