// What a diagram and the HTML report show. A node is referred to by its index in `nodes`.
import type { BrokenLine, CallSite, EntryPoint, Hazard } from '../graph/findings.js';
import type { EdgeKind, GraphNode, LanguageName, Unit } from '../graph/types.js';
import type { Owner } from './owners.js';
import type { Cause } from './reach.js';
import type { Severity } from './severity.js';
import type { TestSelection } from './tests.js';
import type { AffectedFile, ChangedFile } from './verdict.js';
import type { ChainStep } from './why.js';

export interface PictureNode {
  name: string;
  file: string;
  pack: string;
  description: string | null;
}

/**
 * A node in a radius, and the one through which it is reached. A node at the centre has depth 0 and is its own `via`.
 */
export type Placed = [node: number, depth: number, via: number];

/** A diagram draws a radius, or else all the edges. In an edge, `from` depends on `to`. */
export interface Picture {
  nodes: PictureNode[];
  radius?: Placed[];
  edges?: [from: number, to: number][];
}

/** Enough of the graph for the page to run `blast` on any of its nodes. */
export interface PageGraph {
  nodes: (PictureNode & Pick<GraphNode, 'role' | 'language'>)[];
  /** For each node, all its dependents. `kind` is a position in `kinds`. */
  dependents: [from: number, kind: number, line: number][][];
  kinds: readonly EdgeKind[];
  hasServices: boolean;
  units: Record<LanguageName, Unit>;
}

/** A step of a chain, with the text of its line. */
export type PageStep = Pick<ChainStep, 'file' | 'line' | 'uses'> & { kind: string; source: string };

/** Places under their message, such as `Tax.rate is gone`. */
export type BrokenGroups = [sentence: string, places: BrokenLine[]][];

/** The parts of a verdict, in the words of the text report. */
export interface PageVerdict {
  broken?: { summary: string; groups: BrokenGroups };
  /** In the tests that the change leaves alone. Only a push and this page read those. */
  brokenInTests?: { summary: string; groups: BrokenGroups };
  hazards?: { summary: string; places: (Hazard & { source: string })[] };
  causes: (Cause & { changed: string; branches: [file: string, behind: number][] })[];
  changed: (ChangedFile & { changed: string })[];
  callSites: CallSite[];
  uncounted: AffectedFile[];
  /** The entry points of each kind, under a summary such as `14 routes`. */
  entryPoints: [summary: string, entries: EntryPoint[]][];
  owners: Owner[];
}

export interface Page {
  /** Such as `CROSS_CUTTING · critical · 63 services affected`. */
  summary: string;
  severity?: Severity;
  graph: PageGraph;
  /** What the command found. A whole graph has none. */
  radius?: { placed: Placed[]; unit: string };
  /** For each file that is reached, its chain as positions in `steps`. */
  chains: [file: string, steps: number[]][];
  steps: PageStep[];
  verdict?: PageVerdict;
  /** What else the text report would say. */
  remarks: string[];
  tests?: Pick<TestSelection, 'tests'> & { remarks: string[]; commands: [label: string, command: string][] };
}
