// A `render`, a `layout` or a `mail` whose template does not exist, or whose locals do not fit it.
import { pathsOf } from '../../../graph/change.js';
import { perObject } from '../../../graph/collections.js';
import { goneReason, type Certainty } from '../../../graph/findings.js';
import { baseNameOf, folderOf } from '../../../graph/paths.js';
import { nearlyIdentical } from '../../../text/suggest.js';
import { memberAt, rubyFactsIn, type Reference, type RubyFacts } from '../facts.js';
import { isForAnotherProject, isPartial, ownFolderOf, viewFolderOf, viewNameOf } from '../files.js';
import type { RubyModel } from '../model/classes.js';
import { resolveTemplate, templateWanted } from '../model/templates.js';
import { dependentsOf } from './shared/callers.js';
import { didYouMean, type Context, type RubyCheck, type Source } from './shared/context.js';

interface Fault {
  /** Set if the template exists, and the locals do not fit it. */
  misfit?: { file: string; reason: string };
  certainty: Certainty;
}

/** `html` for `_row.html.erb` and `_row.html+phone.erb`. Undefined for `_row.erb`, which serves every format. */
const formatOf = (file: string) => /\.(\w+)(\+\w+)?\.\w+$/.exec(baseNameOf(file))?.[1];

const quoted = (names: string[]) => names.map((name) => `\`${name}\``).join(' and ');

function misfitOf({ render }: Reference, file: string, { graph }: RubyModel): Fault['misfit'] {
  const [given, taken] = [render?.locals, rubyFactsIn(graph, file)?.locals];
  if (!given || !taken) return undefined;
  const { requiredKeywords = [], optionalKeywords = [], keywordRest } = taken;
  // Rails offers these along with each item of a collection, and only if the template asks.
  const isOffered = (name: string) => given.some((each) => name === `${each}_counter` || name === `${each}_iteration`);
  const lacking = requiredKeywords.filter((name) => !given.includes(name) && !isOffered(name));
  const extra = keywordRest ? [] : given.filter((name) => ![...requiredKeywords, ...optionalKeywords].includes(name));
  if (lacking.length > 0) return { file, reason: `needs the local ${quoted(lacking)}` };
  return extra.length > 0 ? { file, reason: `takes no local ${quoted(extra)}` } : undefined;
}

const EXPECTS_NONE = /^(MissingTemplate|lookup_context|template_exists\?)$/;

/** The files that a reference renders, and what is wrong with it. */
function lookUp(reference: Reference, source: Source, model: RubyModel): { files?: string[]; fault?: Fault } {
  const resolution = resolveTemplate(reference, source, model);
  const { namesOnSelf, passes = '' } = memberAt(source.facts, reference);
  if (resolution.status === 'unknown') return {};
  if (resolution.status === 'missing')
    return namesOnSelf.some((name) => EXPECTS_NONE.test(name)) ? {} : { fault: { certainty: resolution.certainty } };
  // A page takes no partial of another format, though a script or a stream takes one of HTML.
  const isPage = formatOf(source.file) === 'html' && !/^formats?(:|=\/\d)$/m.test(passes);
  const files = resolution.definition.filter((file) => !isPage || (formatOf(file) ?? 'html') === 'html');
  if (files.length === 0) return { fault: { certainty: 'likely' } };
  const misfits = files.map((file) => misfitOf(reference, file, model));
  return { files, fault: misfits.every(Boolean) ? { misfit: misfits[0], certainty: 'certain' } : undefined };
}

function missingReason(reference: Reference, { file, model }: Source): string {
  const { name = '', isPartial: partial } = templateWanted(reference, file) ?? {};
  const folder = folderOf(name) || ownFolderOf(file);
  const beside = model.snapshot.filesDeclaring(`views:${folder}`).filter((each) => isPartial(each) === partial);
  const near = nearlyIdentical(
    baseNameOf(name),
    beside.map((each) => baseNameOf(viewNameOf(each) ?? '')),
  );
  const isBeside = beside.some((each) => baseNameOf(viewNameOf(each) ?? '') === baseNameOf(name));
  const remark = isBeside ? ' for every format and controller that renders it' : didYouMean(near);
  return `has no ${partial ? 'partial' : 'template'}${remark}`;
}

const rendersIn = (facts: RubyFacts | undefined) => facts?.references.filter(({ render }) => render) ?? [];

const localsIn = (graph: RubyModel['graph'], file: string) => JSON.stringify(rubyFactsIn(graph, file)?.locals);

/** The templates that are deleted or moved, or that take other locals now. */
const alteredTemplates = ({ comparison: { before, after, changes } }: Context) =>
  changes
    .flatMap(pathsOf)
    .filter((file) => viewNameOf(file) !== undefined && before.node(file))
    .filter((file) => !after.node(file) || localsIn(before, file) !== localsIn(after, file));

const keysOfRenders = (facts: RubyFacts | undefined) =>
  rendersIn(facts).map((each) => `${facts && memberAt(facts, each).name} ${each.name} ${JSON.stringify(each.render)}`);

/** The pages that a changed controller starts to render by their full name. Their bare partials must be found from it. */
const newlyRenderedPages = perObject(
  ({ comparison: { before, after, changes }, models }: Context): Map<string, string> => {
    const namesIn = (facts: RubyFacts | undefined) => rendersIn(facts).map(({ name }) => name);
    return new Map(
      changes
        .filter(({ file }) => viewFolderOf(file) !== undefined)
        .flatMap(({ file }) =>
          namesIn(rubyFactsIn(after, file))
            .filter((name) => name.includes('/') && !namesIn(rubyFactsIn(before, file)).includes(name))
            .flatMap((name) => models.after.snapshot.filesDeclaring(`view:${name}`))
            .flatMap((page) => (isPartial(page) ? [] : [[page, file] as const])),
        ),
    );
  },
);

export const templateCheck: RubyCheck<Reference> = {
  id: 'template',
  candidates(context) {
    const { graph, changes } = context.comparison;
    const altered = alteredTemplates(context);
    const moved = changes.flatMap(({ file, from }) => (from !== undefined && altered.includes(from) ? file : []));
    // A changed file may have begun to use one.
    const users =
      altered.length > 0 ? [...dependentsOf([...altered, ...moved], graph), ...changes.map(({ file }) => file)] : [];
    return [...users, ...newlyRenderedPages(context).keys()];
  },
  uses: ({ facts }) => rendersIn(facts),
  judge(reference, source, context) {
    const { fault } = lookUp(reference, source, source.after);
    const before = fault && lookUp(reference, source, source.before);
    if (!fault || !before?.files || before.fault) return undefined;
    const cause = [fault.misfit?.file ?? [], before.files].flat().map(context.changeOf).find(Boolean);
    const controller = newlyRenderedPages(context).get(source.file);
    if (!cause) {
      const reason = missingReason(reference, source);
      return controller === undefined
        ? undefined
        : { symbol: reference.name, reason, certainty: 'likely', cause: controller };
    }
    if (fault.misfit)
      return { symbol: fault.misfit.file, reason: fault.misfit.reason, certainty: 'certain', cause: cause.file };
    const hasOtherFormat = resolveTemplate(reference, source, source.after).status === 'found';
    const certainty = hasOtherFormat || reference.render?.isLoose ? 'likely' : 'certain';
    const reason = goneReason(cause.from === undefined ? undefined : cause.file);
    return { symbol: cause.from ?? cause.file, reason, certainty, cause: cause.file };
  },
  // A test may render a template that it makes itself.
  mayHaveUnresolved(file, { comparison: { before, after, isAudit } }) {
    const old = new Set(isAudit ? [] : keysOfRenders(rubyFactsIn(before, file)));
    const isOfApp = after.node(file)?.role !== 'test' && !isForAnotherProject(file);
    return isOfApp && keysOfRenders(rubyFactsIn(after, file)).some((key) => !old.has(key));
  },
  unresolved: (source) =>
    rendersIn(source.facts).flatMap((reference) => {
      const { fault } = lookUp(reference, source, source.model);
      if (!fault) return [];
      const { line, name } = reference;
      const { file: symbol = name, reason = missingReason(reference, source) } = fault.misfit ?? {};
      return { line, symbol, reason, key: `${name} ${fault.misfit?.reason}`, certainty: fault.certainty };
    }),
};
