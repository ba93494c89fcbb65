// The routes, jobs, mailers, tasks and GraphQL fields that marks reach.
import { groupBy, lazy } from '../../../graph/collections.js';
import type { EntryPoint } from '../../../graph/findings.js';
import { WHOLE_FILE, type MarkSet, type Seed } from '../../../graph/marks.js';
import type { Comparison } from '../../language.js';
import { REQUEST, WILDCARD } from '../facts.js';
import { viewFolderOf } from '../files.js';
import { isFilter } from '../idioms.js';
import { marksIn } from '../marks/marks.js';
import { modelOf } from '../model/classes.js';
import { controllerFiles } from '../model/references/route.js';
import { hasAction, routesIn } from '../model/routes.js';
import { filesAround, ownerName, type RubyFile } from '../model/source-files.js';
import { lastName } from '../names.js';
import { printedPath } from '../route-names.js';
import { marksEverywhere } from './whole-app.js';

/** Whether the marks on a class affect a method, either directly or through a filter that runs on that action. */
function affects(set: MarkSet, owner: string): (method: string) => boolean {
  const marks = marksIn(set).filter((mark) => mark.owner === owner && !mark.lastStep?.length);
  const runsOn = (filter: string, action: string) => {
    const listed = filter.slice(REQUEST.length).split(' ').filter(Boolean);
    return listed.includes(action) || listed.every((each) => each.startsWith('-') && each !== `-${action}`);
  };
  return (method) =>
    set.has(WHOLE_FILE) ||
    marks.some(({ kind, name }) => kind === 'body' || name === method || (isFilter(name) && runsOn(name, method)));
}

type IsOfApp = (file: string) => boolean;

function walkToEntryPoints(seeds: Seed[], comparison: Comparison, isOfApp: IsOfApp): EntryPoint[] {
  const { graph, after } = comparison;
  const read = filesAround(comparison);
  const marked = marksEverywhere(seeds, comparison, isOfApp);

  const snapshot = modelOf(after).snapshot;
  const routes = lazy(() => {
    const all = routesIn(snapshot).filter(hasAction);
    const byController = groupBy(all, ({ controller, engine }) => `${controller} ${engine}`);
    const pairs = [...byController.values()].flatMap((group) =>
      controllerFiles(group[0].controller, group[0].engine, snapshot).map((file) => ({ file, group })),
    );
    return groupBy(pairs, ({ file }) => file);
  });

  function routesOf(file: string, type: RubyFile, isMarked: (method: string) => boolean): string[] {
    const { defines, isOpen, inherited } = type.classNamed(type.main);
    // `resources` adds seven routes even if their actions do not exist. A controller from a gem may define any of them.
    const mayInherit =
      isOpen() &&
      inherited().length === 0 &&
      !type.facts.definitions.some(({ superclass }) => superclass?.startsWith('ActionController'));
    const exists = (action: string) =>
      defines(action) || mayInherit || snapshot.isDeclared(`view:${viewFolderOf(file)}/${action}`);
    const all = (routes().get(file) ?? []).flatMap(({ group }) => group);
    return all
      .filter(({ action }) => isMarked(action) && exists(action))
      .map(({ verb, path }) => `${verb} ${printedPath(path).replaceAll(WILDCARD, '*')}`);
  }

  function fieldsOf(file: string, type: RubyFile, set: MarkSet): EntryPoint[] {
    const entry = (home: string, field: string): EntryPoint => ({
      kind: 'graphql',
      name: `${graph.nodeOf(home).name}.${field}`,
      file: home,
    });
    const isMarked = (owner: number, method: string) => affects(set, ownerName(type.facts, owner))(method);
    const direct = (type.facts.fields ?? []).filter(
      ({ owner, resolver }) => !/^[:A-Z]/.test(resolver) && isMarked(owner, resolver),
    );
    const isResolver = type.classNamed(type.main).defines('resolve') && affects(set, type.main)('resolve');
    const full = `::${graph.nodeOf(file).name}`;
    const users = isResolver ? graph.dependents(file).filter(({ from }) => graph.nodeOf(from).role !== 'test') : [];
    const resolved = users.flatMap(({ from }) =>
      (read(from)?.facts.fields ?? [])
        .filter(({ resolver }) => full.endsWith(`::${resolver.replace(/^::/, '')}`))
        .map(({ name }) => entry(from, name)),
    );
    // A change to one field's type marks the whole class, so every field is listed only if the file itself changed.
    const isSeed = seeds.some((seed) => seed.file === file);
    return [
      ...direct
        .filter(({ resolver }) => isSeed || type.classNamed(type.main).defines(resolver))
        .map(({ name }) => entry(file, name)),
      ...resolved,
    ];
  }

  function entriesIn(file: string, set: MarkSet): EntryPoint[] {
    const type = after.node(file)?.language === 'ruby' ? read(file) : undefined;
    if (!type) return [];
    const { name } = after.nodeOf(file);
    const isMarked = affects(set, type.main);
    const { own: members, defines } = type.classNamed(type.main);
    const entries = (kind: EntryPoint['kind'], names: string[]) =>
      names.map((each): EntryPoint => ({ kind, name: each, file }));
    const superclass = lastName(
      type.facts.definitions.findLast((each) => each.superclass)?.superclass?.replace(/::Base$/, '') ?? '',
    );
    const isJob =
      (/(^|\/)app\/(jobs|workers|sidekiq)\//.test(file) || superclass.endsWith('Job')) && defines('perform');
    const mails = superclass.endsWith('Mailer')
      ? members.filter((each) => each.parameters && !each.private && !each.singleton)
      : [];
    const tasks = type.facts.members.filter((each) => each.macro?.startsWith('task ') && affects(set, '')(each.name));
    return [
      ...entries('route', file.endsWith('_controller.rb') ? routesOf(file, type, isMarked) : []),
      ...entries('job', isJob && isMarked('perform') ? [name] : []),
      ...entries(
        'mailer',
        mails.filter((each) => isMarked(each.name)).map((each) => `${name}#${each.name}`),
      ),
      ...entries(
        'task',
        tasks.map(({ macro = '' }) => macro.slice('task '.length)),
      ),
      ...(type.facts.fields || /(^|\/)graphql\//.test(file) ? fieldsOf(file, type, set) : []),
    ];
  }

  return [...marked].flatMap(([file, set]) => entriesIn(file, set));
}

export function entryPointsReached(seeds: Seed[], comparison: Comparison, isOfApp: IsOfApp): EntryPoint[] {
  const own = seeds.filter(({ file }) => comparison.graph.nodeOf(file).language !== 'js');
  return own.length > 0 ? walkToEntryPoints(own, comparison, isOfApp) : [];
}
