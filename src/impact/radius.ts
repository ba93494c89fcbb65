// The radius that severity is judged by: which counted files a change reaches, and through what.
import { memoize, perObject } from '../graph/collections.js';
import { ANCESTRY, WHOLE, WHOLE_FILE, type MarkSet, type Seed, type Propagate } from '../graph/marks.js';
import type { Graph, GraphNode, LanguageName } from '../graph/types.js';

export interface Reached {
  file: string;
  depth: number;
  /** The changed or counted file one step nearer to the change. */
  via: string;
  /** The seed at the start of that chain. */
  origin: string;
}

export interface Radius {
  affected: Reached[];
  /** Direct Ruby dependents that are no services. */
  uncounted: Reached[];
}

export interface RadiusRules {
  maxDepth: Record<LanguageName, number | null>;
  propagate: Propagate;
  /** The files that never count, and through which no change travels. */
  isUncounted?(file: string): boolean;
  /** More files to count and to travel through, tests too. */
  counts?(node: GraphNode): boolean;
}

/** Marks on their way out of a file. */
interface Outgoing extends Seed, Pick<Reached, 'via' | 'origin'> {}

export function isCounted(node: GraphNode, graph: Graph): boolean {
  return (
    node.role === 'service' ||
    (node.role === 'source' && (graph.unitOf(node.language!) === 'module' || !graph.hasServices()))
  );
}

interface User {
  node: GraphNode;
  /** Whether it inherits, mixes in or reopens what the file has. */
  inherits: boolean;
}

/** A file's dependents in path order. All the walks of one verdict share them. */
const usersIn = perObject((graph: Graph) =>
  memoize((file: string): User[] => {
    const users = new Map<string, User>();
    for (const { from, kind } of graph.dependents(file)) {
      if (kind === 'guess') continue;
      const inherits = ANCESTRY.has(kind) || !!users.get(from)?.inherits;
      users.set(from, { node: graph.node(from)!, inherits });
    }
    return [...users.keys()].toSorted().map((from) => users.get(from)!);
  }),
);

/** `changed` files are never counted, though a change travels on through them. */
export function radiusOf(graph: Graph, seeds: Seed[], changed: ReadonlySet<string>, rules: RadiusRules): Radius {
  const affected = new Map<string, Reached>();
  const uncounted = new Map<string, Reached>();
  const usersOf = usersIn(graph);
  const sent = new Map<string, MarkSet>();

  /** Queues those of the marks that have not left this file before. */
  function send(queue: Outgoing[], outgoing: Outgoing) {
    const before = sent.get(outgoing.file);
    if (outgoing.marks.size === 0 || (before?.has(WHOLE_FILE) && before.size === 1)) return;
    const marks = before ? new Set([...outgoing.marks].filter((token) => !before.has(token))) : outgoing.marks;
    if (marks.size === 0) return;
    sent.set(outgoing.file, before ? new Set([...before, ...marks]) : marks);
    queue.push({ ...outgoing, marks });
  }

  function advance({ file, marks, via, origin }: Outgoing, depth: number, level: Outgoing[], next: Outgoing[]) {
    for (const { node, inherits } of usersOf(file)) {
      const dependent = node.file;
      if ((node.role === 'test' && !rules.counts?.(node)) || rules.isUncounted?.(dependent)) continue;
      // A style sheet that includes another only hands the change on.
      if (node.role === 'asset') {
        send(level, { file: dependent, marks: WHOLE, via, origin });
        continue;
      }
      const counted = isCounted(node, graph) || !!rules.counts?.(node);
      const isDirect = depth === 1 && changed.has(file);
      // A model or concern hands a change on to the users of its subclasses. Past the first service, only services do.
      const carries = !counted && depth === 1 && inherits;
      if (depth > (rules.maxDepth[node.language!] ?? Infinity) || !(counted || isDirect || carries)) continue;

      const { hit, alwaysCounts, onward, passes } = rules.propagate(file, marks, dependent);
      const found = counted || (carries && alwaysCounts) ? affected : isDirect ? uncounted : undefined;
      if (hit && !changed.has(dependent) && !found?.has(dependent))
        found?.set(dependent, { file: dependent, depth, via, origin });
      if (!counted && !carries) continue;
      if (passes) send(level, { file: dependent, marks: passes, via, origin });
      if (onward)
        send(counted ? next : level, { file: dependent, marks: onward, via: counted ? dependent : via, origin });
    }
  }

  let level: Outgoing[] = [];
  for (const { file, marks } of seeds) send(level, { file, marks, via: file, origin: file });
  for (let depth = 1; level.length > 0; depth++) {
    const next: Outgoing[] = [];
    // What is handed on joins `level` while this loop runs.
    for (const outgoing of level) advance(outgoing, depth, level, next);
    level = next;
  }
  return {
    affected: [...affected.values()],
    uncounted: [...uncounted.values()].filter(({ file }) => !affected.has(file)),
  };
}
