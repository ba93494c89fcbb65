// The classes, constants and methods that a change gives a new name and leaves as they were.
import { groupBy, perObject } from '../../../graph/collections.js';
import type { Graph } from '../../../graph/types.js';
import type { Comparison } from '../../language.js';
import { rubyFactsIn, type Member } from '../facts.js';
import { constantsOf, writtenName } from '../model/declarations.js';
import { lastName } from '../names.js';

interface Named {
  /** `Billing::Tax` or `Billing::Tax#rate`. */
  fullName: string;
  name: string;
  /** Equal for two names of the same code. */
  code: string;
}

/** A body's hash includes its class's name, so a body is compared by the names that it uses. */
const codeOf = ({ kind, name, hash, singleton, namesOnSelf, namesOnOthers, passes }: Member) =>
  kind === 'body' ? `${namesOnSelf} ${namesOnOthers} ${passes}` : `${singleton} ${name} ${hash}`;

function namesIn(graph: Graph, file: string): Named[] {
  const facts = graph.node(file)?.role === 'test' ? undefined : rubyFactsIn(graph, file);
  if (!facts) return [];
  const owners = constantsOf(file, facts).map(writtenName);
  return facts.members.flatMap((member) => {
    const { kind, name, singleton, hash, isAttribute, macro } = member;
    const owner = owners[member.owner];
    if (owner === undefined || isAttribute || macro) return [];
    if (kind !== 'body')
      return { fullName: `${owner}${singleton ? '.' : '#'}${name}`, name, code: `${owner} ${singleton} ${hash}` };
    const own = facts.members.filter((each) => each.owner === member.owner);
    return { fullName: owner, name: lastName(owner), code: own.map(codeOf).join('\n') };
  });
}

/** Pairs of last names. Code that is removed or added under several names at once is left out. */
export const renamesIn = perObject(({ before, after, changes }: Comparison): [old: string, now: string][] => {
  const old = changes.flatMap(({ file, from }) => namesIn(before, from ?? file));
  const now = changes.flatMap(({ file }) => namesIn(after, file));
  function onlyIn(some: Named[], others: Named[]) {
    const known = new Set(others.map(({ fullName }) => fullName));
    return groupBy(
      some.filter(({ fullName }) => !known.has(fullName)),
      ({ code }) => code,
    );
  }
  const removed = onlyIn(old, now);
  return [...onlyIn(now, old)].flatMap(([code, added]): [string, string][] => {
    const [was, ...others] = removed.get(code) ?? [];
    return was && others.length === 0 && added.length === 1 ? [[was.name, added[0].name]] : [];
  });
});
