// What a class gains with a new `include`, and a file with a new `require`.
import type { Comparison, Version } from '../../language.js';
import type { Member, RubyFacts } from '../facts.js';
import { isImplicit } from '../idioms.js';
import { filesAround } from '../model/source-files.js';
import { lastName } from '../names.js';

/** A body's mixins and the files that it requires, in order. */
export const inclusionsOf = ({ definitions, references, members }: RubyFacts, bodies: Member[]): string[] =>
  bodies.flatMap((body) => [
    ...(definitions[body.owner]?.mixins ?? [])
      .filter(({ how }) => how !== 'macro')
      .map(({ how, name, inSingleton }) => `${how}${inSingleton ? ' self' : ''} ${name}`),
    ...references.flatMap(({ kind, member, name }) =>
      kind === 'require' && members[member] === body ? `require ${name}` : [],
    ),
  ]);

/** Including one of these gem modules has no effect until one of its macros is called. */
const INERT_GEMS = /^(::)?(AASM|Meili[sS]earch::Rails|PgSearch::Model|AlgoliaSearch)$/;

/** The calls in a concern's body that only set the concern up. */
const BOILERPLATE = /^(extend|Concern|included)$/;

/**
 * The members of the concerns that a body newly includes. Undefined if its mixins changed in any other way, or if a new
 * concern does more than define methods.
 */
export function newlyIncluded(
  old: string[],
  now: string[],
  { file, facts }: Version<RubyFacts>,
  comparison: Comparison,
): Member[] | undefined {
  const added = now.filter((mixin) => !old.includes(mixin));
  if (added.length === 0 || now.filter((mixin) => old.includes(mixin)).join() !== old.join()) return undefined;
  const concerns = added.map((mixin) => {
    const name = mixin.replace(/^include /, '');
    if (mixin.startsWith('require ') || INERT_GEMS.test(name)) return [];
    const [edge, ...others] = comparison.graph
      .edges(file)
      .filter(({ kind, use }) => kind === 'mixin' && use !== undefined && facts.references[use]?.name === name);
    const concern =
      edge && others.length === 0 ? filesAround(comparison)(edge.to)?.classNamed(lastName(name)) : undefined;
    const isPlain = ({ kind, namesOnSelf, name: method }: Member) =>
      kind === 'body' ? namesOnSelf.every((each) => BOILERPLATE.test(each)) : !isImplicit(method);
    return concern && !concern.isOpen() && concern.inherited().length === 0 && concern.own.every(isPlain)
      ? concern.own
      : undefined;
  });
  return concerns.includes(undefined)
    ? undefined
    : concerns.flatMap((members) => members?.filter(({ kind }) => kind !== 'body') ?? []);
}
