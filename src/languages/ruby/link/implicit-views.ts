// What Rails renders without being told.
import { underscore } from 'inflection';
import { folderOf } from '../../../graph/paths.js';
import type { Snapshot } from '../../../graph/snapshot.js';
import type { GraphNode } from '../../../graph/types.js';
import type { RubyFacts } from '../facts.js';
import { isPartial, viewFolderOf } from '../files.js';

/** A controller's or mailer's own folder, wherever a mailer lies, and the folder of the Devise class that it replaces. */
function foldersOf({ file, name }: GraphNode, facts: RubyFacts | undefined): string[] {
  const superclasses = facts?.definitions.flatMap(({ superclass }) => superclass ?? []) ?? [];
  const isMailer = superclasses.some((each) => /Mailer(::Base)?$/.test(each));
  const own = viewFolderOf(file) ?? (isMailer ? underscore(name) : []);
  const ofDevise = superclasses.flatMap((each) => /^Devise::(\w+?)(Controller)?$/.exec(each)?.[1]?.toLowerCase() ?? []);
  return [own, ...ofDevise.map((folder) => `devise/${folder}`)].flat();
}

/** A component's templates, translations and assets lie beside it, or in a folder of its name. */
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
