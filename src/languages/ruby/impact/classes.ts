// The classes of a file, each with its own members and those that it inherits or mixes in.
import { append, groupBy, lazy, memoize, perObject } from '../../../graph/collections.js';
import { ANCESTRY } from '../../../graph/marks.js';
import type { Graph } from '../../../graph/types.js';
import { namesOfMember, rubyFactsIn, TOP_LEVEL, type Member, type Reference, type RubyFacts } from '../facts.js';
import { lastName } from '../names.js';
import { isModel } from '../idioms.js';

export interface RubyClass {
  name: string;
  own: Member[];
  inherited: Member[];
  /** Whether a superclass or mixin is not in the repository, so that some methods are unknown. */
  isOpen: boolean;
  isModel: boolean;
  defines(method: string): boolean;
}

export interface RubyFile {
  facts: RubyFacts;
  /** The last name of the class that the file is about. */
  main: string;
  ownerOf(member: Member): string;
  /** Whether a class or constant of this last name is defined here. */
  declares(name: string): boolean;
  /** Whether that is a constant which stands for no class. */
  isValue(name: string): boolean;
  classNamed(name: string): RubyClass;
  /** The references whose last name is this. */
  referencesTo(name: string): Reference[];
}

/** A concern's `ClassMethods` is a part of the concern. */
export function ownerName(facts: RubyFacts, owner: number): string {
  if (owner === TOP_LEVEL) return '';
  const { path, within, kind } = facts.definitions[owner]!;
  const isPart = kind === 'singleton' || (/^(Class|Instance)Methods$/.test(path) && within !== TOP_LEVEL);
  return isPart ? ownerName(facts, within) : lastName(path);
}

const METHODLESS = /^(::)?(ActiveSupport::Concern|Forwardable|T::\w+)$/;

function createFileReader(graph: Graph): (file: string) => RubyFile | undefined {
  const read = memoize((file: string): RubyFile | undefined => {
    const node = graph.node(file);
    const facts = rubyFactsIn(graph, file);
    if (!facts || facts.problem) return undefined;
    const owners = memoize((owner: number) => ownerName(facts, owner));
    const definitions = lazy(() => groupBy(facts.definitions, ({ path }) => lastName(path)));
    const byName = lazy(() => groupBy(facts.references, ({ name }) => lastName(name)));
    return {
      facts,
      main: node!.name === file ? '' : lastName(node!.name),
      ownerOf: ({ owner }) => owners(owner),
      declares: (name) => definitions().has(name),
      isValue: (name) =>
        definitions()
          .get(name)
          ?.some(({ kind, alias }) => kind === 'constant' && !alias) ?? false,
      referencesTo: (name) => byName().get(name) ?? [],
      classNamed: memoize((name: string) => assemble(file, name)),
    };
  });

  /** One file's part of a class, and where its parents are. */
  const partOf = memoize((file: string) =>
    memoize((name: string) => {
      const { facts, ownerOf, declares, main } = read(file)!;
      const targets = new Map<number | undefined, string[]>();
      for (const { to, use, kind } of graph.edges(file)) if (ANCESTRY.has(kind)) append(targets, use, to);
      const parents: [file: string, name: string][] = [];
      const superclasses: string[] = [];
      let isOpen = false;
      facts.references.forEach(({ kind, member, name: written }, use) => {
        if (kind === 'computed' || !ANCESTRY.has(kind) || ownerOf(facts.members[member]!) !== name) return;
        const files = targets.get(use) ?? (declares(lastName(written)) && lastName(written) !== name ? [file] : []);
        if (kind === 'inherit') superclasses.push(written);
        if (files.length === 0 && !METHODLESS.test(written)) isOpen = true;
        for (const parent of files) parents.push([parent, lastName(written)]);
      });
      if (name === main) for (const other of targets.get(undefined) ?? []) parents.push([other, name]);
      const members = facts.members.filter((member) => ownerOf(member) === name);
      return { id: `${name} ${file}`, members, parents, superclasses, isOpen };
    }),
  );

  /** Most classes have the same ancestors as many others. */
  const inheritances = new Map<string, { members: Member[]; names(): Set<string> }>();
  function inheritanceFrom(parts: { id: string; members: Member[] }[]) {
    const key = parts.map(({ id }) => id).join('\n');
    if (!inheritances.has(key)) {
      const members = parts.flatMap((part) => part.members);
      inheritances.set(key, { members, names: lazy(() => new Set(members.flatMap(namesOfMember))) });
    }
    return inheritances.get(key)!;
  }

  function assemble(file: string, name: string): RubyClass {
    const parts = new Set([partOf(file)(name)]);
    let isOpen = false;
    for (const part of parts) {
      isOpen ||= part.isOpen;
      for (const [parentFile, written] of part.parents) {
        const parent = read(parentFile);
        if (parent) parts.add(partOf(parentFile)(parent.declares(written) ? written : parent.main));
        else isOpen = true;
      }
    }
    const [own, ...parents] = parts;
    const { members: inherited, names } = inheritanceFrom(parents);
    const ownNames = lazy(() => new Set(own!.members.flatMap(namesOfMember)));
    const superclasses = [...parts].flatMap((part) => part.superclasses);
    return {
      name,
      own: own!.members,
      inherited,
      isOpen,
      isModel: isModel(file, superclasses),
      defines: (method) => ownNames().has(method) || names().has(method),
    };
  }

  return read;
}

/** Reads a graph's files. The result is undefined for one that is no Ruby, or was not read in full. */
export const filesOf = perObject(createFileReader);
