import { extensionOf } from '../../graph/paths.js';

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

/** Where sidekiq-cron, sidekiq-scheduler, Solid Queue and their kin name jobs. */
const SCHEDULE = /(^|\/)config\/(.*\/)?\w*(schedul|sidekiq|recurring|cron)\w*\.ya?ml$/s;

export function rubyDialectOf(file: string): RubyDialect | undefined {
  return (
    BY_EXTENSION[extensionOf(file)] ?? (TEMPLATE.test(file) ? 'template' : SCHEDULE.test(file) ? 'schedule' : undefined)
  );
}
