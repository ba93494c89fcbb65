// The folders from which Nuxt, unplugin-auto-import and unplugin-vue-components import on a file's behalf.
import { below, folderOf, inFolder, joinPath } from '../../../graph/paths.js';
import type { Snapshot } from '../../../graph/snapshot.js';
import { asObject, asStrings } from '../../settings.js';
import { configsAt, isNuxtConfig, locate, valuesOf, type Config } from './configs.js';

export type AutoFolder =
  | { holds: 'exports'; path: string; side?: 'server' | 'app' }
  | { holds: 'components'; path: string; prefix: string; withFolders: boolean };

/** `composables/**` gives `composables`. The pattern is dropped, and every file below the folder counts. */
const withoutGlob = (glob: string) => glob.replace(/(^|\/)[^/]*[*{].*/, '');

/** Each of `'a'`, `['a']` and `[{ path: 'a' }]` gives `[{ path: 'a' }]`. */
const entriesOf = (value: unknown) =>
  [value].flat().flatMap((entry) => {
    const { path = entry, glob, prefix, pathPrefix } = asObject(entry);
    const written = asStrings(glob ?? path).filter((each) => !each.startsWith('!'));
    return written.map((each) => ({ path: withoutGlob(each), prefix: asStrings(prefix)[0] ?? '', pathPrefix }));
  });

/** Nuxt 4 keeps its sources in `app`, and Nuxt 3 at the root. */
function nuxtLayer(config: Config): AutoFolder[] {
  const { root } = config;
  const stated = valuesOf(config, 'srcDir').flatMap(asStrings);
  const sources = stated.length > 0 ? stated.flatMap((each) => locate(each, config)) : [inFolder(root, 'app'), root];
  const inSources = (path: string) =>
    /^(<|~~|@@)/.test(path)
      ? locate(path.replace(/^(~~|@@)/, '.'), config)
      : sources.map((folder) => joinPath(folder, path.replace(/^[~@]\//, '')));
  const dirsOf = (option: string) => valuesOf(config, option).flatMap((each) => entriesOf(asObject(each).dirs ?? each));
  const exported = ['composables', 'utils', 'stores', ...dirsOf('imports').map(({ path }) => path)].flatMap(inSources);
  const components = [...dirsOf('components'), ...entriesOf(['components/global', 'components/islands', 'components'])];
  return [
    ...exported.map((path): AutoFolder => ({ holds: 'exports', path, side: 'app' })),
    { holds: 'exports', path: inFolder(root, 'server/utils'), side: 'server' },
    { holds: 'exports', path: inFolder(root, 'shared/utils') },
    ...components.flatMap(({ path: written, prefix, pathPrefix }) =>
      inSources(written).map((path): AutoFolder => ({
        holds: 'components',
        path,
        prefix,
        withFolders: pathPrefix !== false,
      })),
    ),
  ];
}

/** An app and its layers share all their names. */
function nuxt(config: Config, snapshot: Snapshot): AutoFolder[] {
  const folder = inFolder(config.root, 'layers');
  const local = snapshot
    .under(folder)
    .filter((file) => isNuxtConfig(file) && below(folder, file).split('/').length === 2);
  const extended = valuesOf(config, 'extends').flatMap(asStrings);
  const layers = [...local.map(folderOf), ...extended.flatMap((path) => locate(path, config))];
  return [
    config,
    ...layers.flatMap((root) => configsAt(root, snapshot).filter(({ file }) => isNuxtConfig(file))),
  ].flatMap(nuxtLayer);
}

function unplugin(config: Config): AutoFolder[] {
  const pathsIn = (value: unknown) => entriesOf(value).flatMap(({ path }) => locate(path, config));
  return [
    ...valuesOf(config, 'unplugin-auto-import')
      .flatMap((options) => pathsIn(asObject(options).dirs))
      .map((path): AutoFolder => ({ holds: 'exports', path })),
    ...valuesOf(config, 'unplugin-vue-components').flatMap((options) => {
      const { globs, dirs = 'src/components', directoryAsNamespace } = asObject(options);
      const withFolders = directoryAsNamespace === true;
      return pathsIn(globs ?? dirs).map((path): AutoFolder => ({ holds: 'components', path, prefix: '', withFolders }));
    }),
  ];
}

export const autoFoldersAt = (root: string, snapshot: Snapshot): AutoFolder[] =>
  configsAt(root, snapshot).flatMap((config) => [
    ...(isNuxtConfig(config.file) ? nuxt(config, snapshot) : []),
    ...unplugin(config),
  ]);
