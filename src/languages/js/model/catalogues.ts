// What a translation key means in the JSON catalogues of the default language.
import { lazy, memoize } from '../../../graph/collections.js';
import { foldersAbove, inFolder } from '../../../graph/paths.js';
import { attempt } from '../../../runtime/errors.js';
import { found, missing, UNKNOWN, type Resolution } from '../../resolution.js';
import { asObject, type SettingsFacts } from '../../settings.js';
import type { TranslationSite } from '../names.js';
import type { Modules } from './modules.js';

export interface Catalogue {
  file: string;
  language: string;
  /** `cart` for `locales/en/cart.json`, and empty for `locales/en.json`. */
  namespace: string;
}

const FOLDER = /(?:^|\/)(?:locales?|i18n[\w-]*|intl|langs?|languages|translations?|messages|dictionaries)\//;
const LANGUAGE = /^(?!js$|ui$)[a-z]{2}([-_][A-Za-z]{2,4})?$/;
const PLURAL = /(_ordinal)?_(zero|one|two|few|many|other|plural|interval|\d+)$/;

/** `locales/en.json`, `locales/en/cart.json`, `locales/cart/en.json` or `locales/cart.en.json`, in any format. */
function catalogueAt(file: string): Catalogue | undefined {
  const folder = FOLDER.exec(file);
  if (!folder || !/\.(json5?|ya?ml|[jt]s|po)$/.test(file)) return undefined;
  const parts = file
    .slice(folder.index + folder[0].length)
    .split(/[/.]/)
    .slice(0, -1);
  const at = parts.findIndex((part) => LANGUAGE.test(part));
  if (at === -1) return undefined;
  const rest =
    at === parts.length - 1 ? parts.slice(0, at).filter((part) => !FOLDER.test(`${part}/`)) : parts.slice(at + 1);
  return { file, language: parts[at]!, namespace: rest.join('/') };
}

export const isJsonCatalogue = (file: string): boolean => file.endsWith('.json') && catalogueAt(file) !== undefined;

/** Every path in a catalogue, those of its groups too, with its text. `items_one` also gives `items`. */
function addKeys(value: unknown, prefix: string, keys: Map<string, unknown>): Map<string, unknown> {
  for (const [name, inner] of Object.entries(asObject(value))) {
    keys.set(prefix + name, inner).set(prefix + name.replace(PLURAL, ''), inner);
    if (prefix.length < 500) addKeys(inner, `${prefix}${name}.`, keys);
  }
  return keys;
}

export function createCatalogues({ graph, mentioning, factsOf }: Modules) {
  const packageOf = (file: string) => foldersAbove(file).find((folder) => graph.node(inFolder(folder, 'package.json')));
  const isSet = (options: string[]) => mentioning(options).some((file) => graph.node(file)?.role !== 'test');

  /** The default language's catalogues. It is the one that an option such as `fallbackLng` names, or else English. */
  const inDefaultLanguage = lazy(() => {
    const all = graph
      .files()
      .flatMap((file) => (/^(asset|source)$/.test(graph.nodeOf(file).role) ? (catalogueAt(file) ?? []) : []));
    if (!all.some(({ file }) => file.endsWith('.json'))) return [];
    const named = mentioning(['fallbackLng', 'fallbackLocale', 'defaultLocale']).flatMap((file) =>
      graph.node(file)?.role === 'test' ? [] : (factsOf(file)?.defaultLanguage ?? []),
    );
    const languages = new Set(all.map(({ language }) => language));
    const chosen = [named, ['en', 'en-US', 'en_US'], languages.size === 1 ? [...languages] : []].find((some) =>
      some.some((each) => languages.has(each)),
    );
    // i18next goes from `en-US` on to `en`.
    return all.filter(({ language }) =>
      chosen?.some((each) => each === language || each.split(/[-_]/)[0] === language),
    );
  });

  /** Undefined for a file that is not valid JSON. */
  const keysOf = memoize((file: string) => {
    const { text = '' } = (graph.facts(file) ?? {}) as SettingsFacts;
    return attempt(() => addKeys(JSON.parse(text), '', new Map()));
  });

  /** If most keys are their own text, a missing one still shows that text. */
  const hasTextsAsKeys = memoize((file: string) => {
    const keys = [...(keysOf(file) ?? [])];
    return keys.filter(([key, text]) => key === text).length > keys.length / 2;
  });

  function has({ file, namespace }: Catalogue, { key, namespaces, mayHavePrefix, mayHaveContext }: TranslationSite) {
    const keys = keysOf(file) ?? new Map<string, unknown>();
    // The files may be merged under their names, or one file may hold all namespaces.
    const group = `${namespace.replaceAll('/', '.')}.`;
    const full = [key, ...namespaces.map((each) => `${each}.${key}`), `translation.${key}`];
    const forms = [...full, ...full.flatMap((each) => (each.startsWith(group) ? each.slice(group.length) : []))];
    if (`${key}.` === group || forms.some((form) => keys.has(form))) return true;
    if (!mayHavePrefix && !mayHaveContext) return false;
    return [...keys.keys()].some(
      (each) => (mayHavePrefix && each.endsWith(`.${key}`)) || (mayHaveContext && each.startsWith(`${key}_`)),
    );
  }

  /** Those of a file's own package, or all if it has none. */
  const cataloguesFor = memoize((folder: string | undefined) => {
    const own = inDefaultLanguage().filter(({ file }) => file.endsWith('.json') && packageOf(file) === folder);
    if (own.length === 0) return inDefaultLanguage().filter(({ file }) => !/(^|\/)config\/locales\//.test(file));
    return inDefaultLanguage().filter(
      ({ file }) => packageOf(file) === folder && !/(^|\/)config\/locales\//.test(file),
    );
  });

  const fallsBack = lazy(() => isSet(['fallbackNS']));
  const mayGainKeys = lazy(() => isSet(['addResource', 'addResources', 'addResourceBundle', 'mergeLocaleMessage']));

  /** It is found in a catalogue. One in another format, which is not read, may have any key. */
  function resolveKey(use: TranslationSite, user: string): Resolution<string> {
    const all = cataloguesFor(packageOf(user));
    const named = all.filter(({ namespace }) => use.namespaces.includes(namespace));
    const searched = named.length === 0 || named.length < use.namespaces.length || fallsBack() ? all : named;
    const readable = searched.filter(({ file }) => file.endsWith('.json') && keysOf(file));
    const home = readable.find((each) => has(each, use));
    if (home) return found(home.file);
    const isUnknown = readable.length === 0 || readable.length < searched.length;
    if (isUnknown || readable.some(({ file }) => hasTextsAsKeys(file))) return UNKNOWN;
    return missing(use.mayHavePrefix || mayGainKeys() ? 'likely' : 'certain');
  }

  const jsonCatalogues = () => inDefaultLanguage().filter(({ file }) => file.endsWith('.json'));
  return {
    resolveKey,
    jsonCatalogues,
    translationKeysOf: (file: string): string[] => [...(keysOf(file)?.keys() ?? [])],
    /** Whether any package's catalogue has a key, in any namespace. */
    hasKeyAnywhere: (use: TranslationSite): boolean => jsonCatalogues().some((each) => has(each, use)),
  };
}
