import type { Snapshot } from '../../../../graph/snapshot.js';
import { holdsRoutes } from '../../files.js';
import { camelize, namespaceOf, qualify } from '../../names.js';
import { inModule } from '../../route-names.js';
import { prefixesOf } from '../routes.js';
import { filesOfFirst, type Resolver } from './resolver.js';

/** In the engine `Shop::Core`, `orders` is tried in `Shop::Core`, in `Shop`, and at the top level. */
export function controllerNames(path: string, engine: string | undefined): string[] {
  const names = [];
  for (let namespace = engine ?? ''; ; namespace = namespaceOf(namespace)) {
    names.push(qualify(namespace, camelize(`${path}_controller`)));
    if (namespace === '') return names;
  }
}

export const controllerFiles = (path: string, engine: string | undefined, snapshot: Snapshot): string[] =>
  filesOfFirst(controllerNames(path, engine), snapshot);

export const resolveRoute: Resolver = ({ reference, site, snapshot, reach, fail }) => {
  if (!holdsRoutes(site.file)) return;
  const prefixes = prefixesOf(site.file, snapshot);
  const files = (prefixes.length > 0 ? prefixes : [{ module: '', engine: undefined }]).flatMap(({ module, engine }) =>
    controllerFiles(inModule(module, reference.name).replace(/^\//, ''), reference.form ?? engine, snapshot),
  );
  if (files.length === 0) fail("the route's controller is not in the repository");
  reach(files);
};
