// The places in JS and TS that worked before a change and do not after it.
import type { BrokenReference } from '../../../graph/findings.js';
import { runChecks } from '../../check.js';
import type { Comparison } from '../../language.js';
import { argumentsCheck } from './arguments.js';
import { createContext, type JsCheck } from './context.js';
import { exportCheck } from './export.js';
import { fileCheck } from './file.js';
import { importCheck } from './import.js';
import { includeCheck } from './include.js';
import { memberCheck } from './member.js';
import { mockCheck } from './mock.js';
import { packageCheck } from './package.js';
import { styleCheck } from './style.js';
import { subpathCheck } from './subpath.js';
import { translationCheck } from './translation.js';

const CHECKS: JsCheck<{ line: number }>[] = [
  importCheck,
  includeCheck,
  subpathCheck,
  mockCheck,
  exportCheck,
  packageCheck,
  memberCheck,
  argumentsCheck,
  styleCheck,
  translationCheck,
];

export function findBroken(comparison: Comparison): BrokenReference[] {
  const context = createContext(comparison);
  const inModules = runChecks(CHECKS, context, comparison, (files, side) =>
    context[side].read(files).map((source) => ({ ...source, side })),
  );
  const paths = runChecks([fileCheck], context, comparison, (files, side) => {
    // The modules among them are parsed together.
    context[side].read(files);
    return files.map((file) => ({ file, side }));
  });
  return [...inModules, ...paths];
}
