// The imports that do not resolve and may mean a changed file, in all languages.
import type { Sides } from '../graph/both-sides.js';
import type { LooseImport } from '../graph/findings.js';
import { ALL_LANGUAGES } from './index.js';

export const looseImportsAmong = (files: string[], sides: Sides): LooseImport[] =>
  files.length === 0 ? [] : ALL_LANGUAGES.flatMap((language) => language.impact.looseImports?.(files, sides) ?? []);
