// The locale files of a Rails project, and the texts that they have in its default locale.
import { lazy, memoize, perObject } from '../../../graph/collections.js';
import type { Snapshot } from '../../../graph/snapshot.js';
import { yaml } from '../../../runtime/on-demand.js';
import { asObject, type Json } from '../../settings.js';
import { DEFAULT_LOCALE } from '../facts.js';
import { localePathOf } from '../files.js';
import type { RubyModel } from './classes.js';
import { textOf } from './gems.js';

/** The two-letter language codes of ISO 639-1. A file that is named after another language is not read. */
const LANGUAGES = `aa ab af ak am an ar as av ay az ba be bg bi bm bn bo br bs ca ce ch co cr cs cu cv cy da de dv dz ee el
  en eo es et eu fa ff fi fj fo fr fy ga gd gl gn gu gv ha he hi ho hr ht hu hy hz ia id ie ig ii ik io is it iu ja jv ka
  kg ki kj kk kl km kn ko kr ks ku kv kw ky la lb lg li ln lo lt lu lv mg mh mi mk ml mn mr ms mt my na nb nd ne ng nl nn
  no nr nv ny oc oj om or os pa pi pl ps pt qu rm rn ro ru rw sa sc sd se sg si sk sl sm sn so sq sr ss st su sv sw ta te
  tg th ti tk tl tn to tr ts tt tw ty ug uk ur uz ve vi vo wa wo xh yi yo za zh zu`;

/** The locales in whose files a key must be: the default, the language that it is a variant of, and the fallbacks. */
function defaultLocalesOf(snapshot: Snapshot): string[] {
  const declared = snapshot.declared<{ locale: string; isFallback: boolean }>(DEFAULT_LOCALE).map(({ value }) => value);
  const locales = [
    ...declared.map(({ locale }) => locale),
    ...(declared.every((each) => each.isFallback) ? ['en'] : []),
  ];
  return [...new Set(locales.flatMap((locale) => [locale, locale.replace(/[-_].*/, '')]))];
}

/** `de` for `config/locales/devise.de.yml` and `config/locales/de/views.yml`. */
function localeInPath(file: string, wanted: string[]): string | undefined {
  const parts = (localePathOf(file) ?? '').split(/[/.]/).slice(0, -1);
  const isLanguage = (part: string) => /^[a-z]{2}([-_]\w+)*$/.test(part) && LANGUAGES.includes(part.slice(0, 2));
  return parts.find((part) => wanted.includes(part)) ?? parts.findLast(isLanguage);
}

/** Every scalar is read as text, and a repeated key replaces the earlier one, as in Ruby. Undefined if it is no YAML. */
const parsed = memoize((text: string): Json | undefined => {
  const { load, FAILSAFE_SCHEMA, types } = yaml() as ReturnType<typeof yaml> & { types: Record<string, never> };
  try {
    return asObject(load(text, { json: true, schema: FAILSAFE_SCHEMA.extend({ implicit: [types.merge!] }) }));
  } catch {
    return undefined;
  }
}, 50);

/** YAML may write a key as a symbol: `:title:`. */
export const entryOf = (tree: unknown, key: string): unknown =>
  [key, `:${key}`]
    .map((each) => (Object.hasOwn(asObject(tree), each) ? asObject(tree)[each] : undefined))
    .find((value) => value !== undefined);

export interface Locales {
  /** Whether a file may hold texts of the default locale. */
  isDefault(file: string): boolean;
  /** Those files. The ones that are named after the default locale come first. */
  files(): string[];
  /** The trees of texts that a file has for the default locale. Undefined if it cannot be read, as one in Ruby. */
  treesIn(file: string): unknown[] | undefined;
  textOf(file: string): string;
}

export const localesOf = perObject(({ graph, snapshot }: RubyModel): Locales => {
  const wanted = lazy(() => defaultLocalesOf(snapshot));
  const isDefault = (file: string) =>
    localePathOf(file) !== undefined &&
    (!file.endsWith('.rb') || /(^|\/)config\//.test(file)) &&
    wanted().includes(localeInPath(file, wanted()) ?? wanted()[0] ?? '') &&
    !['test', 'ignored', undefined].includes(graph.node(file)?.role);
  const isNamed = (file: string) => localeInPath(file, wanted()) !== undefined;

  function treesIn(file: string): unknown[] | undefined {
    if (file.endsWith('.rb')) return undefined;
    const text = textOf(graph, file);
    if (graph.facts(file)?.problem) return undefined;
    if (!wanted().some((locale) => new RegExp(`(^|[{,])\\s*["':]?${locale}["']?\\s*:`, 'm').test(text))) return [];
    const document = parsed(text);
    return document && wanted().flatMap((locale) => entryOf(document, locale) ?? []);
  }

  return {
    isDefault,
    files: lazy(() =>
      graph
        .files()
        .filter(isDefault)
        .toSorted((a, b) => Number(isNamed(b)) - Number(isNamed(a))),
    ),
    treesIn: memoize(treesIn),
    textOf: (file) => textOf(graph, file),
  };
});
