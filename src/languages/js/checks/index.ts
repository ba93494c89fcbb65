// The places in JS and TS that worked before a change and do not after it.
import type { BrokenReference } from '../../../graph/findings.js';
import { runChecks } from '../../check.js';
import type { Comparison } from '../../language.js';
import { argumentsCheck } from './arguments.js';
import { createContext, type JsCheck } from './context.js';
import { exportCheck } from './export.js';
import { importCheck } from './import.js';
import { memberCheck } from './member.js';
import { packageCheck } from './package.js';

const CHECKS: JsCheck<{ line: number }>[] = [importCheck, exportCheck, packageCheck, memberCheck, argumentsCheck];

export function findBroken(comparison: Comparison): BrokenReference[] {
  const context = createContext(comparison);
  return runChecks(CHECKS, context, comparison, (files, side) =>
    context[side].read(files).map((source) => ({ ...source, side })),
  );
}
