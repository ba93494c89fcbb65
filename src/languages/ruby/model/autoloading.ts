// The constant that Zeitwerk expects a file to define.
import { memoize, perObject } from '../../../graph/collections.js';
import { below, folderOf, foldersAbove, inFolder, joinPath } from '../../../graph/paths.js';
import { matcherFor } from '../../globs.js';
import { APP_ROOT, AUTOLOAD_KEY, THIS_FILE, WILDCARD, type AutoloadSetting } from '../facts.js';
import type { RubyModel } from './classes.js';
import { textOf } from './gems.js';

export interface Expectation {
  /** The folder from which the name is counted. */
  root: string;
  name: string;
  /** The app has an inflector of its own, so letter case is unknown. */
  isCaseUnknown: boolean;
  /** Some of the app's folders are set by code that cannot be read. */
  isUnsure: boolean;
}

const RAILS_VERSION = /^ {4}railties \((\d+)|["']rail(?:s|ties)["'], *["'][^"'\d]*(\d+)/m;

const loaderOf = perObject(({ graph, snapshot }: RubyModel) => {
  const settings = snapshot.declared<AutoloadSetting>(AUTOLOAD_KEY);
  const has = (kind: AutoloadSetting['kind']) => settings.some(({ value }) => value.kind === kind);
  const namesBy = (kind: 'acronym' | 'override') =>
    new Map(settings.flatMap(({ value }) => (value.kind === kind ? [[value.word, value.name] as const] : [])));
  const [acronyms, overrides] = [namesBy('acronym'), namesBy('override')];

  const pathsOf = (kind: 'root' | 'collapse' | 'ignore') =>
    settings.flatMap(({ file, value }) => {
      if (value.kind !== kind) return [];
      const app = /^(?:(.*?)\/)??(?:config|lib)\//s.exec(file)?.[1] ?? '';
      if (value.path.startsWith(THIS_FILE)) return joinPath(file, value.path.slice(THIS_FILE.length));
      return value.path === WILDCARD ? WILDCARD : joinPath(app, value.path.replace(APP_ROOT, ''));
    });
  const matcherOf = (paths: string[]) => (paths.length > 0 ? matcherFor(paths) : () => false);
  const [roots, collapsed, ignored] = [pathsOf('root'), pathsOf('collapse'), pathsOf('ignore')];

  const manifestsIn = (folder: string) => [
    inFolder(folder, 'Gemfile.lock'),
    inFolder(folder, 'Gemfile'),
    ...gemspecs.filter((file) => folderOf(file) === folder),
  ];
  const gemspecs = graph.files().filter((file) => file.endsWith('.gemspec'));
  const railsIn = memoize((folder: string) =>
    manifestsIn(folder)
      .map((file) => Number(RAILS_VERSION.exec(textOf(graph, file))?.slice(1).join('')))
      .find(Boolean),
  );
  return {
    isRoot: matcherOf(roots),
    isCollapsed: matcherOf(collapsed),
    isIgnored: matcherOf(ignored),
    isCaseUnknown: has('inflector'),
    isUnsure: [...roots, ...collapsed, ...ignored].includes(WILDCARD),
    /** Rails 6 also has the classic autoloader, which does not mind what a file defines. */
    usesZeitwerk(file: string) {
      const version = foldersAbove(file).map(railsIn).find(Boolean) ?? 0;
      return version > 6 || (version === 6 && !has('classic') && !has('old defaults'));
    },
    /** An app, an engine or a pack. */
    isApp: (folder: string) =>
      ['config/application.rb', 'package.yml'].some((file) => graph.node(inFolder(folder, file))) ||
      snapshot.under(inFolder(folder, 'lib')).some((file) => file.endsWith('/engine.rb')),
    camelize: (segment: string) =>
      overrides.get(segment) ??
      segment
        .split('_')
        .map((word) => acronyms.get(word) ?? word.charAt(0).toUpperCase() + word.slice(1))
        .join(''),
  };
});

/** Each folder in app/ is a root, and so is its `concerns`. The group is the app's own folder. */
const DEFAULT_ROOT = /^(?:(.*)\/)?app\/(?!(?:assets|javascript|views)(?:\/|$))[^/]+(?:\/concerns)?$/s;

/** Undefined for a file that Zeitwerk does not manage. */
export function expectationFor(file: string, model: RubyModel): Expectation | undefined {
  if (!/\/[a-z]\w*\.rb$/.test(file)) return undefined;
  const loader = loaderOf(model);
  const folders = foldersAbove(file).toSorted((a, b) => b.length - a.length);
  const isDefaultRoot = (folder: string) => {
    const match = DEFAULT_ROOT.exec(folder);
    return match !== null && loader.isApp(match[1] ?? '');
  };
  const root = folders.find((folder) => folder !== '' && (loader.isRoot(folder) || isDefaultRoot(folder)));
  if (root === undefined || [file, ...folders].some((path) => path !== '' && loader.isIgnored(path))) return undefined;
  if (!loader.usesZeitwerk(file)) return undefined;

  const segments = below(root, file).slice(0, -'.rb'.length).split('/');
  const isCollapsed = (at: number) =>
    at < segments.length - 1 && loader.isCollapsed(inFolder(root, segments.slice(0, at + 1).join('/')));
  const name = segments.flatMap((segment, at) => (isCollapsed(at) ? [] : loader.camelize(segment))).join('::');
  return { root, name, isCaseUnknown: loader.isCaseUnknown, isUnsure: loader.isUnsure };
}
