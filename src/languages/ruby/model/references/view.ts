import { pluralize, underscore } from 'inflection';
import { baseNameOf, folderOf, inFolder } from '../../../../graph/paths.js';
import type { Declarations, Snapshot } from '../../../../graph/snapshot.js';
import { WILDCARD } from '../../facts.js';
import { isPartial, ownFolderOf, viewNameOf } from '../../files.js';
import { singularsOf } from '../inflect.js';
import type { Lookup, Resolver } from './resolver.js';

export function viewKeys(file: string): string[] {
  const name = viewNameOf(file);
  return name === undefined ? [] : [`view:${name}`, `views:${folderOf(name)}`, `view named:${baseNameOf(name)}`];
}

/** A template is declared even if kaskd does not read its language, since Ruby code may still render it. */
export const viewDeclarations = (file: string): Declarations | undefined =>
  /(^|\/)app\/views\/(?!.*\/\.)/s.test(file) ? new Map(viewKeys(file).map((key) => [key, []])) : undefined;

/** `render @books` in `admin/shops` may render `admin/books/book`, and `render form` the folder's own `form`. */
function keysOfRecords(names: string[], own: string, snapshot: Snapshot): string[] {
  return names.flatMap((written) => {
    const path = /[A-Z]/.test(written) ? underscore(written) : written;
    const records = [...singularsOf(path, snapshot), ...singularsOf(path.replace(/^\w+_(?=\w+$)/, ''), snapshot)];
    const partials = records.map((record) => `${pluralize(record)}/${baseNameOf(record)}`);
    const forms = /^(f|form|builder)$/.test(written) ? [`${own}/form`] : [];
    return [...partials.flatMap((partial) => [inFolder(folderOf(own), partial), partial]), ...forms].map(
      (view) => `view:${view}`,
    );
  });
}

function keysFor(name: string, form: string | undefined, own: string, snapshot: Snapshot): string[] {
  if (form === 'records') return keysOfRecords(name.split(' '), own, snapshot);
  const view = viewNameOf(`views/${name.replace(/^\//, '')}`) ?? '';
  const layouts = form === 'layout' ? [`view:layouts/${view}`] : [];
  // Rails looks for a bare name in the current controller's folder, and then in its parents' folders.
  return [
    ...layouts,
    ...(name.includes('/')
      ? [`view:${view}`]
      : [`view:${own}/${view}`, `view:application/${view}`, `view named:${view}`]),
  ];
}

/** `"tabs/#{name}"` may be any view in that folder. If the folder is computed too, the edge is a guess. */
function reachComputed({ reference: { name, form }, site, snapshot, reach }: Lookup): void {
  const folder = folderOf(name.slice(0, name.indexOf(WILDCARD)));
  if (folder)
    reach(snapshot.filesDeclaring(`views:${folder}`), form === 'route' || form === 'guess' ? form : undefined);
  if (name.includes('/', name.indexOf(WILDCARD)))
    reach(snapshot.filesDeclaring(`view named:${baseNameOf(name)}`), 'guess');
  else if (form === 'layout' && !folder) reach(snapshot.filesDeclaring('views:layouts'), 'guess');
  else if (!folder) reach(snapshot.filesDeclaring(`views:${ownFolderOf(site.file)}`).filter(isPartial), 'guess');
}

export const resolveView: Resolver = (lookup) => {
  const { reference, site, snapshot, reach } = lookup;
  const { name, form } = reference;
  if (name.includes(WILDCARD)) return reachComputed(lookup);
  const key = keysFor(name, form, ownFolderOf(site.file), snapshot).find((each) => snapshot.isDeclared(each));
  if (key !== undefined) reach(snapshot.filesDeclaring(key));
};
