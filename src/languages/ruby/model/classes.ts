// The model of a Ruby program in one snapshot: its classes, each with its members and its ancestors.
import { groupBy, lazy, memoize, perObject } from '../../../graph/collections.js';
import type { LinkedGraph } from '../../../graph/link.js';
import { ANCESTRY } from '../../../graph/marks.js';
import type { Snapshot } from '../../../graph/snapshot.js';
import { walkDependents } from '../../../graph/walk.js';
import { rubyFactsIn, type Definition, type Member, type RubyFacts } from '../facts.js';
import { lastName, qualify } from '../names.js';
import { isModel, unknownAncestorsOf } from './class-kinds.js';
import { ancestorsOf, filesDefining, isModule, nameOf, partsOf } from './constants.js';
import { constantsOf, SINGLETON } from './declarations.js';
import type { Schema, Table } from './schema-changes.js';
import { schemaOf } from './schema.js';
import { tableNamesOf } from './table-names.js';

/** What one file says of one class or module. A class that is reopened has several parts. */
export interface Part {
  owner: string;
  file: string;
  definition: Definition;
  members: Member[];
}

export interface RubyClass {
  name: string;
  /** The class itself and its ancestors in the repository, in the order in which Ruby looks for a method. */
  ancestors: string[];
  /** The parts of those ancestors, in the same order. */
  parts(): Part[];
  /** The modules whose methods the class itself has: those that it extends, and its concerns' `ClassMethods`. */
  extensions(): Part[];
  /** The superclasses and mixins whose methods cannot be read: a gem's, or one in a file with a syntax error. */
  unknownAncestors(): string[];
  isModule: boolean;
  isModel(): boolean;
  /** What a model's table may be called. */
  tableNames(): string[];
  /** A model's table. Undefined when no schema has it. */
  table(): Table | undefined;
  /** The classes and modules that inherit from it or mix it in. */
  descendants(): string[];
}

export interface RubyModel {
  graph: LinkedGraph;
  snapshot: Snapshot;
  schema(): Schema;
  /** The files that use or define a name. See `rubyMentions`. */
  mentioning(name: string): string[];
  /** By full name. */
  classNamed(name: string): RubyClass;
}

const membersByOwner = perObject(({ members }: RubyFacts) => groupBy(members, ({ owner }) => owner));

function createModel(graph: LinkedGraph, seesTests: boolean): RubyModel {
  const snapshot = graph.snapshot(seesTests);
  const schema = lazy(() => schemaOf(graph));

  const ownPartsOf = memoize((owner: string): Part[] =>
    partsOf(owner, snapshot).flatMap(({ file, value: { position } }) => {
      const facts = rubyFactsIn(graph, file);
      const definition = facts?.definitions[position];
      return definition ? { owner, file, definition, members: membersByOwner(facts).get(position) ?? [] } : [];
    }),
  );

  const singletonAncestorsOf = (name: string) => ancestorsOf(qualify(name, SINGLETON), snapshot);
  const ownExtensionsOf = memoize((name: string) => [
    ...singletonAncestorsOf(name).filter((module) => lastName(module) !== SINGLETON),
    qualify(name, 'ClassMethods'),
  ]);

  function descendantsOf(name: string): string[] {
    const files = walkDependents(graph, filesDefining(name, snapshot), ({ kind }) => ANCESTRY.has(kind)).keys();
    const names = [...files].flatMap((file) => {
      const facts = rubyFactsIn(graph, file);
      const classes = facts ? constantsOf(file, facts).filter((each) => each.superclass ?? each.mixins) : [];
      return classes.map((value) => nameOf({ file, value }, snapshot));
    });
    const inherits = (other: string) =>
      ancestorsOf(other, snapshot).includes(name) || singletonAncestorsOf(other).includes(name);
    return [...new Set(names)].filter((other) => other !== name && inherits(other));
  }

  const classNamed = memoize((name: string): RubyClass => {
    const ancestors = ancestorsOf(name, snapshot);
    const parts = lazy(() => ancestors.flatMap(ownPartsOf));
    const unreadable = () => parts().flatMap(({ file, owner }) => (graph.nodeOf(file).problem ? owner : []));
    const tableNames = lazy(() => tableNamesOf(name, (each) => classNamed(each).parts(), snapshot));
    return {
      name,
      ancestors,
      parts,
      extensions: lazy(() => [...new Set(ancestors.flatMap(ownExtensionsOf))].flatMap(ownPartsOf)),
      unknownAncestors: lazy(() => [...unknownAncestorsOf(name, snapshot), ...unreadable()]),
      isModule: isModule(name, snapshot),
      isModel: lazy(() => isModel(name, snapshot)),
      tableNames,
      table: lazy(() => tableNames().flatMap((each) => schema().get(each) ?? [])[0]),
      descendants: lazy(() => descendantsOf(name)),
    };
  });

  return { graph, snapshot, schema, classNamed, mentioning: memoize((name) => graph.mentioning('ruby', [name])) };
}

const modelsOf = perObject((graph: LinkedGraph) => memoize((seesTests: boolean) => createModel(graph, seesTests)));

/** Only tests see the classes that tests define. */
export const modelOf = (graph: LinkedGraph, seesTests = false): RubyModel => modelsOf(graph)(seesTests);
