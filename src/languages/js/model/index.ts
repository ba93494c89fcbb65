// The model of a JS or TS program in one snapshot. The count, the checks and the reports all ask it what a name means.
import { perObject } from '../../../graph/collections.js';
import type { Comparison } from '../../language.js';
import { createCatalogues } from './catalogues.js';
import { createClasses } from './classes.js';
import { createEvaluator } from './evaluate.js';
import { createExports } from './exports.js';
import { createModules, type Scope } from './modules.js';
import { createReferences } from './references.js';
import { createSheets } from './sheets.js';

export type Model = ReturnType<typeof createModel>;

export interface Models {
  before: Model;
  after: Model;
}

export function createModel(...parameters: Parameters<typeof createModules>) {
  const modules = createModules(...parameters);
  const exported = createExports(modules);
  const forwards = { ...modules, ...exported, ...createEvaluator(modules, exported) };
  return {
    ...forwards,
    ...createClasses(forwards),
    ...createReferences(forwards),
    ...createSheets(modules),
    ...createCatalogues(modules),
  };
}

const modelsWith = (scope: Scope) =>
  perObject(({ before, after, sitesOf }: Comparison): Models => ({
    before: createModel(before, sitesOf, scope),
    after: createModel(after, sitesOf, scope),
  }));

/** With the tests, if this run has parsed them. */
export const modelsOf = modelsWith({ seesTests: true });

/** For the count. A commit does not parse tests and a push does, so the count never looks into a test file. */
export const codeModelsOf = modelsWith({ seesTests: false });

/**
 * For the callers of an edited method. Nearly every commit edits one, and a module of 10,000 lines takes as long to parse
 * as all the rest of a hook. 600 property names are about 100 kB of source.
 */
export const quickModelsOf = modelsWith({ seesTests: false, maxSize: 600 });
