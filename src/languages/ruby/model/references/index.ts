// What a reference means in a snapshot: the files that it leads to.
import type { Snapshot } from '../../../../graph/snapshot.js';
import type { EdgeKind } from '../../../../graph/types.js';
import { found, missing, UNKNOWN, type Resolution } from '../../../resolution.js';
import type { Reference, RubyFacts } from '../../facts.js';
import type { LexicalScope } from '../constants.js';
import { resolveAssociation } from './association.js';
import { resolveConstant, resolveMixinReference } from './constant.js';
import { resolveConvention } from './convention.js';
import { resolveDataFile, resolveGlob, resolveStimulus, resolveTask } from './files.js';
import { resolvePrefix, resolveReflection, resolveValidator } from './reflection.js';
import { resolveRequire } from './require.js';
import type { Resolver } from './resolver.js';
import { resolveRoute } from './route.js';
import { resolveFactory, resolveFixtureFile, resolveSharedExample } from './test-support.js';
import { resolveView } from './view.js';

const RESOLVERS: Partial<Record<Reference['kind'], Resolver>> = {
  constant: resolveConstant,
  inherit: resolveConstant,
  mixin: resolveMixinReference,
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

interface ResolvedReference {
  /** The first file that it certainly leads to. */
  resolution: Resolution<string>;
  /** Every file that it depends on. A missing `A::B` still depends on `A`, and an unknown one may have guesses. */
  targets: { files: string[]; kind: EdgeKind }[];
  /** Why it does not resolve, where it looks like a name of the project's. */
  failure?: string;
}

export function resolveReference(
  reference: Reference,
  facts: RubyFacts,
  site: LexicalScope,
  snapshot: Snapshot,
): ResolvedReference {
  const { kind: ownKind } = reference;
  const resolved: ResolvedReference = { resolution: UNKNOWN, targets: [] };
  RESOLVERS[ownKind]?.({
    reference,
    facts,
    site,
    snapshot,
    reach(files, kind = ownKind as EdgeKind) {
      resolved.targets.push({ files, kind });
      if (files[0] !== undefined && kind !== 'guess' && resolved.resolution === UNKNOWN)
        resolved.resolution = found(files[0]);
    },
    fail(reason) {
      resolved.failure = reason;
      resolved.resolution = ownKind === 'computed' ? UNKNOWN : missing();
    },
  });
  return resolved;
}
