// The paths and translation keys that a source seems to have. It may take a comment for code: the result only decides
// which files are worth parsing for their call sites.
import type { JsDialect } from '../../files.js';

export const MAY_NAME_FILES =
  /\b(read(File|TextFile|dir|J[Ss][Oo][Nn])(Sync)?|createReadStream|copyFile(Sync)?|sendFile|fork|Worker)\(|\b(entryPoints|entry|entries|input|template)\s*:\s*(['"`[{]|[\w.]*(resolve|join|Path)\()/;

const FILE_NAME =
  /['"`]((?:[\w@~.${}/-]*\/)?[\w@.-]+\.\w{1,10}|\.{1,2}\/[\w@./-]+)['"`]|(?:dirname|cwd\(\)),[^()\n]*?['"]([\w./-]+)['"]\)/g;
const URL = /\burl\(\s*['"]?(?!data:)([^'"()\n]{1,300})/g;

const KEY = String.raw`\s*(['"\x60])([^'"\x60\s$]{1,200})\1`;
const KEY_IN_CALL = new RegExp(
  String.raw`(?:(?<![\w$])(?:\$?tc?|\$_|t[A-Z]\w*|translate\w*|instant)(?:\.(?:rich|markup|raw))?\((?:[^()'"\n]{1,80}\?)?|\b(?:i18nKey|keypath)=\{?)${KEY}(?:\s*:\s*['"]([\w.:-]+))?`,
  'g',
);
const MESSAGE_ID = new RegExp(String.raw`\bid[=:]${KEY}`, 'g');

const unique = (all: string[]) => (all.length > 0 ? [...new Set(all)] : undefined);

export function apparentPaths(source: string, dialect: JsDialect): string[] | undefined {
  const hasStyles = dialect === 'style' || dialect === 'component' || dialect === 'astro';
  const matches = [
    ...(hasStyles ? source.matchAll(URL) : []),
    ...(dialect !== 'style' && MAY_NAME_FILES.test(source) ? source.matchAll(FILE_NAME) : []),
  ];
  return unique(matches.map((match) => (match[1] ?? match[2]!).trim()));
}

export function apparentKeys(source: string): string[] | undefined {
  const hasIds = /formatMessage\(|<FormattedMessage/.test(source);
  const matches = [...source.matchAll(KEY_IN_CALL), ...(hasIds ? source.matchAll(MESSAGE_ID) : [])];
  return unique(matches.flatMap((match) => match.slice(2).filter(Boolean)));
}

export const defaultLanguageIn = (source: string): string | undefined =>
  /\b(?:fallbackLng|fallbackLocale|defaultLocale)\s*[:=]\s*\[?['"]([\w-]+)/.exec(source)?.[1];
