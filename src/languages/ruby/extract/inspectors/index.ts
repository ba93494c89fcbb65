import { append, lazy } from '../../../../graph/collections.js';
import { associations, delegatedTypes, withOptions } from './associations.js';
import { inflections } from './inflections.js';
import type { Inspector } from './inspector.js';
import {
  aliases,
  attributes,
  classMethods,
  delegation,
  dynamicCalls,
  generatedMethods,
  helperMethods,
  scopes,
  visibility,
} from './methods.js';
import { classEval, mixins } from './mixins.js';
import { reflection } from './reflection.js';
import { requires } from './requires.js';
import { routes } from './routes.js';
import { migrations, tableNames, tables } from './schema.js';
import { examples, factoryDefinitions, factoryUses, fixtureFiles, sharedExamples, suiteSetUp } from './test-support.js';
import { validators } from './validators.js';
import { views } from './views.js';

const RUBY = [
  mixins,
  classEval,
  visibility,
  aliases,
  attributes,
  generatedMethods,
  delegation,
  dynamicCalls,
  reflection,
  requires,
];
const RAILS = [
  scopes,
  associations,
  withOptions,
  delegatedTypes,
  inflections,
  routes,
  validators,
  views,
  classMethods,
  helperMethods,
  tables,
  migrations,
  tableNames,
];
const TESTS = [examples, factoryDefinitions, factoryUses, fixtureFiles, sharedExamples, suiteSetUp];

const byMethod = lazy(() => {
  const index = new Map<string, Inspector[]>();
  for (const inspector of [...RUBY, ...RAILS, ...TESTS]) {
    for (const method of inspector.methods) append(index, method, inspector);
  }
  return index;
});

const NONE: Inspector[] = [];

export const inspectorsFor = (method: string): Inspector[] => byMethod().get(method) ?? NONE;
