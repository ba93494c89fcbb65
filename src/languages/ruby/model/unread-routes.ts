// The URL helpers that kaskd cannot list: those of gems, and of routes that it cannot read.
import { perObject } from '../../../graph/collections.js';
import { foldersAbove, inFolder } from '../../../graph/paths.js';
import { drawnKey, rubyFactsIn, WILDCARD } from '../facts.js';
import { holdsRoutes, isForAnotherProject } from '../files.js';
import { fold } from '../names.js';
import type { RubyModel } from './classes.js';
import { gemsAround, wordsOfGem } from './gems.js';
import { mountsIn, routesIn, UNREAD_ROUTES } from './routes.js';

/** Whether a file has a syntax error, or draws a file in which no routes were found. */
function isUnreadable(file: string, { graph }: RubyModel): boolean {
  const drawn = (rubyFactsIn(graph, file)?.declarations ?? []).filter(([key]) => key.startsWith(drawnKey('')));
  const isRead = ([key]: [string, unknown]) => {
    const path = file.replace(/(?<=(^|\/)config\/)(?!.*\/config\/).*$/s, `routes/${key.slice(drawnKey('').length)}.rb`);
    const facts = rubyFactsIn(graph, path);
    return !!facts && (!!facts.routes || facts.declarations.length > 0 || facts.members[0]?.namesOnSelf.length === 0);
  };
  return !!graph.nodeOf(file).problem || !drawn.every(isRead);
}

/** What the helpers of the routes that cannot be read may be called, with WILDCARD: a pattern for each statement. */
export const unreadNamesIn = perObject((model: RubyModel): string[] => {
  const { graph, snapshot } = model;
  const files = graph.files().filter((file) => holdsRoutes(file) && !isForAnotherProject(file));
  const elsewhere = snapshot.declared<string>(UNREAD_ROUTES).filter(({ file }) => !holdsRoutes(file));
  return [
    ...files.flatMap((file) => (isUnreadable(file, model) ? WILDCARD : (rubyFactsIn(graph, file)?.unreadRoutes ?? []))),
    ...elsewhere.map(({ value }) => value),
  ];
});

export const fitsUnread = (pattern: string, name: string): boolean =>
  new RegExp(`^${pattern.replace(/\W+/g, '.*')}$`).test(name);

/** Gems that draw routes or define such helpers under any name, with no line in the routes file. */
const GEMS_WITH_ROUTES =
  /^(clearance|high_voltage|inherited_resources|(spree|solidus|refinerycms|decidim|alchemy_cms|blacklight|hyrax|bullet_train|route_translator|rodauth)([-_].*)?)$/;
/** The helpers of Rails' own engines, and those that Devise has for any resource. */
const OF_LIBRARIES =
  /^(\w+_)?rails_|^turbo_|^(new_|edit_|destroy_|cancel_|accept_)?(session|registration|password|confirmation|unlock|invitation|omniauth_\w+)$/;

/** Whether code that kaskd cannot read may give a file the helper of the route `name`. */
export function mayBeDrawnElsewhere(name: string, file: string, model: RubyModel): boolean {
  const { graph, snapshot } = model;
  const routes = routesIn(snapshot);
  const { names: gems } = gemsAround(file, graph);
  const home = foldersAbove(file)
    .map((folder) => inFolder(folder, 'config/routes.rb'))
    .filter((each) => graph.node(each));
  // An engine that no app of the repository holds gets routes from the apps that mount it.
  const isInApp = home.some((each) => !routes.some((route) => route.file === each && route.engine !== undefined));
  // The app's copy of a mounted gem's view uses that gem's routes.
  const folders = file.split('/').slice(0, -1).map(fold);
  const isOfMountedGem = mountsIn(snapshot).some(({ value: { app } }) => {
    const isOwn = routes.some(({ engine }) => `${engine}::Engine` === app);
    return !isOwn && folders.includes(fold(app.replace(/::.*/, '')));
  });
  return (
    !isInApp ||
    isOfMountedGem ||
    (OF_LIBRARIES.test(name) && (/rails_|turbo_/.test(name) || gems.length === 0 || gems.includes('devise'))) ||
    gems.some((gem) => GEMS_WITH_ROUTES.test(gem) || name.startsWith(`${wordsOfGem(gem)[0]}_`)) ||
    routes.some(({ isDrawn, names }) => isDrawn && names.some((each) => name.endsWith(each.replace(/.*_/, '')))) ||
    unreadNamesIn(model).some((pattern) => fitsUnread(pattern, name))
  );
}
