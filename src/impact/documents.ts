// The `graph` and `blast` documents.
import type { EdgeKind, LanguageName, Unresolved } from '../graph/types.js';
import type { HotFile } from './blast.js';
import type { Scope, Severity } from './severity.js';
import type { AffectedFile, Unanalyzed } from './verdict.js';

export interface NodeDetails {
  name: string;
  file: string;
  /** An imported asset is `js`. */
  language: LanguageName;
  kind: 'service' | 'source' | 'test';
  pack: string;
  /** A Ruby class's superclass. */
  parent: string | null;
  description: string | null;
}

/** File `from` depends on file `to`. */
export interface EdgeDetails {
  from: string;
  to: string;
  kind: EdgeKind;
  line: number;
  /** JS/TS only. */
  typeOnly?: boolean;
  /** JS/TS only: the names taken, where `*` is the whole module. */
  names?: string[];
}

export interface GraphDocument {
  generatedAt: string;
  nodes: NodeDetails[];
  edges: EdgeDetails[];
  unresolved: (Unresolved & { file: string })[];
  unanalyzed: Unanalyzed[];
}

export interface BlastEntry extends AffectedFile {
  /** The names of what it uses directly. */
  dependencies: string[];
  parent: string | null;
}

export interface BlastDocument {
  root: string;
  fileCount: number;
  seeds: string[];
  affected: string[];
  /** The depth that was reached. */
  maxDepth: number;
  hotFiles: HotFile[];
  summary: { totalAffected: number; seedCount: number; depthHistogram: Record<string, number> };
  /** What the entries are. */
  unit: 'service' | 'file';
  severity: Severity;
  scope: Scope;
  /** The seeds, with their names. */
  targets: { name: string; file: string }[];
  entries: BlastEntry[];
  unanalyzed: Unanalyzed[];
}
