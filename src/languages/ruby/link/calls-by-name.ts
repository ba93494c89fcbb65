// A service often gets a record or an injected object without naming its class. `invoice.total` is tied to the models
// that define `total`, and `@tracker.track_signup` to the one class that defines that.
import type { GraphNode } from '../../../graph/types.js';
import type { Snapshot } from '../../../graph/snapshot.js';
import { ancestorsOf, ownersOf } from '../model/constants.js';
import type { RubyFacts } from '../facts.js';
import { singularsOf } from '../model/inflect.js';
import { camelize } from '../names.js';
import { constantLike } from './resolvers/resolver.js';
import { isEvent, isImplicit, isInModels, isMadeByFramework, triggersEvent } from '../idioms.js';

/** With nothing but the method's name to go by, more models than this are too many to guess among. */
const MAX_GUESSES = 2;

/** What so many objects answer that the name alone says nothing. */
const COMMON = new Set(
  `all any? blank? call call! code count create create! delete destroy destroy! empty? error errors find first id key last
  merge message name new present? reload save save! size status success? type update update! valid? value`.split(/\s+/),
);

const keyOf = (method: string) => `model method:${method}`;

const plainKeyOf = (method: string) => `plain method:${method}`;

/** Of more than one word, since one word is too often a gem's or Ruby's. */
const isTelling = (method: string) => /[a-z]_[a-z]/.test(method) && !/^(to|as)_/.test(method);

export function declaredMethods({ file, role }: GraphNode, { members, tables = [] }: RubyFacts): string[] {
  const callable = members.filter((member) => member.kind === 'method' && !member.private && !isImplicit(member.name));
  if (role === 'test' || isMadeByFramework(file)) return [];
  if (role === 'source' && isInModels(file)) return callable.flatMap(({ name }) => (isEvent(name) ? [] : keyOf(name)));
  // A column is one more thing that answers to its name.
  const columns = tables.flatMap(([, names]) => names);
  const methods = callable.flatMap(({ name, singleton, isAttribute }) => (singleton || isAttribute ? [] : name));
  return [...methods, ...columns].filter(isTelling).map(plainKeyOf);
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

function definersOf(receiver: string, method: string, snapshot: Snapshot): string[] {
  if (triggersEvent(method)) return filesOfModelNamed(receiver, snapshot);
  const key = keyOf(method);
  if (!snapshot.isDeclared(key)) {
    const others = isTelling(method) ? snapshot.filesDeclaring(plainKeyOf(method)) : [];
    return others.length === 1 && !/(^|\/)db\//.test(others[0]!) && !modelNamedBy(receiver, snapshot) ? others : [];
  }
  const named = filesOfModelNamed(receiver, snapshot);
  if (named.length > 0) return named.filter((file) => snapshot.isDeclaredIn(file, key)).toSorted();
  const models = COMMON.has(method) ? [] : snapshot.filesDeclaring(key);
  return models.length <= MAX_GUESSES ? models : [];
}

export function calledByName({ messages }: RubyFacts, snapshot: Snapshot): string[] {
  const files = messages.flatMap((call) => definersOf(...(call.split('.', 2) as [string, string]), snapshot));
  return [...new Set(files)];
}
