import type { Snapshot } from '../../../../graph/snapshot.js';
import { holdsRoutes } from '../../files.js';
import { camelize, namespaceOf, qualify } from '../../names.js';
import { filesOfFirst, type Resolver } from './resolver.js';

/** In the engine `Shop::Core`, `orders` is tried in `Shop::Core`, in `Shop`, and at the top level. */
export function controllerFiles(path: string, engine: string | undefined, snapshot: Snapshot): string[] {
  const names = [];
  for (let namespace = engine ?? ''; ; namespace = namespaceOf(namespace)) {
    names.push(qualify(namespace, camelize(`${path}_controller`)));
    if (namespace === '') return filesOfFirst(names, snapshot);
  }
}

export const resolveRoute: Resolver = ({ reference, site, snapshot, reach, fail }) => {
  if (!holdsRoutes(site.file)) return;
  const files = controllerFiles(reference.name, reference.form, snapshot);
  if (files.length === 0) fail("the route's controller is not in the repository");
  reach(files);
};
