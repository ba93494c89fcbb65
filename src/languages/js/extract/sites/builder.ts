// Collects a module's terms and sites, and knows which names are in scope.
import { digest } from '../../../../graph/digest.js';
import { INSTANCE } from '../../facts.js';
import { EMPTY, emptySites, UNKNOWN } from '../../sites.js';
import type { ContainerKind, JsSites, MemberSite, Ref, Site, Term } from '../../sites.js';
import type { MaybeNode, Node } from '../syntax.js';

/** Reading a value and reading a type, which call each other. */
export interface Readers {
  /** `expected` is the type that the context expects. `name` is given if the node is the value of a declaration. */
  value(node: MaybeNode, expected?: Ref, name?: string): Ref;
  type(node: MaybeNode): Ref;
}

/** What the enclosing class and function give to the code inside them. */
export interface Frame {
  self: Ref;
  base: Ref;
  /** The superclass as it is written. */
  baseLabel?: string;
  returns?: Ref;
  expectedReturn?: Ref;
  isConstructor?: boolean;
  mayFail?: boolean;
  /** `module` inside a `declare module`. */
  ambient?: 'module' | 'global' | 'namespace';
  /** The namespace around the code, if other files can name it: `Billing.Tax`. */
  namespace?: string;
}

export type SiteBuilder = ReturnType<typeof createSiteBuilder>;

export function createSiteBuilder(
  source: string,
  lineAt: (offset: number) => number,
  isTyped: boolean,
  /** The lines below a `@ts-expect-error` or its like. */
  suppressed: Set<number>,
  read: Readers,
) {
  const sites = emptySites(isTyped);
  /** Where the node at hand stands. */
  let place: Omit<Site, 'line'> = {};
  function within<T>(changes: typeof place, work: () => T): T {
    const outer = place;
    place = { ...outer, ...changes };
    const result = work();
    place = outer;
    return result;
  }
  const topLevel = new Map<string, Ref>();
  const scopes = [topLevel];
  const add = (term: Term): Ref => sites.terms.push(term) - 1;
  /** Nothing can be derived from what is unknown. */
  const derive = (term: Term & { of: Ref }): Ref => (term.of <= EMPTY ? UNKNOWN : add(term));
  const member = (of: Ref, name: string, isType?: true) => derive({ is: 'member', of, name, isType });
  const find = (name: string) => scopes.findLast((scope) => scope.has(name))?.get(name);

  const builder = {
    sites,
    read,
    lineAt,
    add,
    derive,
    member,
    find,
    /** Finds a name that stands at `at`, and notes the place if the name is an import. */
    useName(name: string, at: Pick<Node, 'start'>, key = name): Ref | undefined {
      const found = find(key);
      if (builder.importedFrom.has(name) && found === topLevel.get(key))
        sites.importUses.push([name, lineAt(at.start)]);
      return found;
    },
    frame: { self: UNKNOWN, base: UNKNOWN } as Frame,
    /** Local name to the specifier that it is imported from. */
    importedFrom: new Map<string, string>(),
    /** The variables with a type annotation. An assignment does not change their type. */
    annotated: new Set<Ref | undefined>(),
    /** The fields of a TypeScript class that take their type from what is assigned to them. */
    unannotated: new Set<Ref>(),
    isSpelledTwice: (name: string) => source.indexOf(name) !== source.lastIndexOf(name),
    /** Makes a name unknown from here on, in the scope just outside the current block. */
    forgetType(name: string) {
      const outer = scopes.at(-2);
      if (outer && outer !== topLevel && !outer.has(name)) outer.set(name, UNKNOWN);
    },
    instance: (of: Ref) => member(of, INSTANCE),
    container: (kind: ContainerKind, of: Ref) => derive({ is: 'container', kind, of }),
    either: (of: Ref[]) => add({ is: 'either', of }),
    isTopLevel: () => scopes.length === 1,
    /** The variable of that name in the innermost scope, made on first use. */
    declare(name: string): Ref {
      const scope = scopes.at(-1) ?? topLevel;
      const variable = scope.get(name) ?? add({ is: 'either', of: [] });
      scope.set(name, variable);
      return variable;
    },
    assign(variable: Ref | undefined, value: Ref) {
      const term = sites.terms[variable ?? UNKNOWN];
      if (term?.is === 'either' && !term.of.includes(value)) term.of.push(value);
    },
    scoped<T>(work: () => T, changes?: Partial<Frame>): T {
      const outer = builder.frame;
      if (changes) builder.frame = { ...outer, ...changes };
      scopes.push(new Map());
      const result = work();
      scopes.pop();
      builder.frame = outer;
      return result;
    },
    inDeclaration: <T>(declaration: string | undefined, work: () => T) =>
      declaration === undefined ? work() : within({ declaration }, work),
    /** Reads code that runs only under a condition. */
    inBranch: <T>(work: () => T) => within({ conditions: (place.conditions ?? 0) + 1 }, work),
    useMember(of: Ref, name: string, at: Pick<Node, 'start'>, how: MemberSite['how'] = 'read'): Ref {
      const line = lineAt(at.start);
      const isSuper = (of !== UNKNOWN && of === builder.frame.base) || undefined;
      if (!suppressed.has(line)) sites.members.push({ line, ...place, of, name, how, isSuper });
      return member(of, name);
    },
    noteCall(callee: Ref, label: string | undefined, passed: Node[] | 'props', at: Node) {
      const line = lineAt(at.start);
      if (callee <= EMPTY || !label || suppressed.has(line)) return;
      if (passed === 'props') return void sites.calls.push({ line, ...place, callee, label, count: 1 });
      const beginnings = passed.map(({ start, end }) => source.slice(start, Math.min(end, start + 60)));
      sites.calls.push({ line, ...place, callee, label, count: passed.length, text: digest(beginnings.join()) });
    },
    noteBody(name: string, own: string, { start, end }: Node) {
      const words = source.slice(start, end).match(/[\w$#]+|[^\s,;]/g) ?? [];
      sites.bodies.push([name, digest(words.filter((word) => word !== own).join(' '))]);
    },
    finish(): JsSites {
      return {
        ...sites,
        names: [...topLevel],
        guarded: [...new Set(sites.guarded)],
        tested: [...new Set(sites.tested)],
      };
    },
  };
  return builder;
}
