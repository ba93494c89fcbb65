// The findings of a change or an audit, as the project's settings and comments leave them.
import { unknownCheckNotes } from '../config/checks.js';
import type { Config } from '../config/types.js';
import type { BrokenReference } from '../graph/findings.js';
import { actionFor, type CheckAction } from '../impact/severity.js';
import { findingsOf } from '../languages/broken.js';
import type { Findings } from '../languages/ignore-comments.js';
import type { Comparison } from '../languages/language.js';

/** `fallback` applies to the checks that the config does not name. */
export function reportedFindings(
  faults: BrokenReference[],
  comparison: Comparison,
  config: Config,
  fallback: CheckAction,
): Findings {
  const wanted = faults.filter(({ check }) => actionFor(check, config.checks, fallback) !== 'off');
  const findings = findingsOf(wanted, comparison);
  return { ...findings, notes: [...findings.notes, ...unknownCheckNotes(config)] };
}
