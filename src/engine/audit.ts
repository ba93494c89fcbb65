// What is broken in a project as it stands.
import type { Change } from '../graph/change.js';
import type { BrokenReference } from '../graph/findings.js';
import { asUnanalyzed, type Unanalyzed } from '../impact/verdict.js';
import { brokenBy } from '../languages/broken.js';
import { comparisonOf } from '../languages/comparison.js';
import type { Analysis } from './selection.js';

export interface Audit {
  broken: BrokenReference[];
  /** How many source files and tests were examined. */
  files: number;
  unanalyzed: Unanalyzed[];
}

/** Examines the files that the analysis names, as if all of their code were new. */
export function auditOf({ after, changes, project, isBehindLink }: Analysis): Audit {
  const named = changes.filter(({ file }) => after.node(file)).map(({ file }): Change => ({ file, status: 'named' }));
  const comparison = comparisonOf({ before: after, after, graph: after, isBehindLink }, named, project.facts.getAll);
  const files = new Set(named.map(({ file }) => file));
  return {
    broken: brokenBy({ ...comparison, isAudit: true }),
    files: named.filter(({ file }) => after.nodeOf(file).language).length,
    unanalyzed: after
      .problems()
      .filter(({ file }) => files.has(file))
      .map(asUnanalyzed),
  };
}
