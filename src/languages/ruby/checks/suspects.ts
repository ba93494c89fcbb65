// What a change takes away or narrows, from the two versions' ordinary facts. Nothing else can break a caller.
import type { Change } from '../../../graph/change.js';
import { append } from '../../../graph/collections.js';
import type { Graph } from '../../../graph/types.js';
import type { Comparison } from '../../language.js';
import { namesOfMember, rubyFactsIn, type Member, type Route, type RubyFacts } from '../facts.js';
import { isEvent } from '../idioms.js';
import { constantsOf, writtenName } from '../model/declarations.js';
import { holdsRoutes } from '../link/resolvers/route.js';
import { lastName } from '../names.js';
import { acceptsAllOf } from '../model/arguments.js';
import { isSchema, tablesIn } from '../model/schema.js';

/** A method or a constant, in one version of a changed file. */
export interface Defined {
  file: string;
  /** `Billing::Tax`. */
  owner: string;
  /** `#total`, `.rate` or `::LIMIT`. A class is a constant of the namespace around it. */
  label: string;
  member?: Member;
  /** Of the body, without the name. */
  hash?: number;
}

export interface Suspects {
  removed: Defined[];
  added: Defined[];
  /** The methods that are private now, or refuse arguments that they took. */
  narrowed: Defined[];
  /** The classes that lost a superclass or a mixin. */
  reparented: Defined[];
  /** The Ruby files and templates that are deleted or moved, or whose class is another now. */
  removedFiles: string[];
  /** The URL helpers that are gone, each with the routes file that had it. */
  helpers: Map<string, string>;
  /** The columns that are gone from a table that stays. */
  columns: string[];
}

export const nameOf = ({ label }: Defined): string => label.replace(/^(::|[#.])/, '');

interface Inventory {
  defined: Map<string, Defined[]>;
  parents: Map<string, string[]>;
}

function addFile(file: string, facts: RubyFacts, { defined, parents }: Inventory): void {
  const owners = constantsOf(file, facts).map(writtenName);
  const add = (each: Defined) => append(defined, each.owner + each.label, each);
  const hashes = new Map<number, number>();
  for (const member of facts.members) {
    const { kind, name, singleton, hash } = member;
    const owner = owners[member.owner] ?? '';
    if (kind === 'constant') add({ file, owner, label: `::${name}`, hash });
    if (kind !== 'body') hashes.set(member.owner, (hashes.get(member.owner) ?? 0) + (hash % 2 ** 32));
    for (const each of kind === 'method' ? namesOfMember(member) : []) {
      const label = each.startsWith('.') ? each : (singleton ? '.' : '#') + each;
      if (!isEvent(each)) add({ file, owner, label, member, hash: each === name ? hash : undefined });
    }
  }
  facts.definitions.forEach(({ kind, superclass, mixins = [] }, position) => {
    const name = owners[position]!;
    const label = `::${lastName(name)}`;
    const owner = name.slice(0, -label.length);
    if (kind === 'class' || kind === 'module') add({ file, owner, label, hash: hashes.get(position) });
    for (const parent of [superclass ?? [], ...mixins.map((mixin) => `${mixin.how} ${mixin.name}`)].flat())
      append(parents, owner + label, parent);
  });
}

function inventoryOf(graph: Graph, files: string[]): Inventory {
  const inventory: Inventory = { defined: new Map(), parents: new Map() };
  for (const file of files) {
    const facts = rubyFactsIn(graph, file);
    if (facts) addFile(file, facts, inventory);
  }
  return inventory;
}

const isNarrowed = ({ member: old }: Defined, { member: now }: Defined) =>
  !!old && !!now && ((now.private && !old.private) || !acceptsAllOf(now.parameters, old.parameters));

function lostHelpers({ before, after, changes }: Comparison): Map<string, string> {
  const files = changes.flatMap(({ file, from }) => [file, from ?? []].flat()).filter(holdsRoutes);
  const unreadIn = (graph: Graph) =>
    files.reduce(
      (sum, file) => sum + (graph.node(file)?.problem ? Infinity : (rubyFactsIn(graph, file)?.unreadRoutes ?? 0)),
      0,
    );
  // A route that went into a loop, an engine or a gem's macro cannot be told from one that is gone.
  if (files.length === 0 || unreadIn(after) > unreadIn(before)) return new Map();
  const kept = new Set(
    after
      .snapshot(false)
      .declared<Route>('route')
      .flatMap(({ value }) => value.names),
  );
  const lost = files.flatMap((file) =>
    (rubyFactsIn(before, file)?.routes ?? []).flatMap(({ names }) =>
      names.filter((name) => !kept.has(name)).map((name) => ({ name, file })),
    ),
  );
  return new Map(
    lost.flatMap(({ name, file }) => [`${name}_path`, `${name}_url`].map((helper) => [helper, file] as const)),
  );
}

function lostColumns({ before, after, changes }: Comparison): string[] {
  return changes
    .filter(({ file }) => isSchema(file) && !after.node(file)?.problem)
    .flatMap(({ file }) => {
      const now = new Map(tablesIn(after, file));
      return tablesIn(before, file).flatMap(([table, columns]) =>
        columns.filter((each) => now.get(table)?.includes(each) === false),
      );
    });
}

/** A file with a syntax error may seem to lack anything. */
const isReadable = ({ file }: Change, { after }: Comparison): boolean => !after.node(file)?.problem;

/** Undefined when there are none. */
export function suspectsOf(comparison: Comparison): Suspects | undefined {
  const { before, after } = comparison;
  const changes = comparison.changes.filter((change) => isReadable(change, comparison));
  const old = inventoryOf(
    before,
    changes.map(({ file, from }) => from ?? file),
  );
  const now = inventoryOf(after, old.defined.size > 0 ? changes.map(({ file }) => file) : []);
  const only = (some: Inventory, other: Inventory) =>
    [...some.defined].flatMap(([key, all]) => (other.defined.has(key) ? [] : all[0]!));
  const added = only(now, old);
  const isOfOldClass = ({ owner }: Defined) => old.defined.has(owner.includes('::') ? owner : `::${owner}`);
  const lostParent = (key: string) => old.parents.get(key)!.some((parent) => !now.parents.get(key)?.includes(parent));
  const removed = only(old, now);
  const left = changes.flatMap(({ file, from, status }) => from ?? (status === 'deleted' ? file : []));
  const suspects = {
    removed,
    removedFiles: [
      ...left.filter((file) => before.node(file)?.language === 'ruby' && before.facts(file)),
      ...removed.flatMap(({ file, label }) =>
        label.startsWith('::') && before.node(file)!.name !== after.node(file)?.name ? file : [],
      ),
    ],
    columns: lostColumns(comparison),
    // Of two definitions, as a macro's and the `def` that replaces it, the last one answers.
    narrowed: [
      ...[...now.defined].flatMap(([key, all]) =>
        old.defined.has(key) && isNarrowed(old.defined.get(key)!.at(-1)!, all.at(-1)!) ? all[0]! : [],
      ),
      ...added.filter((each) => each.label === '#initialize' && isOfOldClass(each)),
    ],
    reparented: [...old.parents.keys()].filter(lostParent).flatMap((key) => now.defined.get(key)?.[0] ?? []),
  };
  const helpers = lostHelpers(comparison);
  return helpers.size > 0 || Object.values(suspects).some(({ length }) => length > 0)
    ? { ...suspects, added, helpers }
    : undefined;
}

/** The one new name with the same body as a removed one: `.percent`, or `Billing::Vat` for a constant. */
export function renameOf(owner: string, label: string, { removed, added }: Suspects): string | undefined {
  const old = removed.find((each) => each.owner === owner && each.label === label);
  if (old?.hash === undefined) return undefined;
  const isAlike = (each: Defined) =>
    each.hash === old.hash && each.label[0] === label[0] && (label[0] === ':' || each.owner === owner);
  const [renamed, ...others] = added.filter(isAlike);
  if (!renamed || others.length > 0 || removed.filter(isAlike).length > 1) return undefined;
  return label[0] === ':' ? (renamed.owner + renamed.label).replace(/^::/, '') : renamed.label;
}
