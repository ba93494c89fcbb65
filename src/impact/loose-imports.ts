// The note that a count may be too low, because imports that may mean a changed file do not resolve.
import { groupBy } from '../graph/collections.js';
import type { LooseImport } from '../graph/findings.js';

/** One line at most, about the changed file with the most such importers. */
export function looseImportNotes(imports: LooseImport[]): string[] {
  const [most, ...others] = [...groupBy(imports, ({ file }) => file).values()].toSorted((a, b) => b.length - a.length);
  if (!most) return [];
  const [{ file, importer, specifier, fix }] = most;
  const importers = new Set(most.map((each) => each.importer)).size;
  const place = importers > 1 ? `${importers} files` : importer;
  const more = others.length > 0 ? ` (and likewise ${others.length} more of the changed files)` : '';
  return [
    `The count may be too low: "${specifier}" in ${place} does not resolve, and may be ${file}${more}. If so, ${fix}.`,
  ];
}
