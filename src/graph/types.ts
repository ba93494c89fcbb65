export type LanguageName = 'ruby' | 'js';

/** What a language's changes are counted in. A project without services counts its source files instead. */
export type Unit = 'service' | 'module';

/**
 * `test` covers support code too. An `asset` can be imported, and is read at most for what it includes. A `generated`
 * file (build output, vendored code) is not parsed. An `ignored` file is left out by the user's config.
 */
export type Role = 'service' | 'source' | 'test' | 'asset' | 'generated' | 'ignored';

export interface GraphNode {
  file: string;
  oid: string;
  role: Role;
  language?: LanguageName;
  /** A Ruby file's main constant; otherwise the path. */
  name: string;
  /** Whether a test runner takes this file. */
  runnable?: boolean;
  /** A JS test that asserts on types, and so depends on what it imports only as types. */
  checksTypes?: boolean;
  /** The test framework that a JS test imports. */
  framework?: string;
  /** Why the file was not read, or not all of it. */
  problem?: string;
}

export type ProblemNode = GraphNode & { problem: string };

/** The position in this list is stored in the cache. docs/counting.md describes each kind. */
export const EDGE_KINDS = [
  'constant',
  'inherit',
  'mixin',
  'decorator',
  'association',
  'validator',
  'reflection',
  'prefix',
  'require',
  'route',
  'view',
  'helper',
  'import',
  'type',
  'reexport',
  'dynamic-import',
  'url',
  'glob',
  'mock',
  'name',
  'request',
  'navigation',
  'factory',
  'fixture',
  'shared-example',
  'setup',
  'snapshot',
  'method',
  'resolution',
  'jsx',
  'include',
  'auto-import',
  'convention',
  'data',
  'stimulus',
  'task',
  'guess',
  'call',
] as const;
export type EdgeKind = (typeof EDGE_KINDS)[number];

export interface Edge {
  to: string;
  kind: EdgeKind;
  line: number;
  /** The position of the reference or import in the file's facts; absent for an edge by convention. */
  use?: number;
}

export type StoredEdge = Omit<Edge, 'line'>;

export interface Unresolved {
  line: number;
  specifier: string;
  reason: string;
}

export interface Links {
  edges: Edge[];
  unresolved: Unresolved[];
  /** The references that look local and lead nowhere. `Graph.mentioning` finds this file by each `name`. */
  loose?: { specifier: string; name: string }[];
}

export interface Dependent {
  from: string;
  kind: EdgeKind;
}

/** What a language read from one blob. Each language adds its own fields. */
export interface Facts {
  problem?: string;
}

/** The graph of one snapshot. */
export interface Graph {
  node(file: string): GraphNode | undefined;
  /** Like `node`, for a file that must be in the graph, such as the end of an edge. It throws for any other. */
  nodeOf(file: string): GraphNode;
  /** Every path, sorted. */
  files(): string[];
  /** The nodes that have a `problem`. */
  problems(): ProblemNode[];
  /** Whether there are many Ruby source files besides the services. */
  isLarge(): boolean;
  /** False where there are none, or only a few in a large app. */
  hasServices(): boolean;
  unitOf(language: LanguageName): Unit;
  /** Cheap: reads no facts. One entry for each dependent and kind, in no particular order. */
  dependents(file: string): Dependent[];
  /** A file's own edges, in full. */
  links(file: string): Links;
  /** Cheap: a file's own edges without their lines. */
  edges(file: string): StoredEdge[];
  facts(file: string): Facts | undefined;
  /** Cheap: the files whose code may contain one of these names. See `LanguageLinker.mentions`. */
  mentioning(language: LanguageName, names: Iterable<string>): string[];
}
