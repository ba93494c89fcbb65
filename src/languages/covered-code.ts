// Asks each language what to look up in a test map for a changed file.
import type { Sides } from '../graph/both-sides.js';
import type { Change } from '../graph/change.js';
import { lazy, memoize } from '../graph/collections.js';
import { READ, type CoveredCode } from '../graph/findings.js';
import type { Graph, GraphNode } from '../graph/types.js';
import { dialectOf, languageFor, parsedBy } from './index.js';
import type { FactsReader, FunctionRange, RecordedVersions } from './language.js';
import type { SettingsFacts } from './settings.js';

interface Recorded {
  seconds: ReadonlyMap<string, number>;
  blobOf(file: string): string | undefined;
  symbolsOf(file: string): string[];
}

/** A test suite loads these once, whichever test comes first. */
const SHARED_DATA = /(^|\/)(config|locales|fixtures)\/(?!files\/).*\.ya?ml$/s;

/** A style sheet has a language, but is not code. */
export const isCode = ({ language, role }: GraphNode): boolean => language !== undefined && role !== 'asset';

/** Reads many blobs at once. One that cannot be read, such as one that a shallow clone lacks, has no text. */
export function textsOfBlobs(read: FactsReader, oids: string[]): Map<string, string | undefined> {
  const facts = read(oids.map((oid) => ({ oid, dialect: 'settings' }))) as SettingsFacts[];
  return new Map(oids.map((oid, at) => [oid, facts[at]?.text]));
}

export function coveredCodeFinder(sides: Sides, { seconds, blobOf, symbolsOf }: Recorded, read: FactsReader) {
  const { before, graph } = sides;
  const languages = new Set(Array.from(seconds.keys(), (test) => graph.node(test)?.language));
  const isCurrent = (file: string) => blobOf(file) === before.node(file)?.oid;
  const staleFiles = lazy(() => before.files().filter((file) => isCode(before.nodeOf(file)) && !isCurrent(file)));
  const recordedFor = memoize((language: GraphNode['language']): RecordedVersions => ({
    symbolsOf,
    isCurrent,
    isStale: lazy(() => staleFiles().some((file) => before.nodeOf(file).language === language)),
    textOf: (oid) => oid && textsOfBlobs(read, [oid]).get(oid),
    factsOf: memoize((file: string) => {
      const oid = blobOf(file);
      return oid === undefined ? undefined : read([{ oid, dialect: dialectOf(file, language) }])[0];
    }),
  }));

  function coveredCodeOf(change: Change): CoveredCode | undefined {
    const { file, from = file, special } = change;
    const node = graph.node(file);
    if (special) return { symbols: [], tests: [], wide: [file] };
    if (!node || isCode(node))
      return node && languages.has(node.language)
        ? languageFor(node)?.tests.coveredCode(change, sides, recordedFor(node.language))
        : undefined;
    const isFollowed = symbolsOf(from).includes('') && !SHARED_DATA.test(file);
    return {
      symbols: ['', READ].map((name) => ({ file: from, name })),
      tests: [],
      wide: isFollowed ? [] : [file],
      isNear: true,
    };
  }

  /** Ruby's `coveredCode` looks for new callers itself, so its files are not among these. */
  function outdatedFiles(isWanted: (file: string) => boolean) {
    const nodes = before
      .files()
      .filter((file) => blobOf(file) !== undefined && !isCurrent(file))
      .map((file) => before.nodeOf(file))
      .filter(
        (node) => !node.runnable && (!isCode(node) || languageFor(node)?.tests.changedSince) && isWanted(node.file),
      );
    const texts = textsOfBlobs(
      read,
      nodes.filter(isCode).flatMap(({ file, oid }) => [oid, blobOf(file) ?? oid]),
    );
    return nodes.map((node) => {
      const [then, now] = [blobOf(node.file), node.oid].map((oid) => oid && texts.get(oid));
      const changed = () => (isCode(node) && languageFor(node)?.tests.changedSince?.(node.file, then, now)) || [''];
      return { file: node.file, symbols: () => [READ, ...changed()] };
    });
  }
  return { coveredCodeOf, outdatedFiles };
}

/** Whether a method may keep what it computes for the tests that come later. */
export function keepsResult(graph: Graph, file: string, name: string): boolean {
  const language = languageFor(graph.node(file));
  const facts = language && parsedBy(language, graph.facts(file));
  return !!facts && !!language.tests.keepsResult?.(facts, name, file);
}

export const functionsIn = (node: GraphNode, text: string): FunctionRange[] =>
  languageFor(node)?.tests.functionsIn?.(node.file, text) ?? [];
