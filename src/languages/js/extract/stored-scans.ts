// The scan of one function as plain data, which can stand in for a scan of the same text in a later version.
import type { Digest } from '../../../graph/digest.js';
import { bodyOf } from './lone-functions.js';
import { createScanner, type LoadHandler } from './scan.js';
import { emptyNotes, emptyScan, type ModuleNotes, type Scan } from './scanned.js';
import type { Node } from './syntax.js';

const OWN_SETS = ['uses', 'members', 'types', 'exposes', 'own'] as const;
const MODULE_SETS = ['methodCalls', 'properties', 'words'] as const;

export interface StoredScan extends Pick<Scan, 'eager' | 'passesThis'> {
  hash: Digest['state'];
  shape: Digest['state'];
  /** In the order of OWN_SETS, and of MODULE_SETS. */
  ownSets: string[][];
  moduleSets: string[][];
  /** A value for each of `uses` and then `members`. */
  conditions: number[];
  calls: [string, number][];
}

function scanAlone(node: Node, { self }: Scan, { kept }: ModuleNotes, onLoad: LoadHandler): StoredScan {
  const [scan, notes] = [
    { ...emptyScan(), self },
    { ...emptyNotes(), kept },
  ];
  createScanner(notes, onLoad)(node, scan);
  return {
    hash: scan.hash.state,
    shape: scan.shape.state,
    eager: scan.eager,
    passesThis: scan.passesThis,
    ownSets: OWN_SETS.map((name) => [...scan[name]]),
    moduleSets: MODULE_SETS.map((name) => [...notes[name]]),
    conditions: [...scan.uses, ...scan.members].map((path) => scan.conditions.get(path)!),
    calls: [...notes.calls],
  };
}

function replay(stored: StoredScan, into: Scan, notes: ModuleNotes): void {
  into.hash.state = stored.hash;
  into.shape.state = stored.shape;
  into.eager ||= stored.eager;
  into.passesThis ??= stored.passesThis;
  OWN_SETS.forEach((name, at) => stored.ownSets[at]!.forEach((each) => into[name].add(each)));
  MODULE_SETS.forEach((name, at) => stored.moduleSets[at]!.forEach((each) => notes[name].add(each)));
  const [uses, members] = stored.ownSets;
  uses!.concat(members!).forEach((path, at) => into.conditions.set(path, stored.conditions[at]!));
  for (const [name, count] of stored.calls) notes.calls.set(name, Math.max(count, notes.calls.get(name) ?? 0));
}

/** In characters. The stored scan of a shorter function would be longer than its text. */
const MIN_LENGTH = 120;

const isWorthStoring = (node: Node) => node.end - node.start >= MIN_LENGTH && bodyOf(node) !== undefined;

/** A scanner that takes a declaration's first function from `scans`, by where it starts, or else adds it to them. */
export const scannerWith =
  (scans: Map<number, StoredScan>): typeof createScanner =>
  (notes, onLoad) => {
    const scanInPlace = createScanner(notes, onLoad);
    return (node, into, isType) => {
      if (!node || isType || into.sources.length > 0 || !isWorthStoring(node)) return scanInPlace(node, into, isType);
      if (!scans.has(node.start)) scans.set(node.start, scanAlone(node, into, notes, onLoad));
      into.sources.push(node);
      replay(scans.get(node.start)!, into, notes);
    };
  };
