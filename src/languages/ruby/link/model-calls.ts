// A service often gets a record without naming its class. `invoice.total` is tied to the models that define `total`.
import type { GraphNode } from '../../../graph/types.js';
import type { Snapshot } from '../../../graph/snapshot.js';
import { ancestorsOf, ownersOf } from './constants.js';
import type { RubyFacts } from '../facts.js';
import { singularsOf } from './inflect.js';
import { camelize } from '../names.js';
import { constantLike } from './resolvers/resolver.js';
import { isImplicit, isInModels } from '../idioms.js';

/** With nothing but the method's name to go by, more models than this are too many to guess among. */
const MAX_GUESSES = 2;

/** What so many objects answer that the name alone says nothing. */
const COMMON = new Set(
  `all any? blank? call call! code count create create! delete destroy destroy! empty? error errors find first id key last
  merge message name new present? reload save save! size status success? type update update! valid? value`.split(/\s+/),
);

const keyOf = (method: string) => `model method:${method}`;

export function offeredModelMethods({ file, role }: GraphNode, { members }: RubyFacts): string[] {
  const isCallable = (member: RubyFacts['members'][number]) =>
    member.kind === 'method' && !member.private && !isImplicit(member.name);
  return role === 'source' && isInModels(file) ? members.filter(isCallable).map(({ name }) => keyOf(name)) : [];
}

/** The files of the model that a receiver is named after, and of its ancestors: `old_invoices` gives `Invoice`'s. */
function filesOfModelNamed(receiver: string, snapshot: Snapshot): string[] {
  const find = () => {
    const words = receiver.split('_');
    const endings = words.map((_, start) => words.slice(start).join('_'));
    for (const name of endings.flatMap((ending) => [ending, ...singularsOf(ending, snapshot)])) {
      const model = constantLike(camelize(name), snapshot);
      if (model && ownersOf(model, snapshot).some(isInModels))
        return ancestorsOf(model, snapshot).flatMap((each) => ownersOf(each, snapshot));
    }
    return [];
  };
  return receiver ? snapshot.memo(`receiver ${receiver}`, find, []) : [];
}

export function calledModels({ messages }: RubyFacts, snapshot: Snapshot): string[] {
  const files = messages.flatMap((call) => {
    const [receiver, method] = call.split('.', 2) as [string, string];
    const definers = snapshot.providers(keyOf(method));
    const named = definers.length > 0 ? filesOfModelNamed(receiver, snapshot) : [];
    if (named.length > 0) return definers.filter((file) => named.includes(file));
    return definers.length <= MAX_GUESSES && !COMMON.has(method) ? definers : [];
  });
  return [...new Set(files)];
}
