// The templates that Rails renders by convention, without a call to `render`.
import { underscore } from 'inflection';
import { folderOf } from '../../../graph/paths.js';
import type { Snapshot } from '../../../graph/snapshot.js';
import type { GraphNode } from '../../../graph/types.js';
import type { RubyFacts } from '../facts.js';
import { isPartial, viewFolderOf } from '../files.js';

/** The view folder of a controller or mailer, and that of any Devise class that it inherits from. */
function foldersOf({ file, name }: GraphNode, facts: RubyFacts | undefined): string[] {
  const superclasses = facts?.definitions.flatMap(({ superclass }) => superclass ?? []) ?? [];
  const isMailer = superclasses.some((each) => /Mailer(::Base)?$/.test(each));
  const own = viewFolderOf(file) ?? (isMailer ? underscore(name) : []);
  const ofDevise = superclasses.flatMap((each) => /^Devise::(\w+?)(Controller)?$/.exec(each)?.[1]?.toLowerCase() ?? []);
  return [own, ...ofDevise.map((folder) => `devise/${folder}`)].flat();
}

/** A component's templates, translations and assets are next to it, or in a folder with its name. */
function sidecarsOf(file: string, snapshot: Snapshot): string[] {
  if (!/(^|\/)app\/components\/.*\.rb$|_component\.rb$/s.test(file)) return [];
  const stem = file.slice(0, -'.rb'.length);
  const isSidecar = (each: string) => (each.startsWith(`${stem}.`) || folderOf(each) === stem) && !each.endsWith('.rb');
  return snapshot.under(folderOf(file)).filter(isSidecar);
}

export function implicitViews(node: GraphNode, facts: RubyFacts | undefined, snapshot: Snapshot): string[] {
  const templates = foldersOf(node, facts).flatMap((folder) => [
    ...snapshot.filesDeclaring(`views:${folder}`).filter((view) => !isPartial(view)),
    ...snapshot.filesDeclaring(`view:layouts/${folder}`),
  ]);
  return [...templates, ...sidecarsOf(node.file, snapshot)];
}
