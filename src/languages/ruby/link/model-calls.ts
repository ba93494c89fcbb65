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

/** The model that a receiver is named after: `old_invoices` gives `Invoice`, in the plural. */
export function modelNamedBy(receiver: string, snapshot: Snapshot): { name: string; isPlural: boolean } | undefined {
  const find = () => {
    const words = receiver.split('_');
    for (const ending of words.map((_, start) => words.slice(start).join('_'))) {
      for (const word of [ending, ...singularsOf(ending, snapshot)]) {
        const name = constantLike(camelize(word), snapshot);
        if (name && ownersOf(name, snapshot).some(isInModels)) return { name, isPlural: word !== ending };
      }
    }
    return undefined;
  };
  return receiver ? snapshot.memo(`receiver ${receiver}`, find, undefined) : undefined;
}

/** The files of that model and of its ancestors. */
function filesOfModelNamed(receiver: string, snapshot: Snapshot): string[] {
  const find = () => {
    const model = modelNamedBy(receiver, snapshot);
    return model ? ancestorsOf(model.name, snapshot).flatMap((each) => ownersOf(each, snapshot)) : [];
  };
  return snapshot.memo(`receiver's files ${receiver}`, find, []);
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
