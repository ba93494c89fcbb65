// Collects facts while the tree is walked.
import { groupBy } from '../../../graph/collections.js';
import { Digest } from '../../../graph/digest.js';
import type {
  Association,
  ConstantMaker,
  Definition,
  Member,
  Reference,
  Route,
  RubyFacts,
  SchemaChange,
  Translation,
} from '../facts.js';
import type { MaybeNode, Node } from './syntax.js';

export interface MemberDraft extends Omit<Member, 'hash' | 'namesOnSelf' | 'namesOnOthers' | 'passes'> {
  position: number;
  digest: Digest;
  namesOnSelf: Set<string>;
  namesOnOthers: Set<string>;
  passes: Set<string>;
  localNames: string[];
  /** The `def`, the `class`, the constant's value or the macro's call. */
  node?: MaybeNode;
  /** In a class body: the statements that are part of its hash, and not members of their own. */
  statements?: Set<Node>;
  /** The value last assigned to each local variable. */
  locals: Map<string, Node>;
}

/** The walk's current position in the file. */
export interface Place {
  /** The lexical scope, in which constants are looked up. */
  scope: number;
  /** The definition that a `def` here belongs to. */
  owner: number;
  member: MemberDraft;
  /** Inside `class << self`. */
  singleton: boolean;
  /** Inside a method or a block, which may run long after the file has loaded. */
  deferred: boolean;
  /** Inside an `if` or a `case`. */
  conditional: boolean;
  /** The visibility set by the latest bare `private` or `public` in this body. */
  visibility: { current: string };
}

export type ReferenceDetails = Partial<Pick<Reference, 'chain' | 'valueUse' | 'form' | 'scope' | 'mixin' | 'render'>>;

export interface Recorder {
  definitions: Definition[];
  members: MemberDraft[];
  associations: Association[];
  routes: Route[];
  tables: NonNullable<RubyFacts['tables']>;
  fields: NonNullable<RubyFacts['fields']>;

  lineOf(node: Node): number;
  /** A node's source text, cut short. */
  textOf(node: Node): string;
  define(definition: Definition, node?: Node): number;
  addMember(kind: Member['kind'], name: string, owner: number): MemberDraft;
  refer(place: Place, kind: Reference['kind'], name: string, node: Node, details?: ReferenceDetails): void;
  declare(key: string, value?: unknown): void;
  declareTests(): void;
  noteSchemaVersion(version: number): void;
  noteSchemaChange(change: SchemaChange): void;
  noteConstantMaker(maker: ConstantMaker): void;
  noteTranslation(use: Translation): void;
  noteUnreadRoute(names: string): void;
  finish(): RubyFacts;
}

const MAX_QUOTE = 120;

const identityOf = ({ member, kind, name, definedSoFar, chain, valueUse, form, mixin, render }: Reference) =>
  `${member} ${kind} ${name} ${definedSoFar} ${chain} ${valueUse} ${form ?? mixin} ${render?.kind} ${render?.locals}`;

/** The ordinary facts have equal references once for each member, and no lines of definitions. */
export function withoutLines(facts: RubyFacts): RubyFacts {
  const references = Array.from(groupBy(facts.references, identityOf).values(), ([first]) => first);
  return { ...facts, references, definitions: facts.definitions.map(({ line, ...definition }) => definition) };
}

/** Equal references are recorded once for each member, or with `atEveryLine` once for each line. */
export function createRecorder(source: Buffer, lineAt: (offset: number) => number, atEveryLine: boolean): Recorder {
  const facts: RubyFacts = { definitions: [], members: [], references: [], declarations: [], calls: [] };
  const members: MemberDraft[] = [];
  const associations: Association[] = [];
  const routes: Route[] = [];
  const tables: Recorder['tables'] = [];
  const fields: Recorder['fields'] = [];

  const recorded = new Set<string>();
  const lineOf = (node: Node) => lineAt(node.location.startOffset);
  return {
    definitions: facts.definitions,
    members,
    associations,
    routes,
    tables,
    fields,
    lineOf,
    textOf: ({ location }) =>
      source.toString('utf8', location.startOffset, location.startOffset + Math.min(location.length, MAX_QUOTE)),
    define(definition, node) {
      if (node && atEveryLine) definition.line = lineOf(node);
      return facts.definitions.push(definition) - 1;
    },
    addMember(kind, name, owner) {
      const member: MemberDraft = {
        kind,
        name,
        owner,
        position: members.length,
        digest: new Digest(),
        namesOnSelf: new Set(),
        namesOnOthers: new Set(),
        passes: new Set(),
        localNames: [],
        locals: new Map(),
      };
      members.push(member);
      return member;
    },
    refer(place, kind, name, node, details) {
      const member = place.member.position;
      const definedSoFar = place.deferred ? undefined : facts.definitions.length;
      const reference = { kind, name, line: lineOf(node), scope: place.scope, member, definedSoFar, ...details };
      const identity = atEveryLine ? `${reference.line} ${identityOf(reference)}` : identityOf(reference);
      if (recorded.size < recorded.add(identity).size) facts.references.push(reference);
    },
    declare: (key, value = true) => facts.declarations.push([key, value]),
    noteTranslation: (use) => (facts.translations ??= []).push(use),
    noteConstantMaker: (maker) => (facts.constantMakers ??= []).push(maker),
    noteSchemaVersion: (version) => (facts.schemaVersion = version),
    noteSchemaChange: (change) => (facts.schemaChanges ??= []).push(change),
    declareTests: () => (facts.declaresTests = true),
    noteUnreadRoute: (names) => (facts.unreadRoutes ??= []).push(names),
    finish() {
      facts.members = members.map((draft) => {
        const {
          position,
          locals,
          localNames,
          node,
          statements,
          digest,
          namesOnSelf,
          namesOnOthers,
          passes,
          ...member
        } = draft;
        // Only the blast radius uses `passes`, and it does not count tests.
        const passed = facts.declaresTests || passes.size === 0 ? undefined : [...passes].join('\n');
        return Object.assign(member, {
          hash: digest.value,
          namesOnSelf: [...namesOnSelf],
          namesOnOthers: [...namesOnOthers],
          passes: passed,
        });
      });

      if (associations.length > 0) facts.associations = associations;
      if (routes.length > 0) facts.routes = routes;
      if (tables.length > 0) facts.tables = tables;
      if (fields.length > 0) facts.fields = fields;
      return facts;
    },
  };
}

/** The place at the start of a class body or of the file. */
export function bodyPlace(recorder: Recorder, owner: number, scope: number, name: string): Place {
  return {
    scope,
    owner,
    member: recorder.addMember('body', name, owner),
    singleton: recorder.definitions[owner]?.kind === 'singleton',
    deferred: false,
    conditional: false,
    visibility: { current: 'public' },
  };
}
