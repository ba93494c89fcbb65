// The Ruby references that a change breaks. Each suspect place is tried on the old snapshot and on the new one.
import { pathsOf } from '../../../graph/change.js';
import { memoize } from '../../../graph/collections.js';
import { goneReason, type BrokenReference } from '../../../graph/findings.js';
import type { Comparison } from '../../language.js';
import type { RubySites } from '../facts.js';
import { faultAt } from './calls.js';
import { candidatesFor, isEntry, lostNames } from './candidates.js';
import type { Fault, Versions } from './faults.js';
import { classesOf } from './lineage.js';
import type { Caller } from './receivers.js';
import { faultOfReference } from './references.js';
import { faultOfHelper } from './routes.js';
import { methodsOfColumn } from '../model/schema.js';
import { renameOf, type Suspects } from './suspects.js';

/** Each batch may cost a git process, and its sites are in memory together. */
const BATCH_SIZE = 60;

function* callersAmong(files: string[], { after, sitesOf }: Comparison): Generator<Caller> {
  const isRead = (file: string) =>
    after.node(file)?.language === 'ruby' && !after.node(file)!.problem && after.facts(file);
  const nodes = [...new Set(files)].filter(isRead).map((file) => after.node(file)!);
  while (nodes.length > 0) {
    const batch = nodes.splice(0, BATCH_SIZE);
    for (const [at, facts] of sitesOf(batch).entries())
      if (!facts.problem) yield { file: batch[at]!.file, facts: facts as RubySites };
  }
}

/** `respond_to?(:rate)`, `defined?(Tax)` or `rescue NameError`, in the same method. */
function isGuarded({ facts }: Caller, member: number, written: string, { reason }: Fault): boolean {
  const isMisfit = reason !== undefined && !reason.includes('private');
  const signs = isMisfit ? ['ArgumentError'] : [...written.split('::'), 'NameError', 'NoMethodError'];
  return facts.guards.some(([at, name]) => at === member && signs.includes(name));
}

export function findBroken(suspects: Suspects, comparison: Comparison): BrokenReference[] {
  const { before, after, changes } = comparison;
  const versionsFor = memoize((seesTests: boolean): Versions => ({
    old: classesOf(before, seesTests),
    now: classesOf(after, seesTests),
  }));
  const lost = lostNames(suspects, versionsFor(true));
  const names = new Set([...lost.map(({ name }) => name), ...suspects.columns.flatMap(methodsOfColumn)]);
  const hasEntry = [...names].some(isEntry);
  const changed = new Map(changes.flatMap((change) => pathsOf(change).map((path) => [path, change] as const)));

  function describe(
    caller: Caller,
    place: { line: number; member: number; name: string },
    fault: Fault | undefined,
  ): BrokenReference[] {
    const cause = fault && [fault.method.file, ...(fault.files ?? [])].map((file) => changed.get(file)).find(Boolean);
    if (!cause || isGuarded(caller, place.member, place.name, fault)) return [];
    const { owner, label } = fault.method;
    const renamedTo = label === cause.from ? cause.file : renameOf(owner, label, suspects);
    const symbol = owner ? owner + label : label.replace(/^(::|#)/, '');
    return [
      {
        file: caller.file,
        line: place.line,
        symbol,
        reason: fault.reason ?? goneReason(renamedTo),
        certainty: fault.certainty,
        cause: cause.file,
      },
    ];
  }

  function brokenIn(caller: Caller): BrokenReference[] {
    const versions = versionsFor(after.node(caller.file)!.role === 'test');
    const { references, sites } = caller.facts;
    const isSuspect = ({ name, kind }: (typeof references)[number]) =>
      kind === 'constant' ? name.split('::').some((segment) => names.has(segment)) : true;
    const inCalls = sites.flatMap((site) => {
      const routes = suspects.helpers.get(site.name);
      if (routes !== undefined) return describe(caller, site, faultOfHelper(caller, site, routes, versions));
      const { root, chain } = site.receiver;
      const mayEnter = hasEntry && (root === 'self' ? site.name === 'new' : root !== '' && chain.length <= 1);
      return names.has(site.name) || mayEnter ? describe(caller, site, faultAt(caller, site, versions)) : [];
    });
    const inReferences = references
      .filter(isSuspect)
      .flatMap((each) => describe(caller, each, faultOfReference(caller, each, versions)));
    return [...inReferences, ...inCalls];
  }

  const candidates = candidatesFor(lost, suspects, comparison, versionsFor(true).now);
  return Array.from(callersAmong(candidates, comparison), brokenIn).flat();
}
