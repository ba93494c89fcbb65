// What answers a call, in one snapshot.
import { memoize, perObject } from '../../../graph/collections.js';
import { ANCESTRY } from '../../../graph/marks.js';
import { HOLE, namesOfMember, rubyFactsIn, TOP_LEVEL, type Member, type Route } from '../facts.js';
import { isViewHelper } from '../idioms.js';
import { constantsOf, writtenName } from '../model/declarations.js';
import { definitionOf } from '../model/mentions.js';
import { lastName } from '../names.js';
import {
  gemAnswers,
  hasUrlHelpers,
  isOfCollections,
  isOfEveryObject,
  isOfModels,
  isOfRecords,
} from '../model/framework-methods.js';
import type { Classes, Lineage, Part } from './lineage.js';
import { columnFor } from '../model/schema.js';

/** What a call is made on. A `relation` is a model's query, which has the model's class methods. */
export interface Receiver {
  name: string;
  side: 'instance' | 'class' | 'relation';
  /** Otherwise it may be an heir of that class. */
  isExact?: boolean;
  /** Only its name suggests the class. */
  isGuess?: boolean;
  /** The call has an explicit receiver, so private methods are out of reach. */
  isOutside?: boolean;
}

export interface Method {
  file: string;
  owner: string;
  /** `#total` or `.rate`. */
  label: string;
  /** Absent for a column. */
  member?: Member;
}

export type NamedMethod = Method & { isOfModule: boolean };

/**
 * - `other`: something answers whose definition cannot be seen, such as a framework or `method_missing`.
 * - `open`: an unseen ancestor might answer.
 * - `unsure`: a macro might, or a column that no schema shows.
 */
export type Answer = Method | 'other' | 'open' | 'unsure' | 'none';

export const isFound = (answer: Answer | undefined): answer is Method => typeof answer === 'object';

const definesOn = (member: Member, name: string, isOnClass: boolean) =>
  member.kind === 'method' &&
  (isOnClass && !member.singleton
    ? !!member.also?.includes(`.${name}`)
    : isOnClass === !!member.singleton && namesOfMember(member).includes(name));

interface Search {
  /** The class whose `super` is asked for. */
  after?: string;
  /** A definition that this turns down is passed over. */
  accepts?(member: Member): boolean;
}

function findMethod(
  lineage: Lineage,
  side: Receiver['side'],
  name: string,
  { after, accepts }: Search,
): Method | undefined {
  function findIn(parts: Part[], isOnClass: boolean, label: string): Method | undefined {
    for (const { members, file, owner } of parts) {
      const member = members.findLast((each) => definesOn(each, name, isOnClass) && (accepts?.(each) ?? true));
      if (member) return { file, owner, label: label + name, member };
    }
    return undefined;
  }
  const parts = lineage.parts.slice(lineage.parts.findLastIndex(({ owner }) => owner === after) + 1);
  if (side === 'instance') return findIn(parts, false, '#');
  // `extend self` is among the extensions.
  return findIn(parts, true, '.') ?? findIn(lineage.extensions(), false, '.');
}

const fits = (pattern: string, name: string) =>
  pattern.includes(HOLE)
    ? name.startsWith(pattern.split(HOLE)[0]!) && name.endsWith(pattern.split(HOLE).at(-1)!)
    : name === pattern;

/** A name that is wholly computed fits every method, and so says nothing. */
export const isMadeBy = (pattern: string, name: string): boolean => /\w/.test(pattern) && fits(pattern, name);

/** Every method of this name, wherever it is. */
export const methodsNamed = (name: string, classes: Classes): NamedMethod[] => indexOf(classes)(name);

const indexOf = perObject((classes: Classes) => memoize((name: string) => findAll(name, classes)));

function findAll(name: string, { graph, mentioning }: Classes): NamedMethod[] {
  return mentioning(definitionOf(name)).flatMap((file) => {
    const facts = rubyFactsIn(graph, file);
    const members = facts?.members.filter((each) => definesOn(each, name, true) || definesOn(each, name, false)) ?? [];
    return members.map((member) => {
      const declaration = constantsOf(file, facts!)[member.owner];
      const isOfModule = member.owner === TOP_LEVEL || declaration!.kind !== 'class';
      return {
        file,
        owner: declaration ? writtenName(declaration) : '',
        label: (member.singleton ? '.' : '#') + name,
        member,
        isOfModule,
      };
    });
  });
}

/** Whether a module has the method that nothing is seen to mix in: a plug-in or an initializer may do that at run time. */
function isInStrayModule(name: string, classes: Classes): boolean {
  const { graph } = classes;
  const isMixedIn = ({ file, owner }: Method) =>
    graph.dependents(file).some(({ kind, from }) => ANCESTRY.has(kind) && graph.node(from)!.name !== from) ||
    rubyFactsIn(graph, file)!.references.some(
      (each) => each.kind === 'mixin' && lastName(each.name) === lastName(owner),
    );
  const isShared = ({ file, isOfModule, member }: NamedMethod) =>
    isOfModule && !member!.singleton && !isViewHelper(file) && graph.node(file)!.role !== 'test';
  return methodsNamed(name, classes).some((method) => isShared(method) && !isMixedIn(method));
}

/** Whether one migration names both a column and the model's table. */
function isMigrated(column: string, { tableNames }: Lineage, { mentioning }: Classes): boolean {
  const migrations = mentioning(column).filter((file) => /(^|\/)db\/migrate\//.test(file));
  const namesTable = (file: string) => tableNames().some((table) => mentioning(table).includes(file));
  return migrations.some(namesTable);
}

/** Undefined for a name that is no URL helper's. A gem may draw a route that is `unseen`. */
export function routeFor(helper: string, { snapshot }: Classes): 'drawn' | 'unseen' | undefined {
  const route = /^(\w+)_(path|url)$/.exec(helper)?.[1];
  if (route === undefined) return undefined;
  return snapshot.declared<Route>('route').some(({ value }) => value.names.includes(route)) ? 'drawn' : 'unseen';
}

/** What is left to answer when no ancestor in the repository defines the method. */
function fallback({ side, isOutside }: Receiver, lineage: Lineage, name: string, classes: Classes): Answer {
  const { parts, unseen, isModel } = lineage;
  const stem = name.replace(/[?!=]$/, '');
  const symbols = parts.flatMap(({ members }) => members.flatMap((member) => member.symbols ?? []));
  const patterns = parts.flatMap(({ definition }) => definition.generates ?? []);
  const table = isModel ? lineage.table() : undefined;
  const column =
    table && (side === 'instance' || name.startsWith('find_by_')) ? columnFor(name, table.columns) : undefined;
  if (column) return { file: table!.file, owner: table!.name, label: `.${column}` };

  const route = unseen.some(hasUrlHelpers) ? routeFor(name, classes) : undefined;
  const isSupplied =
    isOfEveryObject(name, isOutside) ||
    unseen.some((ancestor) => gemAnswers(ancestor, name, side === 'instance')) ||
    route === 'drawn' ||
    (isModel && (side === 'instance' ? isOfRecords : isOfModels)(name)) ||
    (side === 'relation' && isOfCollections(name));
  const isMade = patterns.some((each) => isMadeBy(each, name));
  const accepts = ({ answers }: Member) => answers?.some((each) => fits(each, name)) ?? true;
  if (isSupplied || isMade || findMethod(lineage, side, 'method_missing', { accepts })) return 'other';
  if ((unseen.length > 0 || lineage.isModule) && isInStrayModule(name, classes)) return 'other';

  // A symbol that stood beside a method of its name more likely referred to it than defined it.
  const isNear = (symbol: string) =>
    symbol === name || symbol === stem || stem.startsWith(`${symbol}_`) || stem.endsWith(`_${symbol}`);
  const isUnknown = (ancestor: string) => ancestor !== 'ApplicationRecord' && gemAnswers(ancestor, name) === undefined;
  // A class whose superclass is computed or a gem's may be a model too.
  const mayBeColumn = (isModel || unseen.length > 0) && !table && side === 'instance' && !name.endsWith('!');
  if (mayBeColumn && isMigrated(stem, lineage, classes)) return 'other';
  if (route || unseen.some(isUnknown)) return 'open';
  const mayBeMade = patterns.some((each) => fits(each, name)) || symbols.some(isNear);
  return (isModel && mayBeColumn) || mayBeMade ? 'unsure' : 'none';
}

const DOUBT = ['none', 'unsure', 'open', 'other'] as const;

export function answerTo(receiver: Receiver, name: string, classes: Classes, after?: string): Answer {
  const lineage = classes.lineageOf(receiver.name);
  const found = findMethod(lineage, receiver.side, name, { after });
  if (found) return found;
  const own = fallback(receiver, lineage, name, classes);
  if (receiver.isExact || own === 'other' || isFound(own)) return own;

  // A base class or a module may call what only its heirs have.
  const heirs = lineage
    .heirs()
    .map((heir) => answerTo({ ...receiver, name: heir, isExact: true }, name, classes, after));
  if (lineage.isModule && heirs.length === 0) return 'open';
  return heirs.find(isFound) ?? DOUBT.findLast((doubt) => doubt === own || heirs.includes(doubt))!;
}

/** Whether an heir of the receiver's class has a method of this name of its own. */
export function isOverridden(receiver: Receiver, method: Method, classes: Classes): boolean {
  const others = receiver.isExact
    ? []
    : methodsNamed(method.label.slice(1), classes).filter(({ member }) => member !== method.member);
  return (
    others.length > 0 &&
    classes
      .lineageOf(receiver.name)
      .heirs()
      .some((heir) => others.some(({ owner }) => owner === heir))
  );
}
