// Asks each language what to look up in a test map for a changed file.
import type { Sides } from '../graph/both-sides.js';
import type { Change } from '../graph/change.js';
import { lazy, memoize } from '../graph/collections.js';
import type { CoveredCode } from '../graph/findings.js';
import type { Graph, GraphNode } from '../graph/types.js';
import { dialectOf, languageFor, parsedBy } from './index.js';
import type { FactsReader, RecordedVersions } from './language.js';

interface Recorded {
  blobOf(file: string): string | undefined;
  symbolsOf(file: string): string[];
}

/** A test suite loads these once, whichever test comes first. */
const SHARED_DATA = /(^|\/)(config|locales|fixtures)\/(?!files\/).*\.ya?ml$/s;

/** A style sheet has a language, but is not code. */
const isCode = ({ language, role }: GraphNode) => language !== undefined && role !== 'asset';

export function coveredCodeFinder(sides: Sides, { blobOf, symbolsOf }: Recorded, read: FactsReader) {
  const { before, graph } = sides;
  const recorded: RecordedVersions = {
    isCurrent: (file) => blobOf(file) === before.node(file)?.oid,
    isStale: lazy(() => before.files().some((file) => isCode(before.nodeOf(file)) && !recorded.isCurrent(file))),
    factsOf: memoize((file: string) => {
      const oid = blobOf(file);
      return oid === undefined ? undefined : read([{ oid, dialect: dialectOf(file, graph.nodeOf(file).language) }])[0];
    }),
  };
  return (change: Change): CoveredCode | undefined => {
    const { file, from = file, special } = change;
    const node = graph.node(file);
    if (special) return { symbols: [], tests: [], wide: [file] };
    if (!node || isCode(node)) return languageFor(node)?.tests.coveredCode?.(change, sides, recorded);
    const isFollowed = symbolsOf(from).length > 0 && !SHARED_DATA.test(file);
    return { symbols: [{ file: from, name: '' }], tests: [], wide: isFollowed ? [] : [file], isNear: true };
  };
}

/** Whether a method may keep what it computes for the tests that come later. */
export function keepsResult(graph: Graph, file: string, name: string): boolean {
  const language = languageFor(graph.node(file));
  const facts = language && parsedBy(language, graph.facts(file));
  return !!facts && !!language.tests.keepsResult?.(facts, name, file);
}
