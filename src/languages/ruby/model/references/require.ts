import { foldersAbove, inFolder, joinPath } from '../../../../graph/paths.js';
import { APP_ROOT, THIS_FILE } from '../../facts.js';
import { resolveConstant } from './constant.js';
import type { Resolver } from './resolver.js';

const LOAD_PATH = [
  'lib',
  'spec',
  'test',
  '',
  'app/models',
  'app/controllers',
  'app/services',
  'app/lib',
  'app/helpers',
];

/** `gems/a/lib/b/c.rb` can be required as `b/c` from anywhere. */
export function featureKey(file: string): string | undefined {
  const feature = /^(?:(?!(?:app|spec|test)\/)[^/]+\/)*?lib\/(.*)\.rb$/.exec(file)?.[1];
  return feature && `feature:${feature}`;
}

export const resolveRequire: Resolver = (lookup) => {
  const { reference, site, snapshot, reach, fail } = lookup;
  if (reference.form === 'constant') return resolveConstant(lookup);
  const { name } = reference;
  const firstOf = (paths: string[]) =>
    paths.flatMap((path) => (/\.(rb|rake|ru)$/.test(path) ? path : `${path}.rb`)).find((file) => snapshot.roleOf(file));

  if (name.startsWith(THIS_FILE)) {
    const file = firstOf([joinPath(site.file, name.slice(THIS_FILE.length))]);
    return file === undefined ? fail('no such file in the snapshot') : reach([file]);
  }
  const path = name.replace(APP_ROOT, '');
  const folders = foldersAbove(site.file).flatMap((folder) =>
    name === path ? LOAD_PATH.map((entry) => inFolder(folder, entry)) : folder,
  );
  // A test's own folder is not on the load path, and the app's code does not load its tests.
  const isLoadable = (folder: string) =>
    folder === '' || snapshot.roleOf(site.file) === 'test' || !/(^|\/)(spec|test)\/?$/.test(folder);
  const roots = folders.filter(
    (folder) => isLoadable(folder) && (name !== path || !folder.endsWith('/') || path.includes('/')),
  );
  const file = firstOf(roots.map((folder) => joinPath(folder, path)).filter((each) => `${each}.rb` !== site.file));
  reach(file === undefined ? snapshot.filesDeclaring(`feature:${name.replace(/\.rb$/, '')}`) : [file]);
};
