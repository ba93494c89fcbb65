// A class of one snapshot, with all that it inherits: where its methods may come from.
import { tableize } from 'inflection';
import { lazy, memoize } from '../../../graph/collections.js';
import type { LinkedGraph } from '../../../graph/link.js';
import type { Snapshot } from '../../../graph/snapshot.js';
import { ANCESTRY } from '../../../graph/marks.js';
import { walkDependents } from '../../../graph/walk.js';
import { rubyFactsIn, TOP_LEVEL, type Definition, type Member, type Reference } from '../facts.js';
import {
  ancestorsOf,
  declarationsNamed,
  isModule,
  nameOf,
  ownersOf,
  patchesOf,
  resolveClass,
  resolveMixin,
  superclassOf,
  type DeclaredConstant,
} from '../model/constants.js';
import { constantsOf, SINGLETON } from '../model/declarations.js';
import { definitionOf } from '../model/mentions.js';
import { lastName, namespaceOf, qualify } from '../names.js';
import { schemaOf, type Schema } from '../model/schema.js';

/** What one file says of one class or module. */
export interface Part {
  owner: string;
  file: string;
  definition: Definition;
  members: Member[];
}

export interface Lineage {
  /** Its own parts and its ancestors', in the order in which a method is sought. */
  parts: Part[];
  /** The modules whose methods the class itself has: those it extends, and its concerns' `ClassMethods`. */
  extensions(): Part[];
  /** The superclasses and mixins that the repository lacks. */
  unseen: string[];
  isModule: boolean;
  isModel: boolean;
  /** What a model's table may be called. */
  tableNames(): string[];
  /** A model's table; undefined when no schema has it. */
  table(): (ReturnType<Schema['get']> & { name: string }) | undefined;
  /** The classes and modules that inherit it or mix it in. */
  heirs(): string[];
}

export interface Classes {
  graph: LinkedGraph;
  snapshot: Snapshot;
  schema(): Schema;
  mentioning(name: string): string[];
  lineageOf(name: string): Lineage;
}

/** `Billing::Invoice` may be kept in `invoices` or in `billing_invoices`. */
function tablesFor(model: string): string[] {
  const [prefix, table] = [namespaceOf(model), lastName(model)].map((name) => tableize(name.replaceAll('::', '')));
  return prefix ? [tableize(model.replaceAll('::', '')), table!] : [table!];
}

function tableNamesOf(parts: Part[]): string[] {
  const stated = parts.find(({ definition }) => definition.table)?.definition.table;
  // The subclasses of a model share its table.
  const models = parts.filter(({ definition }) => definition.kind === 'class').toReversed();
  return stated === undefined ? models.flatMap(({ owner }) => tablesFor(owner)) : [stated];
}

export function classesOf(graph: LinkedGraph, seesTests: boolean): Classes {
  const snapshot = graph.snapshot(seesTests);
  const schema = lazy(() => schemaOf(graph));
  const mentioning = memoize((name: string) => graph.mentioning('ruby', [name]));
  const declared = (name: string) => [...declarationsNamed(name, snapshot), ...patchesOf(name, snapshot)];

  const partsOf = memoize((owner: string): Part[] =>
    declared(owner).map(({ file, value: { position } }) => {
      const { definitions, members } = rubyFactsIn(graph, file)!;
      return {
        owner,
        file,
        definition: definitions[position]!,
        members: members.filter((each) => each.owner === position),
      };
    }),
  );

  function unseenOf(name: string): string[] {
    const mixins = (each: DeclaredConstant) =>
      (each.value.mixins ?? []).filter((mixin) => resolveMixin(each, mixin, snapshot) === undefined);
    const superclass = superclassOf(name, snapshot) ? undefined : declared(name).find(({ value }) => value.superclass);
    // A gem's class that the repository only reopens.
    const reopened = declared(name).length > 0 && ownersOf(name, snapshot).length === 0;
    const unread = declared(name).some(({ file }) => graph.node(file)!.problem);
    return [
      ...(reopened || unread ? [name] : []),
      ...(superclass ? [superclass.value.superclass!] : []),
      ...declared(name)
        .flatMap(mixins)
        .map((mixin) => mixin.name),
    ].map((written) => written.replace(/^::/, ''));
  }

  /** `acts_as_tree` in a class body, where the repository's method of that name mixes a module in. */
  const mixedInBy = memoize((macro: string): string[] =>
    mentioning(definitionOf(macro)).flatMap((file) => {
      const facts = rubyFactsIn(graph, file)!;
      const isOfMacro = ({ kind, member }: Reference) => kind === 'mixin' && facts.members[member]!.name === macro;
      return facts.references.filter(isOfMacro).flatMap(({ name, scope }) => {
        const nesting = scope === TOP_LEVEL ? [] : constantsOf(file, facts)[scope]!.nesting;
        return resolveClass(name, { file, nesting }, snapshot) ?? [];
      });
    }),
  );

  function heirsOf(name: string): string[] {
    const files = walkDependents(graph, ownersOf(name, snapshot), ({ kind }) => ANCESTRY.has(kind)).keys();
    const names = [...files].flatMap((file) => {
      const facts = rubyFactsIn(graph, file);
      const classes = facts ? constantsOf(file, facts).filter((each) => each.superclass ?? each.mixins) : [];
      return classes.map((value) => nameOf({ file, value }, snapshot));
    });
    const inherits = (heir: string) =>
      [heir, qualify(heir, SINGLETON)].some((each) => ancestorsOf(each, snapshot).includes(name));
    return [...new Set(names)].filter((heir) => heir !== name && inherits(heir));
  }

  function tableOf(parts: Part[]): ReturnType<Lineage['table']> {
    const name = tableNamesOf(parts).find((each) => schema().has(each));
    return name === undefined ? undefined : { name, ...schema().get(name)! };
  }

  const lineageOf = memoize((name: string): Lineage => {
    const stated = ancestorsOf(name, snapshot);
    const macros = stated
      .flatMap(partsOf)
      .flatMap(({ members }) => members.flatMap(({ kind, calls }) => (kind === 'body' ? calls : [])));
    const byMacro = macros.filter((each) => each.includes('_')).flatMap(mixedInBy);
    const ancestors = [...new Set([...stated, ...byMacro.flatMap((each) => ancestorsOf(each, snapshot))])];
    const parts = ancestors.flatMap(partsOf);
    // What the repository's own macro mixes in is its own, though it may stand in a gem's namespace.
    const unseen = ancestors.flatMap(unseenOf).filter((each) => !byMacro.includes(each));
    const extending = (each: string) => [
      ...ancestorsOf(qualify(each, SINGLETON), snapshot).filter((module) => lastName(module) !== SINGLETON),
      qualify(each, 'ClassMethods'),
    ];
    return {
      parts,
      extensions: lazy(() => [...new Set(ancestors.flatMap(extending))].flatMap(partsOf)),
      unseen,
      isModule: isModule(name, snapshot),
      isModel: unseen.includes('ActiveRecord::Base') || unseen.includes('ApplicationRecord'),
      tableNames: () => tableNamesOf(parts),
      table: lazy(() => tableOf(parts)),
      heirs: lazy(() => heirsOf(name)),
    };
  });

  return { graph, snapshot, schema, lineageOf, mentioning };
}
