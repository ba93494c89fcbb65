// Which files a `render`, a `layout` or a `mail` leads to, as Rails looks them up: by the folders of the controller
// that runs it, and by whether it asks for a partial.
import { underscore } from 'inflection';
import { ANCESTRY } from '../../../graph/marks.js';
import { baseNameOf, folderOf } from '../../../graph/paths.js';
import { walkDependents } from '../../../graph/walk.js';
import { found, missing, UNKNOWN, type Resolution } from '../../resolution.js';
import { memberAt, rubyFactsIn, WILDCARD, type Reference, type SourceFile } from '../facts.js';
import { isPartial, isTemplate, isViewHelper, ownFolderOf, viewFolderOf, viewNameOf } from '../files.js';
import { camelize } from '../names.js';
import type { RubyModel } from './classes.js';
import { classAt, gemSuperclassOf, isModule } from './constants.js';
import { gemsAround, isNamespaceOfGem } from './gems.js';
import { callsOnSelf } from './members.js';

/** A template's name, as `viewNameOf` gives it, and whether its file starts with an underscore. */
interface Wanted {
  name: string;
  isPartial: boolean;
}

const isInView = (file: string) => isTemplate(file) || isViewHelper(file) || /(^|\/)app\/components\//.test(file);

/** Undefined for a computed name, and for a `render` that may not be Rails'. */
export function templateWanted({ name, form, render }: Reference, file: string): Wanted | undefined {
  if (!render || name.includes(WILDCARD) || name === '') return undefined;
  if (render.needsRails && !isInView(file) && viewFolderOf(file) === undefined) return undefined;
  // A Phlex component renders a string as text.
  if (render.needsRails && /(^|\/)app\/(components|views)\/.*\.rb$/.test(file) && !name.includes('/')) return undefined;
  const view = viewNameOf(`views/${name.replace(/^\//, '')}`) ?? '';
  const isOnView = render.needsRails && isInView(file);
  if (form === 'layout' && !(isOnView && !render.kind))
    return { name: /\blayouts\//.test(view) ? view : `layouts/${view}`, isPartial: false };
  // A partial's file can also be rendered as a template, under its own name.
  return { name: view, isPartial: isPartial(name) || (render.kind ? render.kind === 'partial' : !!isOnView) };
}

const RAILS_BASE = /^(ActionController::(Base|API)|ActionMailer::Base)$/;
const OWN_LOOKUP = /^(_prefixes|local_prefixes|controller_path|mailer_name|mail|render)$/;

/** The folders in which a controller or mailer looks for a bare name. Undefined if a gem or its own code decides them. */
function foldersOf(name: string, { classNamed, snapshot }: RubyModel): string[] | undefined {
  const { ancestors, parts } = classNamed(name);
  const base = ancestors.map((each) => gemSuperclassOf(each, snapshot)).find(Boolean);
  const isCustom = parts().some(({ members }) =>
    members.some(
      (each) => OWN_LOOKUP.test(each.name) || (each.kind === 'body' && each.passes?.includes('template_path:')),
    ),
  );
  if (isCustom || (base !== undefined && !RAILS_BASE.test(base) && !/^Application(Controller|Mailer)$/.test(base)))
    return undefined;
  const classes = [
    ...ancestors.filter((each) => !isModule(each, snapshot)),
    ...(base?.startsWith('App') ? [base] : []),
  ];
  return classes.map((each) => underscore(each.replace(/Controller$/, '')));
}

const isRenderer = (file: string) => viewFolderOf(file) !== undefined && !file.includes('/concerns/');

/** The controllers and mailers that may run a line: its own class and those below it, or those that render its view. */
function renderersOf(reference: Reference, source: SourceFile, { graph, snapshot, classNamed }: RubyModel): string[] {
  const { file, facts } = source;
  if (!isInView(file)) {
    const own = classAt(source, memberAt(facts, reference).owner, snapshot);
    return own === undefined ? [] : [own, ...classNamed(own).descendants()].filter((each) => !isModule(each, snapshot));
  }
  const files = walkDependents(
    graph,
    [file],
    ({ kind, from }) => graph.nodeOf(from).role !== 'test' && (kind === 'view' || ANCESTRY.has(kind)),
  );
  return [...files.keys()].filter(isRenderer).map((each) => graph.nodeOf(each).name);
}

/** The controllers that render a page by its full name. Each brings its own folders for the page's bare names. */
function controllersNaming(page: string, { graph }: RubyModel): string[] {
  const namesIt = (file: string) =>
    rubyFactsIn(graph, file)?.references.some(({ name, render }) => render && name === viewNameOf(page));
  const users = isTemplate(page) && !isPartial(page) ? graph.dependents(page).map(({ from }) => from) : [];
  return users.filter((file) => isRenderer(file) && namesIt(file)).map((file) => graph.nodeOf(file).name);
}

function isOfGem(view: string, file: string, { graph }: RubyModel): boolean {
  const namespace = camelize(view.replace(/^layouts\/|\/.*/gs, ''));
  const { names, own } = gemsAround(file, graph);
  const isOwn = own.some((gem) => isNamespaceOfGem(namespace, gem));
  return (
    /^(Rails|ActionText|ActiveStorage)$/.test(namespace) ||
    (!isOwn && names.some((gem) => isNamespaceOfGem(namespace, gem)))
  );
}

/** With more view paths, such as a theme's, a template may lie below any folder. */
function isInOtherViewPath({ name, isPartial: partial }: Wanted, { graph, mentioning }: RubyModel): boolean {
  if (
    !['prepend_view_path', 'append_view_path', 'view_paths', 'view_paths=', 'paths'].some(
      (each) => mentioning(each).length > 0,
    )
  )
    return false;
  const start = `/${folderOf(name) && `${folderOf(name)}/`}${partial ? '_' : ''}${baseNameOf(name)}.`;
  const isStandard = (file: string) =>
    viewNameOf(file) !== undefined && folderOf(name) === '' && file.includes('app/views/');
  return graph
    .files()
    .some((file) => file.includes(start) && /\.\w+\.\w+$|\.(erb|haml|slim)$/.test(file) && !isStandard(file));
}

/** A mailer's action is the outermost method, so only one that no other calls is sure to name its template. */
function isOwnAction(reference: Reference, { facts }: SourceFile): boolean {
  const member = memberAt(facts, reference);
  if (reference.name !== member.name && !reference.name.endsWith(`/${member.name}`)) return true;
  return (
    !member.private &&
    !member.protected &&
    !facts.members.some((each) => each !== member && each.kind === 'method' && callsOnSelf(each, member.name))
  );
}

interface Lookup {
  reference: Reference;
  source: SourceFile;
  model: RubyModel;
  wanted: Wanted;
}

const filesOf = (key: string, { model, wanted }: Lookup) =>
  model.snapshot.filesDeclaring(key).filter((file) => isPartial(file) === wanted.isPartial);

const existsElsewhere = (lookup: Lookup) => filesOf(`view named:${baseNameOf(lookup.wanted.name)}`, lookup).length > 0;

/** For a template that the project's usual view folders lack. `path` is where it was sought. */
function absent(path: string, isCertain: boolean, { reference, source, model, wanted }: Lookup): Resolution<string[]> {
  if (isOfGem(path, source.file, model) || isInOtherViewPath(wanted, model)) return UNKNOWN;
  return missing(isCertain && !reference.render?.isLoose ? 'certain' : 'likely');
}

function resolveFullName(lookup: Lookup): Resolution<string[]> {
  const { name } = lookup.wanted;
  const files = filesOf(`view:${name}`, lookup);
  if (files.length > 0) return found(files);
  // An engine from a gem may have a folder that the project lacks.
  return absent(name, lookup.model.snapshot.isDeclared(`views:${folderOf(name)}`) || existsElsewhere(lookup), lookup);
}

function resolveBareName(lookup: Lookup): Resolution<string[]> {
  const { reference, source, model, wanted } = lookup;
  const { file } = source;
  const isMail = reference.form === 'mail';
  const filesIn = (folders: string[]) =>
    folders.map((folder) => filesOf(`view:${folder}/${wanted.name}`, lookup)).find((files) => files.length > 0);
  const own = ownFolderOf(file);
  const beside = filesIn([own]);
  if (beside) {
    // A controller's own partial of that name is an override. One that it merely inherits is most likely another thing.
    const lacksIt = (folders?: string[]) => !!folders && !folders.includes(own) && !filesIn(folders.slice(0, 1));
    return controllersNaming(file, model).some((name) => lacksIt(foldersOf(name, model)))
      ? missing('likely')
      : found(beside);
  }

  const folders = renderersOf(reference, source, model).map((name) =>
    foldersOf(name, model)?.slice(0, isMail ? 1 : undefined),
  );
  const inherited = filesIn([...folders.flatMap((each) => each ?? []), ...(isMail ? [] : ['application'])]);
  if (inherited) return found(inherited);
  if (folders.includes(undefined)) return UNKNOWN;
  // The graph may not show every controller that renders a partial, a layout or a helper.
  const isShared = isInView(file) && (isPartial(file) || !isTemplate(file) || own.startsWith('layouts'));
  return (folders.length === 0 || isShared) && existsElsewhere(lookup) ? UNKNOWN : absent(own, true, lookup);
}

export function resolveTemplate(reference: Reference, source: SourceFile, model: RubyModel): Resolution<string[]> {
  const wanted = templateWanted(reference, source.file);
  if (!wanted || (reference.form === 'mail' && !isOwnAction(reference, source))) return UNKNOWN;
  return (wanted.name.includes('/') ? resolveFullName : resolveBareName)({ reference, source, model, wanted });
}
