import type { Snapshot } from '../../../../graph/snapshot.js';
import { lastName, namespaceOf } from '../../names.js';
import {
  dealias,
  filesDefining,
  findMember,
  isModule,
  modulesMixedBy,
  resolvePath,
  scopesOf,
  type ConstantPath,
} from '../constants.js';
import { ANY_METHOD, moduleMethodKey, SINGLETON } from '../declarations.js';
import { reopensForeignClass } from '../gem-classes.js';
import type { Lookup, Resolver } from './resolver.js';

/** `self::A` and `self.class::A`. */
function resolveOnSelf({ reference, site, snapshot }: Lookup): ConstantPath {
  const self = scopesOf(site.nesting, site.file, snapshot).findLast((scope) => lastName(scope) !== SINGLETON);
  const found = self === undefined ? undefined : findMember(self, reference.name, undefined, snapshot);
  return { steps: found === undefined ? [] : [found], complete: found !== undefined };
}

/**
 * Narrows a module that many files reopen, such as a gem's root: `Shop.config` depends only on the files that define
 * `config`.
 */
function definersOf(name: string, method: string | undefined, owners: string[], snapshot: Snapshot): string[] {
  if (method === undefined || owners.length < 2) return owners;
  const declaring = (each: string) =>
    snapshot.filesDeclaring(moduleMethodKey(name, each)).filter((file) => owners.includes(file));
  return [declaring(method), declaring(ANY_METHOD)].find((files) => files.length > 0) ?? owners;
}

function reachConstant({ steps, complete }: ConstantPath, { reference, snapshot, reach }: Lookup): void {
  steps.forEach((step, position) => {
    const next = steps[position + 1];
    const actual = dealias(step, snapshot);
    // An intermediate segment gets an edge only if it is an alias, or a class that inherits the next segment.
    if (next !== undefined && namespaceOf(next) === step) return;
    const owners = [...filesDefining(step, snapshot), ...(actual === step ? [] : filesDefining(actual, snapshot))];
    if (next !== undefined || !complete) return reach(owners, 'constant');
    // In `class A < Base.for(:b)`, a module `Base` only builds the superclass.
    const buildsSuperclass = reference.kind === 'inherit' && isModule(actual, snapshot);
    reach(definersOf(actual, reference.chain?.[0], owners, snapshot), buildsSuperclass ? 'constant' : undefined);
  });
}

export const resolveConstant: Resolver = (lookup) => {
  const { reference, site, snapshot, fail } = lookup;
  const resolution = reference.form === 'on self' ? resolveOnSelf(lookup) : resolvePath(reference.name, site, snapshot);
  reachConstant(resolution, lookup);
  // A name whose first segment is unknown is taken to be Ruby's or a gem's.
  const last = resolution.steps.at(-1);
  if (
    resolution.complete ||
    last === undefined ||
    reopensForeignClass(resolution.steps[0] ?? last, site.file, false, snapshot)
  )
    return;
  fail(`${last} has no such constant`);
};

/** `include Priced`, or a macro such as `acts_as_priced` that includes it. */
export const resolveMixinReference: Resolver = (lookup) => {
  const { reference, snapshot, reach } = lookup;
  if (reference.form !== 'macro') return resolveConstant(lookup);
  reach([
    ...new Set(modulesMixedBy(reference.name, snapshot).flatMap(({ module }) => filesDefining(module, snapshot))),
  ]);
};
