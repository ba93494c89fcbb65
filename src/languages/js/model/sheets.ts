// What a class name means in a CSS module.
import { memoize } from '../../../graph/collections.js';
import { found, missing, UNKNOWN, type Resolution } from '../../resolution.js';
import type { Modules } from './modules.js';

export const isCssModule = (file: string): boolean => /\.module\.(s?css|sass|less|styl|pcss)$/.test(file);

/** A bundler may export `.card-title` as `cardTitle`. */
const camelCase = (name: string) => name.replace(/[-_]+(\w?)/g, (_, letter: string) => letter.toUpperCase());

export function createSheets({ factsOf, filesOf, sitesOf }: Modules) {
  /** The names of a sheet together with those of all that it includes. */
  const namesOf = memoize((file: string) => {
    const sheets = new Set([file]);
    let includesPackage = false;
    for (const importer of sheets)
      for (const { specifier } of factsOf(importer)?.imports ?? []) {
        const files = filesOf({ importer, specifier });
        includesPackage ||= files.length === 0;
        for (const each of files) sheets.add(each);
      }
    const all = Array.from(sheets, (each) => sitesOf(each).sheet ?? { names: [], suffixes: [], prefixes: [''] });
    const written = all.flatMap(({ names }) => names);
    return {
      written,
      names: new Set(written.map(camelCase)),
      suffixes: all.flatMap(({ suffixes }) => suffixes.map(camelCase)).filter(Boolean),
      prefixes: all.flatMap(({ prefixes }) => prefixes.map(camelCase)),
      includesPackage,
    };
  });

  function resolveClassName(sheet: string, written: string): Resolution<string> {
    const { names, suffixes, prefixes, includesPackage } = namesOf(sheet);
    const has: (name: string) => boolean = memoize(
      (name: string) =>
        names.has(name) || suffixes.some((end) => name.endsWith(end) && has(name.slice(0, -end.length))),
    );
    const name = camelCase(written);
    if (has(name)) return found(sheet);
    if (prefixes.some((prefix) => name.startsWith(prefix))) return UNKNOWN;
    return missing(includesPackage ? 'likely' : 'certain');
  }

  return { resolveClassName, classNamesOf: (sheet: string): string[] => namesOf(sheet).written };
}
