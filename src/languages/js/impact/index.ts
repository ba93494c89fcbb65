// How marks get from a file to a module that depends on it.
import { perObject } from '../../../graph/collections.js';
import { WHOLE, WHOLE_FILE, type MarkSet, type Propagate } from '../../../graph/marks.js';
import type { Comparison } from '../../language.js';
import { breakingMarks } from '../diff/declaration-marks.js';
import { isDeclarationToken, tokenOf } from '../marks.js';
import { codeModelsOf } from '../model/index.js';
import { withConventions } from './conventions.js';
import { betweenModules } from './modules.js';
import { toReferences } from './references.js';
import { merged } from './steps.js';

const sorted = perObject((marks: MarkSet) => ({
  onDeclarations: [...marks].filter(isDeclarationToken),
  onNames: new Set([...marks].filter((token) => token !== WHOLE_FILE && !isDeclarationToken(token))),
}));

/** Each sort of mark is followed on its own, so the result does not depend on which marks arrive together. */
export function jsPropagation(comparison: Comparison): Propagate {
  const models = codeModelsOf(comparison);
  const acrossEdge = withConventions(comparison.graph, betweenModules(comparison, models));
  const toReference = toReferences(comparison);

  return (file, marks, dependent) => {
    const { onNames, onDeclarations } = sorted(marks);
    const isWhole = marks.has(WHOLE_FILE);
    // A new file is not compared with anything, and yet a class may have moved into it and lost a member.
    const breaking = isWhole && !comparison.before.node(file) ? breakingMarks(file, comparison).map(tokenOf) : [];
    return merged([
      ...(isWhole ? [acrossEdge(file, WHOLE, dependent)] : []),
      ...(onNames.size > 0 ? [acrossEdge(file, onNames, dependent)] : []),
      ...[...onDeclarations, ...breaking].map((token) => toReference(token, dependent)),
    ]);
  };
}
