import { pluralize, underscore } from 'inflection';
import { baseNameOf, folderOf, inFolder } from '../../../../graph/paths.js';
import type { Declarations, Snapshot } from '../../../../graph/snapshot.js';
import { HOLE } from '../../facts.js';
import { singularsOf } from '../../model/inflect.js';
import type { Lookup, Resolver } from './resolver.js';

/** `app/views/posts/_form.html.erb` is the view `posts/form`. */
export function viewNameOf(file: string): string | undefined {
  const path = /(?:^|\/)views\/(.*)/s.exec(file)?.[1];
  return path && inFolder(folderOf(path), baseNameOf(path).replace(/^_|\..*/gs, ''));
}

export function viewKeys(file: string): string[] {
  const name = viewNameOf(file);
  return name === undefined ? [] : [`view:${name}`, `views:${folderOf(name)}`, `view named:${baseNameOf(name)}`];
}

/** A template in a language that kaskd does not read is rendered all the same. */
export const viewDeclarations = (file: string): Declarations | undefined =>
  /(^|\/)app\/views\/(?!.*\/\.)/s.test(file) ? new Map(viewKeys(file).map((key) => [key, []])) : undefined;

/** The folder of views that a controller or mailer renders from: `admin/posts`, `user_mailer`. */
export function viewFolderOf(file: string): string | undefined {
  const [, controller, mailer] = /(?:^|\/)app\/(?:controllers\/(.*)_controller|mailers\/(.*))\.rb$/s.exec(file) ?? [];
  return controller ?? mailer;
}

const ownFolderOf = (file: string) => viewFolderOf(file) ?? folderOf(viewNameOf(file) ?? '');

export const isPartial = (view: string): boolean => baseNameOf(view).startsWith('_');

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
  // A bare name is sought in the folder of whichever controller is at work, and then in those of its parents.
  return [
    ...layouts,
    ...(name.includes('/')
      ? [`view:${view}`]
      : [`view:${own}/${view}`, `view:application/${view}`, `view named:${view}`]),
  ];
}

/** `"tabs/#{name}"` is any view of that folder. With less to go by than a folder, the tie is a guess. */
function reachComputed({ reference: { name, form }, site, snapshot, reach }: Lookup): void {
  const folder = folderOf(name.slice(0, name.indexOf(HOLE)));
  if (folder)
    reach(snapshot.filesDeclaring(`views:${folder}`), form === 'route' || form === 'guess' ? form : undefined);
  if (name.includes('/', name.indexOf(HOLE))) reach(snapshot.filesDeclaring(`view named:${baseNameOf(name)}`), 'guess');
  else if (form === 'layout' && !folder) reach(snapshot.filesDeclaring('views:layouts'), 'guess');
  else if (!folder) reach(snapshot.filesDeclaring(`views:${ownFolderOf(site.file)}`).filter(isPartial), 'guess');
}

export const resolveView: Resolver = (lookup) => {
  const { reference, site, snapshot, reach } = lookup;
  const { name, form } = reference;
  if (name.includes(HOLE)) return reachComputed(lookup);
  const key = keysFor(name, form, ownFolderOf(site.file), snapshot).find((each) => snapshot.isDeclared(each));
  if (key !== undefined) reach(snapshot.filesDeclaring(key));
};
