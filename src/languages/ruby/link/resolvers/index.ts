import type { Reference } from '../../facts.js';
import type { Resolver } from './resolver.js';
import { resolveAssociation } from './association.js';
import { resolveConstant } from './constant.js';
import { resolveConvention } from './convention.js';
import { resolveDataFile, resolveGlob, resolveStimulus, resolveTask } from './files.js';
import { resolvePrefix, resolveReflection, resolveValidator } from './reflection.js';
import { resolveRequire } from './require.js';
import { resolveRoute } from './route.js';
import { resolveFactory, resolveFixtureFile, resolveSharedExample } from './test-support.js';
import { resolveView } from './view.js';

export const RESOLVERS: Partial<Record<Reference['kind'], Resolver>> = {
  constant: resolveConstant,
  inherit: resolveConstant,
  mixin: resolveConstant,
  setup: resolveConstant,
  association: resolveAssociation,
  validator: resolveValidator,
  reflection: resolveReflection,
  prefix: resolvePrefix,
  require: resolveRequire,
  route: resolveRoute,
  view: resolveView,
  convention: resolveConvention,
  data: resolveDataFile,
  glob: resolveGlob,
  stimulus: resolveStimulus,
  task: resolveTask,
  factory: resolveFactory,
  fixture: resolveFixtureFile,
  'shared-example': resolveSharedExample,
  computed: ({ fail }) => fail('the name is computed at run time'),
};
