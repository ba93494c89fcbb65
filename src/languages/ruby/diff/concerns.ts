// What a class gains or loses with an `include`, and a file with a `require`.
import type { LinkedGraph } from '../../../graph/link.js';
import type { Comparison, Version } from '../../language.js';
import type { Member, RubyFacts } from '../facts.js';
import { isImplicit } from '../idioms.js';
import { filesOf } from '../model/source-files.js';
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

/** Undefined if one of the concerns does more than define methods and call known macros. */
function membersOfConcerns(
  mixins: string[],
  { file, facts }: Version<RubyFacts>,
  graph: LinkedGraph,
): Member[] | undefined {
  const concerns = mixins.map((mixin) => {
    const name = mixin.replace(/^include /, '');
    if (mixin.startsWith('require ') || INERT_GEMS.test(name)) return [];
    const [edge, ...others] = graph
      .edges(file)
      .filter(({ kind, use }) => kind === 'mixin' && use !== undefined && facts.references[use]?.name === name);
    const concern = edge && others.length === 0 ? filesOf(graph)(edge.to)?.classNamed(lastName(name)) : undefined;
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

export interface ChangedMixins {
  gained: Member[];
  lost: Member[];
}

/** The members of the concerns that a body starts or stops including. Undefined if its mixins changed in any other way. */
export function changedMixins(
  old: string[],
  now: string[],
  before: Version<RubyFacts>,
  after: Version<RubyFacts>,
  comparison: Comparison,
): ChangedMixins | undefined {
  const [added, removed] = [now.filter((mixin) => !old.includes(mixin)), old.filter((mixin) => !now.includes(mixin))];
  const isKept = (mixin: string) => old.includes(mixin) && now.includes(mixin);
  if (old.filter(isKept).join() !== now.filter(isKept).join()) return undefined;
  // Without its `require`, any code in the file may fail. A version from another branch has no edges to follow.
  if (removed.some((mixin) => mixin.startsWith('require ') || before.graph !== comparison.before)) return undefined;
  const gained = membersOfConcerns(added, after, comparison.after);
  const lost = membersOfConcerns(removed, before, comparison.before);
  return gained && lost && { gained, lost };
}
