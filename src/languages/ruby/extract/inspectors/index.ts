import { lazy } from '../../../../graph/collections.js';
import { abilities } from './abilities.js';
import { associations, delegatedTypes, withOptions } from './associations.js';
import { autoloading } from './autoloading.js';
import { containerKeys } from './containers.js';
import { currentAttributes } from './current.js';
import { dataFiles, globs } from './data-files.js';
import { decorators } from './decorators.js';
import { devise } from './devise.js';
import { graphqlTypes } from './graphql.js';
import { pins } from './importmap.js';
import { inflections } from './inflections.js';
import type { Inspector } from './inspector.js';
import { loadHooks } from './load-hooks.js';
import {
  aliases,
  attributes,
  classMethods,
  delegation,
  dynamicCalls,
  firedEvents,
  generatedMethods,
  helperMethods,
  scopes,
  visibility,
} from './methods.js';
import { schemaChanges } from './migrations.js';
import { classEval, mixinMacros, mixins } from './mixins.js';
import { kitComponents } from './phlex.js';
import { policies } from './policies.js';
import { rakeTasks, shellTasks, taskUses } from './rake.js';
import { constantMakers, privateConstants, reflection } from './reflection.js';
import { requires } from './requires.js';
import { routes } from './routes.js';
import { schedules } from './schedules.js';
import { migrations, schemaVersion, tableNames, tables } from './schema.js';
import { serializers } from './serializers.js';
import { examples, factoryDefinitions, factoryUses, fixtureFiles, sharedExamples, suiteSetUp } from './test-support.js';
import { locales, translations } from './translations.js';
import { broadcasts, turboStreams } from './turbo.js';
import { arelAliases, indirectDefinitions } from './unowned-methods.js';
import { validators } from './validators.js';
import { views } from './views.js';

const RUBY = [
  mixins,
  mixinMacros,
  classEval,
  indirectDefinitions,
  arelAliases,
  visibility,
  aliases,
  attributes,
  generatedMethods,
  delegation,
  dynamicCalls,
  reflection,
  constantMakers,
  privateConstants,
  requires,
];
const RAILS = [
  scopes,
  firedEvents,
  currentAttributes,
  associations,
  withOptions,
  delegatedTypes,
  inflections,
  autoloading,
  pins,
  routes,
  validators,
  views,
  translations,
  locales,
  classMethods,
  helperMethods,
  tables,
  migrations,
  schemaChanges,
  schemaVersion,
  tableNames,
];
const TESTS = [examples, factoryDefinitions, factoryUses, fixtureFiles, sharedExamples, suiteSetUp];

const GEMS = [
  policies,
  abilities,
  decorators,
  serializers,
  graphqlTypes,
  kitComponents,
  containerKeys,
  turboStreams,
  broadcasts,
  devise,
];
const FILES = [dataFiles, globs, loadHooks, rakeTasks, taskUses, shellTasks, schedules];
const ALL = [...RUBY, ...RAILS, ...TESTS, ...GEMS, ...FILES];

const WITH_PATTERN = ALL.filter(({ pattern }) => pattern);

const matching = (inspectors: Inspector[], method: string) =>
  inspectors.filter(({ methods, pattern }) => methods.includes(method) || pattern?.test(method));

const byListedMethod = lazy(
  () => new Map(ALL.flatMap(({ methods }) => methods).map((method) => [method, matching(ALL, method)])),
);

export const inspectorsFor = (method: string): Inspector[] =>
  byListedMethod().get(method) ?? matching(WITH_PATTERN, method);
