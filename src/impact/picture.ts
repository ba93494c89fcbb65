// A radius or a graph, with all that a page or a diagram shows of it. A node is referred to by its index in `nodes`.
import type { EntryPoint } from '../graph/findings.js';
import type { Owner } from './owners.js';
import type { Severity } from './severity.js';
import type { TestSelection } from './tests.js';

export interface PictureNode {
  name: string;
  file: string;
  pack: string;
  description: string | null;
}

/** `from` depends on `to`. */
export type PictureEdge = [from: number, to: number, line: number, kind: string];

/**
 * A node in a radius, and the one through which it is reached. A node at the centre has depth 0 and is its own `via`.
 */
export type Placed = [node: number, depth: number, via: number];

export interface Picture {
  /** Such as `CROSS_CUTTING · critical · 63 services affected`. */
  summary: string;
  severity?: Severity;
  /** The broken references: a summary, and the places under each sentence. */
  broken?: { summary: string; groups: [sentence: string, places: [place: string, source: string][]][] };
  /** The entry points of each kind, under a summary such as `14 routes`. */
  entryPoints?: [summary: string, entries: EntryPoint[]][];
  owners?: Owner[];
  /** What else the text report would say. */
  remarks: string[];
  nodes: PictureNode[];
  edges: PictureEdge[];
  /** Absent for a whole graph. */
  radius?: Placed[];
  /** The changed symbols of nodes at the centre. */
  symbols: Record<number, string[]>;
  tests?: TestSelection;
}
