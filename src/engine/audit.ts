// What is broken in a project as it stands.
import type { Change } from '../graph/change.js';
import type { Audit } from '../impact/audit.js';
import { asUnanalyzed } from '../impact/verdict.js';
import { faultsIn } from '../languages/broken.js';
import { comparisonOf } from '../languages/comparison.js';
import { ALL_LANGUAGES } from '../languages/index.js';
import { reportedFindings } from './findings.js';
import type { Analysis } from './selection.js';

/** Examines the source files, tests, style sheets, pages and settings among `paths`, as if all of their code were new. */
export function auditOf({ after, project }: Analysis, paths: string[]): Audit {
  const isExamined = (file: string) =>
    after.node(file)?.role === 'asset'
      ? ALL_LANGUAGES.some((each) => each.checksAsset?.(file))
      : after.node(file)?.language;
  const files = new Set(paths.filter(isExamined));
  const changes = Array.from(files, (file): Change => ({ file, status: 'named' }));
  const comparison = comparisonOf({ before: after, after, graph: after }, changes, project.facts.getAll);
  const faults = faultsIn({ ...comparison, isAudit: true });
  const { broken, dismissed, notes } = reportedFindings(faults, comparison, project.config, 'warn');
  const unanalyzed = after.problems().filter(({ file }) => files.has(file));
  return { broken, dismissed, files: files.size, unanalyzed: unanalyzed.map(asUnanalyzed), notes };
}
