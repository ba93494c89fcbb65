import type { Verdict } from './verdict.js';

/** The `audit` document. */
export interface Audit extends Pick<Verdict, 'broken' | 'dismissed' | 'unanalyzed' | 'notes'> {
  /** How many source files and tests were examined. */
  files: number;
}
