// From a path as written in an import to the files that it means.
import { extensionOf, inFolder } from '../../../graph/paths.js';
import type { Snapshot } from '../../../graph/snapshot.js';
import { isDeclarationFile } from '../files.js';
import { hasPlatformFiles, PLATFORMS } from './platforms.js';

/** What a written extension may stand for, in TypeScript's order. */
const WRITTEN: Record<string, string[]> = {
  '.js': ['.ts', '.tsx', '.d.ts', '.js', '.jsx'],
  '.jsx': ['.tsx', '.ts', '.d.ts', '.jsx', '.js'],
  '.mjs': ['.mts', '.d.mts', '.mjs'],
  '.cjs': ['.cts', '.d.cts', '.cjs'],
};
const IMPLIED = ['.ts', '.tsx', '.js', '.jsx', '.mjs', '.cjs', '.mts', '.cts', '.json', '.vue', '.svelte'];

export interface Prober {
  snapshot: Snapshot;
  /** More extensions to try. */
  extensions: readonly string[];
}

/** The module at a path. A `.js` file and its `.d.ts` both count: one runs, and the other is type-checked. */
export function probeFile(path: string, { snapshot, extensions }: Prober): string[] {
  const exists = (file: string) => snapshot.roleOf(file) !== undefined;
  const written = extensionOf(path);
  const stem = path.slice(0, path.length - written.length);
  const exact = WRITTEN[written]?.map((each) => stem + each) ?? [path, ...(written ? [`${stem}.d${written}.ts`] : [])];
  const found = exact.filter(exists);
  if (found.length > 0 && written in WRITTEN) return found;

  const implied = (base: string) => [...IMPLIED, ...extensions].map((each) => base + each).find(exists) ?? [];
  const source = found.length > 0 && written ? found : [implied(path)].flat();
  const types = isDeclarationFile(path) || /\.tsx?$/.test(source[0] ?? '') ? [] : [`${path}.d.ts`].filter(exists);
  const all = [...source, ...types];
  const variants = () => PLATFORMS.flatMap((platform) => implied(path + platform));
  if (all.length === 0) return [...found, ...variants()];
  return hasPlatformFiles(snapshot) ? [...all, ...variants()] : all;
}

export const probeIndex = (folder: string, prober: Prober): string[] => probeFile(inFolder(folder, 'index'), prober);

/** The first candidate that gives any files. */
export function firstFound<T>(candidates: Iterable<T>, find: (candidate: T) => string[]): string[] {
  for (const candidate of candidates) {
    const files = find(candidate);
    if (files.length > 0) return files;
  }
  return [];
}
