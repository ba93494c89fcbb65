// The methods, constants and classes that a change removes, adds or restricts. Only the changed files' facts are read.
import { append } from '../../../../graph/collections.js';
import type { Graph } from '../../../../graph/types.js';
import type { Comparison } from '../../../language.js';
import { namesOfMember, rubyFactsIn, type Member, type RubyFacts } from '../../facts.js';
import { isCallback } from '../../idioms.js';
import { acceptsAllOf } from '../../model/arguments.js';
import { constantsOf, writtenName } from '../../model/declarations.js';
import { lastName } from '../../names.js';

/** A method or a constant, in one version of a changed file. */
export interface Declared {
  file: string;
  /** `Billing::Tax`. */
  owner: string;
  /** `#total`, `.rate` or `::LIMIT`. A class is a constant of the namespace around it. */
  label: string;
  /** Absent for a constant. */
  member?: Member;
  /** A hash of its body, without its name. */
  hash?: number;
  /** It is an inherited method that the class makes private. */
  isHidden?: boolean;
}

/** The owner of the methods that `helper_method` gives to views. */
export const VIEWS = '<views>';

export interface ChangedDeclarations {
  removed: Declared[];
  added: Declared[];
  /** The methods that are private now, or that refuse arguments which they took. */
  restricted: Declared[];
  /** The classes that lost a superclass or a mixin. */
  reparented: Declared[];
  /** The Ruby files and templates that are deleted or moved, or whose class has another name now. */
  removedFiles: string[];
}

export const nameOf = ({ label }: Declared): string => label.replace(/^(::|[#.])/, '');

/** Both maps go by owner and label. */
interface Inventory {
  /** Of two definitions, such as a macro's and the `def` that replaces it, the last one is in force. */
  declared: Map<string, { first: Declared; last: Declared }>;
  parents: Map<string, string[]>;
}

function addFile(file: string, facts: RubyFacts, { declared, parents }: Inventory): void {
  const owners = constantsOf(file, facts).map(writtenName);
  function add(each: Declared): void {
    const key = each.owner + each.label;
    declared.set(key, { first: declared.get(key)?.first ?? each, last: each });
  }
  const hashes = new Map<number, number>();
  for (const member of facts.members) {
    const { kind, name, singleton, hash } = member;
    const owner = owners[member.owner] ?? '';
    if (kind === 'constant') add({ file, owner, label: `::${name}`, hash });
    if (kind !== 'body') hashes.set(member.owner, (hashes.get(member.owner) ?? 0) + (hash % 2 ** 32));
    for (const each of kind === 'method' ? namesOfMember(member) : []) {
      const label = each.startsWith('.') ? each : (singleton ? '.' : '#') + each;
      if (!isCallback(each)) add({ file, owner, label, member, hash: each === name ? hash : undefined });
    }
  }
  // A view loses a method that is no longer a `helper_method`.
  for (const [key] of facts.declarations) {
    const member = key.startsWith('helper:') ? facts.members.find(({ name }) => key === `helper:${name}`) : undefined;
    if (member) add({ file, owner: VIEWS, label: `#${member.name}`, member: { ...member, private: undefined } });
  }
  facts.definitions.forEach(({ kind, superclass, mixins = [], hides = [] }, position) => {
    const name = owners[position] ?? '';
    const label = `::${lastName(name)}`;
    const owner = name.slice(0, -label.length);
    if (kind === 'class' || kind === 'module') add({ file, owner, label, hash: hashes.get(position) });
    for (const hidden of hides) add({ file, owner: name, label: hidden, isHidden: true });
    for (const parent of [superclass ?? [], ...mixins.map((mixin) => `${mixin.how} ${mixin.name}`)].flat())
      append(parents, owner + label, parent);
  });
}

function inventoryOf(graph: Graph, files: string[]): Inventory {
  const inventory: Inventory = { declared: new Map(), parents: new Map() };
  for (const file of files) {
    const facts = rubyFactsIn(graph, file);
    if (facts) addFile(file, facts, inventory);
  }
  return inventory;
}

const isRestricted = (old: Member | undefined, now: Member | undefined) =>
  !!old &&
  !!now &&
  ((now.private && !old.private) ||
    (now.protected && !old.protected && !old.private) ||
    !acceptsAllOf(now.parameters, old.parameters));

const onlyIn = (some: Inventory, other: Inventory) =>
  [...some.declared].flatMap(([key, { first }]) => (other.declared.has(key) ? [] : first));

export function changedDeclarationsOf({ before, after, changes: all }: Comparison): ChangedDeclarations {
  // A file with a syntax error may seem to lack anything.
  const changes = all.filter(({ file }) => !after.node(file)?.problem);
  const old = inventoryOf(
    before,
    changes.map(({ file, from }) => from ?? file),
  );
  const now = inventoryOf(after, old.declared.size > 0 ? changes.map(({ file }) => file) : []);
  const [removed, added] = [onlyIn(old, now).filter(({ isHidden }) => !isHidden), onlyIn(now, old)];
  const isOfOldClass = ({ owner }: Declared) => old.declared.has(owner.includes('::') ? owner : `::${owner}`);
  const oldPaths = changes.flatMap(({ file, from, status }) => from ?? (status === 'deleted' ? file : []));
  return {
    removed,
    added,
    restricted: [
      ...[...now.declared].flatMap(([key, { first, last }]) =>
        isRestricted(old.declared.get(key)?.last.member, last.member) ? first : [],
      ),
      ...added.filter((each) => (each.label === '#initialize' || each.isHidden) && isOfOldClass(each)),
    ],
    reparented: [...old.parents].flatMap(([key, parents]) =>
      parents.every((parent) => now.parents.get(key)?.includes(parent)) ? [] : (now.declared.get(key)?.first ?? []),
    ),
    removedFiles: [
      ...oldPaths.filter((file) => before.node(file)?.language === 'ruby' && before.facts(file)),
      ...removed.flatMap(({ file, label }) =>
        label.startsWith('::') && before.nodeOf(file).name !== after.node(file)?.name ? file : [],
      ),
    ],
  };
}

/** The one new name with the same body as a removed one: `.percent`, or `Billing::Vat` for a constant. */
export function renameOf(owner: string, label: string, { removed, added }: ChangedDeclarations): string | undefined {
  const old = removed.find((each) => each.owner === owner && each.label === label);
  if (old?.hash === undefined) return undefined;
  const isAlike = (each: Declared) =>
    each.hash === old.hash && each.label[0] === label[0] && (label[0] === ':' || each.owner === owner);
  const [renamed, ...others] = added.filter(isAlike);
  if (!renamed || others.length > 0 || removed.filter(isAlike).length > 1) return undefined;
  return label[0] === ':' ? (renamed.owner + renamed.label).replace(/^::/, '') : renamed.label;
}
