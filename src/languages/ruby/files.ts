// What a file's path says about it: how it is parsed, and what part it plays in a Rails app.
import { baseNameOf, extensionOf, folderOf, inFolder } from '../../graph/paths.js';

export const RUBY_DIALECTS = ['ruby', 'erb', 'haml', 'slim', 'template', 'schedule'] as const;
export type RubyDialect = (typeof RUBY_DIALECTS)[number];

const BY_EXTENSION: Record<string, RubyDialect> = {
  '.rb': 'ruby',
  '.rake': 'ruby',
  '.ru': 'ruby',
  '.jbuilder': 'ruby',
  '.builder': 'ruby',
  '.rabl': 'ruby',
  '.ruby': 'ruby',
  '.erb': 'erb',
  '.haml': 'haml',
  '.slim': 'slim',
};

/** `show.xlsx.axlsx`. Many handlers take plain Ruby. */
const TEMPLATE =
  /(^|\/)app\/views\/.*\/[^./]+\.(\w+\.)+(?!([cm]?[jt]sx?|vue|svelte|s?css|md|json|ya?ml|liquid|mjml|html|orig|bak)$)\w+$/s;

/** Where sidekiq-cron, sidekiq-scheduler, Solid Queue and similar gems name jobs. */
const SCHEDULE = /(^|\/)config\/(.*\/)?[\w-]*(schedul|sidekiq|recurring|cron)[\w-]*\.ya?ml$/s;

export function rubyDialectOf(file: string): RubyDialect | undefined {
  return (
    BY_EXTENSION[extensionOf(file)] ?? (TEMPLATE.test(file) ? 'template' : SCHEDULE.test(file) ? 'schedule' : undefined)
  );
}

/** The framework makes the objects of these classes, and other code rarely holds one. */
export const isMadeByFramework = (file: string): boolean =>
  /(^|\/)app\/(controllers|helpers|graphql|serializers|mailers|jobs|workers)\//.test(file);

export const isViewHelper = (file: string): boolean => /(^|\/)app\/helpers\//.test(file);

export const isInModels = (file: string): boolean => /(^|\/)app\/models\//.test(file);

export const holdsRoutes = (file: string): boolean => /(^|\/)config\/(.*\/)?(\w+_)?routes(\.rb$|\/)/.test(file);

const LOCALE_FILE = /(?<=^|\/)(locales?|translations|i18n|lang)[^/]*\/.*\.(ya?ml|rb)$/s;

/** `locales/de/views.yml` for `config/locales/de/views.yml`. Undefined for a file that holds no translations. */
export const localePathOf = (file: string): string | undefined => LOCALE_FILE.exec(file)?.[0];

/** `app/views/posts/_form.html.erb` is the view `posts/form`. */
export function viewNameOf(file: string): string | undefined {
  const path = /(?:^|\/)views\/(.*)/s.exec(file)?.[1];
  return path && inFolder(folderOf(path), baseNameOf(path).replace(/^_|\..*/gs, ''));
}

/** The folder of views that a controller or mailer renders from: `admin/posts`, `user_mailer`. */
export function viewFolderOf(file: string): string | undefined {
  const [, controller, mailer] = /(?:^|\/)app\/(?:controllers\/(.*)_controller|mailers\/(.*))\.rb$/s.exec(file) ?? [];
  return controller ?? mailer;
}

/** The folder of views that a controller or mailer renders from, or that a view lies in. */
export const ownFolderOf = (file: string): string => viewFolderOf(file) ?? folderOf(viewNameOf(file) ?? '');

export const isPartial = (view: string): boolean => baseNameOf(view).startsWith('_');

export const isTemplate = (file: string): boolean => /(^|\/)views\/|\.(erb|haml|slim)$/.test(file);

/** A generator's template, or a test's sample. Its names are those of the project that it is copied into. */
export const isForAnotherProject = (file: string): boolean =>
  /(^|\/)(lib\/templates|generators\/(.*\/)?templates|fixtures)\//.test(file);
