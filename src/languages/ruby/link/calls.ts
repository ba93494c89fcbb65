// The edges of method calls. Code often gets a record or an injected object without naming its class.
import type { Snapshot } from '../../../graph/snapshot.js';
import type { Edge, GraphNode } from '../../../graph/types.js';
import { namesOfMember, type Member, type RubyFacts } from '../facts.js';
import { isInModels, isMadeByFramework } from '../files.js';
import { isCallback, isImplicit, runsCallbacks } from '../idioms.js';
import { ancestorFilesOf, isModel } from '../model/class-kinds.js';
import { filesDefining, isModule } from '../model/constants.js';
import { constantsOf, writtenName } from '../model/declarations.js';
import { classMethodKey, isObjectType, receiverOf, methodKey, scopeKey, type ObjectType } from '../model/types.js';

/** When only the method's name is known, a call is linked to at most this many models. */
const MAX_GUESSES = 2;
/** A method name that more classes than this define is too common to guess from. */
const MAX_DEFINERS = 12;

/** These methods are so common that the name does not identify a class. */
const COMMON = new Set(
  `all any? blank? call call! code count create create! delete destroy destroy! empty? error errors find first id key last
  merge message name new present? reload save save! size status success? type update update! valid? value`.split(/\s+/),
);

/** The class that defines a method, and whether it is an instance method written with `def`. A column has no class. */
type Definer = [owner: string, isPlain: boolean];

/** A one-word name is too often a method of Ruby or of a gem. */
const hasSeveralWords = (method: string) => /[a-z]_[a-z]/.test(method) && !/^(to|as)_/.test(method);

/** An enum or a state machine makes a scope beside each predicate. */
const isScope = (member: Member, name: string) =>
  member.isScope ||
  (/^(enum|state|pg_search_scope) /.test(member.macro ?? '') &&
    (member.name === `.${name}` || namesOfMember(member).includes(`${name.replace(/^not_/, '')}?`)));

/** What a file declares so that calls in other files can be linked and their results typed. */
export function methodDeclarations({ file, role }: GraphNode, facts: RubyFacts): [key: string, value?: Definer][] {
  if (role === 'test') return [];
  const owners = constantsOf(file, facts).map(writtenName);
  function declare(member: Member, written: string): [string, Definer?][] {
    const [name, owner] = [written.replace(/^\./, ''), owners[member.owner] ?? ''];
    const isOnClass = member.singleton || name !== written || owner.endsWith('::ClassMethods');
    const keys: [string, Definer?][] = isOnClass ? [[(isScope(member, name) ? scopeKey : classMethodKey)(name)]] : [];
    if (member.private || isImplicit(name) || isMadeByFramework(file)) return keys;
    return [...keys, [methodKey(name), [owner, !isOnClass && !member.isAttribute && !member.macro]]];
  }
  const methods = facts.members
    .filter(({ kind }) => kind === 'method')
    .flatMap((member) => namesOfMember(member).flatMap((name) => (isCallback(name) ? [] : declare(member, name))));
  const columns = (facts.tables ?? []).flatMap(([, names]) => names).filter(hasSeveralWords);
  return [...methods, ...columns.map((name): [string, Definer] => [methodKey(name), ['', true]])];
}

/** The class's own files, and the ancestor's that defines the method. None if the repository does not define it. */
function filesFor({ name }: ObjectType, method: string, snapshot: Snapshot): string[] {
  const find = () => {
    const files = ancestorFilesOf(name, snapshot);
    if (runsCallbacks(method) && isModel(name, snapshot)) return files;
    const definer = files.find((file) => snapshot.isDeclaredIn(file, methodKey(method)));
    return definer === undefined ? [] : [...filesDefining(name, snapshot), definer];
  };
  return snapshot.memo(`files for ${name} ${method}`, find, []);
}

/** For a receiver of unknown class: the few models that have the method, or else the one class that has it. */
function guessFiles(method: string, snapshot: Snapshot): string[] {
  const find = () => {
    const definers = snapshot.declared<Definer>(methodKey(method));
    if (definers.length > MAX_DEFINERS) return [];
    const isModelOrConcern = ({ file, value: [owner] }: (typeof definers)[number]) =>
      isModel(owner, snapshot) || (isModule(owner, snapshot) && isInModels(file));
    const filesOf = (some: typeof definers) => [...new Set(some.map(({ file }) => file))];
    const models = filesOf(definers.filter(isModelOrConcern));
    if (models.length > 0) return models.length <= MAX_GUESSES ? models : [];
    const others = hasSeveralWords(method) ? filesOf(definers.filter(({ value: [, isPlain] }) => isPlain)) : [];
    return others.length === 1 ? others.filter((file) => !/(^|\/)db\//.test(file)) : [];
  };
  return COMMON.has(method) || runsCallbacks(method) ? [] : snapshot.memo(`guess files ${method}`, find, []);
}

/**
 * A `call` edge has a receiver whose class the code states: `Order.find(id).buyer.discount`. A `method` edge is guessed
 * from the receiver's name or the method's name, and only services have those.
 */
export function callEdges({ file, role }: GraphNode, facts: RubyFacts, snapshot: Snapshot): Edge[] {
  const allowsGuesses = role === 'service';
  return facts.calls.flatMap((call) => {
    const { name, line } = call;
    if (!allowsGuesses && call.receiver.root === '') return [];
    if (!runsCallbacks(name) && !snapshot.isDeclared(methodKey(name))) return [];
    const type = receiverOf({ file, facts }, call, snapshot);
    const edgesTo = (files: string[], kind: Edge['kind']) => files.map((to) => ({ to, kind, line }));
    if (isObjectType(type) && !type.isGuess) return edgesTo(filesFor(type, name, snapshot), 'call');
    if (!allowsGuesses) return [];
    const guessed = isObjectType(type) ? filesFor(type, name, snapshot) : [];
    // In a model, the name may be a column. If any other class lacks the method, the receiver was guessed wrongly.
    const isReceiverPlausible = guessed.length > 0 || (isObjectType(type) && isModel(type.name, snapshot));
    return edgesTo(isReceiverPlausible ? guessed : guessFiles(name, snapshot), 'method');
  });
}
