export const RUBY_DIALECTS = ['ruby', 'erb', 'haml', 'slim'] as const;
export type RubyDialect = (typeof RUBY_DIALECTS)[number];

export const BY_EXTENSION: Record<string, RubyDialect> = {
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
