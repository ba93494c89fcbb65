// The model of a JS or TS program in one snapshot. The count, the checks and the reports all ask it what a name means.
import { perObject } from '../../../graph/collections.js';
import type { Comparison } from '../../language.js';
import { createEvaluator } from './evaluate.js';
import { createExports } from './exports.js';
import { createModules } from './modules.js';
import { createReferences } from './references.js';

export type Model = ReturnType<typeof createModel>;

export interface Models {
  before: Model;
  after: Model;
}

export function createModel(...parameters: Parameters<typeof createModules>) {
  const modules = createModules(...parameters);
  const exported = createExports(modules);
  const forwards = { ...modules, ...exported, ...createEvaluator(modules, exported) };
  return { ...forwards, ...createReferences(forwards) };
}

const modelsWith = (seesTests: boolean) =>
  perObject(({ before, after, sitesOf }: Comparison): Models => ({
    before: createModel(before, sitesOf, seesTests),
    after: createModel(after, sitesOf, seesTests),
  }));

/** With the tests, if this run has parsed them. */
export const modelsOf = modelsWith(true);

/** For the count. A commit does not parse tests and a push does, so the count never looks into a test file. */
export const codeModelsOf = modelsWith(false);
