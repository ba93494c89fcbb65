// Which files name others by path, and the paths in each.
import { baseNameOf } from '../../../../graph/paths.js';
import { isManifest, isPage } from '../../files.js';
import type { Side } from '../new-imports.js';
import { textOf } from '../manifests.js';
import { filesAtSite } from './code.js';
import { filesInManifest } from './manifest.js';
import type { NamedFile } from './named-file.js';
import { filesInPage } from './page.js';

export function namedFilesIn(file: string, { model }: Side): NamedFile[] {
  if (!isManifest(file) && !isPage(file))
    return (model.sitesOf(file).paths ?? []).flatMap((site) => filesAtSite(site, file));
  // One among the tests is a fixture.
  const text = model.graph.node(file)?.role === 'asset' ? textOf(file, model.graph) : undefined;
  if (text === undefined) return [];
  return baseNameOf(file) === 'package.json' ? filesInManifest(text) : filesInPage(text, file);
}
