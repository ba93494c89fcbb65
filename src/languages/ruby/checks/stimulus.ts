// A Stimulus controller, action or target that a view names and the JavaScript lacks: `data-action="clipboard#coppy"`.
import { pathsOf, type Change } from '../../../graph/change.js';
import { goneReason } from '../../../graph/findings.js';
import type { Graph } from '../../../graph/types.js';
import { nearlyIdentical } from '../../../text/suggest.js';
import type { Unresolved } from '../../check.js';
import { definitionIn } from '../../resolution.js';
import { identifiersOf, stimulusFactsIn } from '../../stimulus.js';
import { filesMentioning, rubyFactsIn, type Reference, type SourceFile } from '../facts.js';
import { isForAnotherProject } from '../files.js';
import type { RubyModel } from '../model/classes.js';
import { gemsAround } from '../model/gems.js';
import { STIMULUS } from '../model/mentions.js';
import { computesNames, controllerNamed, controllerNamesOf, resolveStimulusName } from '../model/stimulus.js';
import { fold } from '../names.js';
import { didYouMean, modelsOf, notDefined, type Context, type RubyCheck } from './shared/context.js';

const usesIn = ({ file, facts }: SourceFile, { graph }: RubyModel): Reference[] =>
  isForAnotherProject(file) || graph.nodeOf(file).role === 'test'
    ? []
    : facts.references.filter(({ kind }) => kind === 'stimulus');

const describe = (name: string) => `The Stimulus controller ${name}`;

function altersControllers(change: Change, { comparison: { before, after } }: Context): boolean {
  const { file, from = file } = change;
  if (before.node(from)?.language !== 'js') return false;
  const summaryOf = (graph: Graph, path: string) => {
    const { controller, registrations } = stimulusFactsIn(graph, path) ?? {};
    return JSON.stringify([graph.node(path) ? identifiersOf(path) : [], controller, registrations]);
  };
  return summaryOf(before, from) !== summaryOf(after, file);
}

function lostBy(reference: Reference, context: Context) {
  const { before, after } = modelsOf(context.comparison, false);
  const was = definitionIn(resolveStimulusName(reference, before));
  const cause = was?.files.map(context.changeOf).find(Boolean);
  return cause && resolveStimulusName(reference, after).status === 'missing' ? cause : undefined;
}

/** `live-timer` may be meant for `orders--live-timer`, and `live_timer` for `live-timer`. */
const controllerLike = (name: string, names: string[]) =>
  names.find((each) => fold(each) === fold(name) || each.endsWith(`--${name}`)) ?? nearlyIdentical(name, names);

function unknownController({ name, form, line }: Reference, source: SourceFile, model: RubyModel, context: Context) {
  const names = controllerNamesOf(model);
  // Other libraries have attributes such as `data-bs-target` too.
  if (form?.startsWith('target') || names.length === 0) return undefined;
  const suggestion = controllerLike(name, names);
  const isOfGem = gemsAround(source.file, model.graph).names.some((gem) => fold(name).startsWith(fold(gem)));
  const { isAudit, before } = context.comparison;
  // A name that worked before without a file is a gem's or a package's.
  const isInUse = () =>
    filesMentioning(before, [STIMULUS]).some(
      ({ file, facts }) =>
        !(isAudit && file === source.file) &&
        facts.references.some((each) => each.kind === 'stimulus' && each.name === name),
    ) && !controllerNamed(name, modelsOf(context.comparison, false).before);
  // The app's own loader may leave the folders out of a name.
  const mayBeComputed = computesNames(model) && (!suggestion || suggestion.endsWith(`--${name}`));
  if (isOfGem || mayBeComputed || isInUse()) return undefined;
  return { line, symbol: describe(name), reason: notDefined(suggestion), certainty: 'likely' } as const;
}

function unknownNamesIn(source: SourceFile, model: RubyModel, context: Context): Unresolved[] {
  return usesIn(source, model).flatMap((reference): Unresolved | [] => {
    const { name, form = '', line } = reference;
    if (resolveStimulusName(reference, model).status !== 'missing') return [];
    const controller = controllerNamed(name, model);
    if (!controller) return unknownController(reference, source, model, context) ?? [];
    const [kind, word = ''] = form.split(' ');
    const isAction = kind === 'action';
    const suggestion = nearlyIdentical(word, isAction ? controller.members : controller.targets);
    const reason = `has no ${isAction ? 'method' : 'target'} \`${word}\`${didYouMean(suggestion)}`;
    // A target that the controller never asks for does no harm.
    return { line, key: `${name} ${form}`, symbol: describe(name), reason, certainty: isAction ? 'certain' : 'likely' };
  });
}

export const stimulusCheck: RubyCheck<Reference> = {
  id: 'stimulus',
  candidates(context) {
    const { changes, after } = context.comparison;
    if (!changes.some((change) => altersControllers(change, context))) return [];
    return filesMentioning(after, [STIMULUS])
      .filter((source) => usesIn(source, context.models.after).some((reference) => lostBy(reference, context)))
      .map(({ file }) => file);
  },
  uses: (source) => usesIn(source, source.after),
  judge(reference, { after }, context) {
    const { name, form = '' } = reference;
    const cause = lostBy(reference, context);
    if (!cause) return undefined;
    if (controllerNamed(name, after)) {
      const symbol = `The Stimulus ${form.replace(' ', ` ${name}${form.startsWith('action') ? '#' : '.'}`)}`;
      return {
        symbol,
        reason: goneReason(),
        certainty: form.startsWith('action') ? 'certain' : 'likely',
        cause: cause.file,
      };
    }
    // The change may hand the name to a package, or to a loader of the app's own.
    const addsLibrary = context.comparison.changes
      .flatMap(pathsOf)
      .some((file) => /(^|\/)(package\.json|Gemfile|importmap\.rb)$/.test(file));
    const [renamedTo] = cause.from === undefined ? [] : identifiersOf(cause.file);
    const certainty = addsLibrary || computesNames(after) ? 'likely' : 'certain';
    return { symbol: describe(name), reason: goneReason(renamedTo), certainty, cause: cause.file };
  },
  mayHaveUnresolved(file, context) {
    const facts = rubyFactsIn(context.comparison.after, file);
    return !!facts && unknownNamesIn({ file, facts }, context.models.after, context).length > 0;
  },
  unresolved: (source, context) => unknownNamesIn(source, source.model, context),
};
