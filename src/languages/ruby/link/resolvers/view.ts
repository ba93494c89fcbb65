import { pluralize } from 'inflection';
import { baseNameOf, folderOf, inFolder } from '../../../../graph/paths.js';
import type { Snapshot } from '../../../../graph/snapshot.js';
import { HOLE } from '../../facts.js';
import { singularsOf } from '../inflect.js';
import type { Resolver } from './resolver.js';

/** `app/views/posts/_form.html.erb` is the view `posts/form`. */
export function viewNameOf(file: string): string | undefined {
  const path = /(?:^|\/)views\/(.*)/s.exec(file)?.[1];
  return path && inFolder(folderOf(path), baseNameOf(path).replace(/^_|\..*/gs, ''));
}

export function viewKeys(file: string): string[] {
  const name = viewNameOf(file);
  return name === undefined ? [] : [`view:${name}`, `views:${folderOf(name)}`, `view named:${baseNameOf(name)}`];
}

/** The folder of views that a controller or mailer renders from: `admin/posts`, `user_mailer`. */
function viewFolderOf(file: string): string | undefined {
  const [, controller, mailer] = /(?:^|\/)app\/(?:controllers\/(.*)_controller|mailers\/(.*))\.rb$/s.exec(file) ?? [];
  return controller ?? mailer;
}

/** What Rails renders without being told: the actions' templates, the layout, and a component's template beside it. */
export function implicitViews(file: string, snapshot: Snapshot): string[] {
  const folder = viewFolderOf(file);
  if (folder !== undefined) {
    const templates = snapshot.providers(`views:${folder}`).filter((view) => !baseNameOf(view).startsWith('_'));
    return [...templates, ...snapshot.providers(`view:layouts/${folder}`)];
  }
  if (!/(^|\/)app\/components\/.*\.rb$/.test(file)) return [];
  const stem = file.slice(0, -'.rb'.length);
  const sidecars = [stem, `${stem}/${baseNameOf(stem)}`].flatMap((path) =>
    ['erb', 'haml', 'slim'].map((kind) => `${path}.html.${kind}`),
  );
  return sidecars.filter((sidecar) => snapshot.roleOf(sidecar));
}

function keysFor(name: string, form: string | undefined, file: string, snapshot: Snapshot): string[] {
  if (form === 'records') return singularsOf(name, snapshot).map((record) => `view:${pluralize(record)}/${record}`);
  if (name.includes(HOLE)) {
    const folder = folderOf(name.slice(0, name.indexOf(HOLE)));
    return folder ? [`views:${folder}`] : [];
  }
  const view = viewNameOf(`views/${name.replace(/^\//, '')}`) ?? '';
  const own = viewFolderOf(file) ?? folderOf(viewNameOf(file) ?? '');
  const layouts = form === 'layout' ? [`view:layouts/${view}`] : [];
  // A bare name is sought in the folder of whichever controller is at work, and then in those of its parents.
  return [
    ...layouts,
    ...(name.includes('/')
      ? [`view:${view}`]
      : [`view:${own}/${view}`, `view:application/${view}`, `view named:${view}`]),
  ];
}

export const resolveView: Resolver = ({ reference: { name, form }, site, snapshot, reach }) => {
  const key = keysFor(name, form, site.file, snapshot).find((each) => snapshot.isOffered(each));
  if (key !== undefined) reach(snapshot.providers(key));
};
