// The model as seen from one file of a change. Here a class goes by its last name, since marks name it that way.
import type { Sides } from '../../../graph/both-sides.js';
import { groupBy, lazy, memoize, perObject } from '../../../graph/collections.js';
import type { LinkedGraph } from '../../../graph/link.js';
import {
  memberAt,
  namesOfMember,
  rubyFactsIn,
  TOP_LEVEL,
  type Call,
  type Member,
  type Reference,
  type RubyFacts,
  type SourceFile,
} from '../facts.js';
import { lastName } from '../names.js';
import { modelOf, type Part, type RubyClass, type RubyModel } from './classes.js';
import { classAt } from './constants.js';
import { receiverOf, type Type } from './types.js';

export interface ClassInFile {
  name: string;
  /** The model's classes behind that name. A concern's `ClassMethods` is among them. */
  classes: RubyClass[];
  /** Its members in this file. */
  own: Member[];
  /** Its members in other files, and those of its ancestors. */
  inherited(): Member[];
  /** Whether a superclass or mixin is not in the repository, so that some methods are unknown. */
  isOpen(): boolean;
  isModel(): boolean;
  defines(method: string): boolean;
}

export interface RubyFile extends SourceFile {
  model: RubyModel;
  /** The last name of the class that the file is about. */
  main: string;
  ownerOf(member: Member): string;
  /** Whether a class or constant of this last name is defined here. */
  declares(name: string): boolean;
  /** Whether that is a constant which holds a value, and not a class. */
  isValue(name: string): boolean;
  classNamed(name: string): ClassInFile;
  /** The references whose last name is this. */
  referencesTo(name: string): Reference[];
  callsIn(member: Member): Call[];
  receiverOf(call: Call): Type;
}

/** A concern's `ClassMethods` and `InstanceMethods` count as parts of the concern. */
const isConcernPart = (name: string): boolean => /^(Class|Instance)Methods$/.test(name);

/** The last name of the class that a definition belongs to. Empty at the top level. */
export function ownerName(facts: RubyFacts, owner: number): string {
  const definition = facts.definitions[owner];
  if (!definition) return '';
  const { path, within, kind } = definition;
  return kind === 'singleton' || (isConcernPart(path) && within !== TOP_LEVEL)
    ? ownerName(facts, within)
    : lastName(path);
}

/** These add no method that the app's code calls or overrides. */
const WITHOUT_METHODS = /^(ActiveSupport::Concern|Forwardable|T::\w+|.*\.url_helpers)$/;

/** Many classes inherit the same parts. They share one list of members, and so the indexes that are built on it. */
const sharedMembersIn = perObject((_: RubyModel) => {
  const lists = new Map<string, { members: Member[]; names(): Set<string> }>();
  return (parts: Part[]) => {
    const key = parts.map(({ owner, file }) => `${owner} ${file}`).join('\n');
    const known = lists.get(key);
    if (known) return known;
    const members = parts.flatMap((part) => part.members);
    const list = { members, names: lazy(() => new Set(members.flatMap(namesOfMember))) };
    lists.set(key, list);
    return list;
  };
});

function classInFile({ file, facts, model, ownerOf }: RubyFile, name: string): ClassInFile {
  const names = facts.definitions.flatMap(({ kind }, at) =>
    kind === 'constant' || kind === 'singleton' || ownerName(facts, at) !== name
      ? []
      : (classAt({ file, facts }, at, model.snapshot) ?? []),
  );
  const classes = [...new Set(names)].map(model.classNamed);
  const own = facts.members.filter((member) => ownerOf(member) === name);
  const inherited = lazy(() => {
    const parts = new Set(classes.flatMap((each) => [...each.parts(), ...each.extensions()]));
    return sharedMembersIn(model)([...parts].filter((part) => part.file !== file || !names.includes(part.owner)));
  });
  const ownNames = lazy(() => new Set(own.flatMap(namesOfMember)));
  return {
    name,
    classes,
    own,
    inherited: () => inherited().members,
    isOpen: lazy(() => classes.some((each) => each.unknownAncestors().some((parent) => !WITHOUT_METHODS.test(parent)))),
    isModel: lazy(() => classes.some((each) => each.isModel())),
    defines: (method) => ownNames().has(method) || inherited().names().has(method),
  };
}

function readFile(file: string, graph: LinkedGraph): RubyFile | undefined {
  const facts = rubyFactsIn(graph, file);
  if (!facts || facts.problem) return undefined;
  const { name: mainName, role } = graph.nodeOf(file);
  const model = modelOf(graph, role === 'test');
  const owners = memoize((owner: number) => ownerName(facts, owner));
  const definitions = lazy(() => groupBy(facts.definitions, ({ path }) => lastName(path)));
  const references = lazy(() => groupBy(facts.references, ({ name }) => lastName(name)));
  const calls = lazy(() => groupBy(facts.calls, (call) => memberAt(facts, call)));
  const source: RubyFile = {
    file,
    facts,
    model,
    main: mainName === file ? '' : lastName(mainName),
    ownerOf: ({ owner }) => owners(owner),
    declares: (name) => definitions().has(name),
    isValue: (name) => (definitions().get(name) ?? []).some(({ kind, alias }) => kind === 'constant' && !alias),
    classNamed: memoize((name: string) => classInFile(source, name)),
    referencesTo: (name) => references().get(name) ?? [],
    callsIn: (member) => calls().get(member) ?? [],
    receiverOf: memoize((call: Call) => receiverOf(source, call, model.snapshot)),
  };
  return source;
}

/** Undefined for a file that is not Ruby, or that has a syntax error. */
export type FileReader = (file: string) => RubyFile | undefined;

export const filesOf = perObject((graph: LinkedGraph): FileReader => memoize((file: string) => readFile(file, graph)));

/** Reads the new version of a file, or the old version of one that the change deletes. */
export const filesAround =
  ({ before, after }: Pick<Sides, 'before' | 'after'>): FileReader =>
  (file) =>
    filesOf(after.table.has(file) ? after : before)(file);
