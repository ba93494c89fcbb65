// The two sides of an analysis, as the languages see them. There is one of each, so that all who ask share the models.
import { perObject } from '../graph/collections.js';
import { comparisonOf } from '../languages/comparison.js';
import { createSymbolDiff } from '../languages/symbol-diff.js';
import type { Analysis } from './selection.js';

export const comparisonFor = perObject((analysis: Analysis) =>
  comparisonOf(analysis, analysis.changes, analysis.project.facts.getAll),
);

export const symbolDiffFor = perObject((analysis: Analysis) =>
  createSymbolDiff(comparisonFor(analysis), analysis.project.facts.get),
);
