// The files that every test of a language depends on without naming them.
import type { Change } from '../graph/change.js';
import { memoize } from '../graph/collections.js';
import type { EditScope } from '../graph/edit-scope.js';
import type { Dependent, Graph, LanguageName } from '../graph/types.js';
import { createStepFinder } from './features.js';
import { matcherFor, takenOutBy } from './globs.js';
import { ALL_LANGUAGES, LANGUAGE_NAMES, languageFor, LANGUAGES, parsedBy } from './index.js';
import type { Comparison } from './language.js';
import { uncountedMatcher } from './roles.js';

const NONE: LanguageName[] = [];
const MAY_BE_IDLE = new Set(ALL_LANGUAGES.flatMap(({ tests }) => tests.idleEdges));

export function suiteRules(graph: Graph, settings: { runAllTestsOn: string[]; uncountedGlobs: string[] }) {
  const extra = settings.runAllTestsOn;
  const isUncounted = uncountedMatcher(settings.uncountedGlobs);
  const isAdded = matcherFor(extra);
  const isTakenOut = takenOutBy(extra);

  const suitesOf = memoize((file: string): LanguageName[] => {
    const node = graph.nodeOf(file);
    const { language, runnable } = node;
    if (extra.length === 0 ? runnable : isTakenOut(file)) return NONE;
    const known = LANGUAGE_NAMES.find((name) => LANGUAGES[name].tests.isSuiteFile(node));
    if (known) return [known];
    if (extra.length > 0 && isAdded(file)) return language ? [language] : LANGUAGE_NAMES;
    return language && LANGUAGES[language].tests.configuresSuite?.(node, graph) ? [language] : NONE;
  });

  const namedPath = (file: string, dependent: Dependent) =>
    dependent.kind === 'url' || dependent.kind === 'glob'
      ? languageFor(graph.node(dependent.from))?.selection.namedPath?.(file, dependent, graph)
      : undefined;

  return {
    suitesOf,
    namedPath,
    isKnown: (file: string) =>
      isUncounted(file) ||
      (extra.length > 0 && isTakenOut(file)) ||
      !!languageFor(graph.node(file))?.tests.isLoaded?.(file),
    stepsOf: createStepFinder(graph),
    governedBy: (file: string) => ALL_LANGUAGES.flatMap(({ tests }) => tests.governedBy(file, graph)),
    isIdle: (dependent: Dependent, file: string) =>
      MAY_BE_IDLE.has(dependent.kind)
        ? !!languageFor(graph.node(dependent.from))?.tests.idleEdges.includes(dependent.kind)
        : namedPath(file, dependent) !== undefined,
  };
}

/** A test may read a fixture as text, as one for a parser or a linter does. */
const FIXTURE = /(^|\/)(_*fixtures?_*|__testfixtures__|testdata|templates?)\//;

/** What the languages can tell of the tests that a change leaves alone. */
export function changeRules(comparison: Comparison, needsTypes: boolean) {
  const { before, after, graph } = comparison;
  const selectionOf = (file: string) => languageFor(graph.node(file))?.selection;
  const typeEdges = ALL_LANGUAGES.flatMap(({ selection }) => selection.typeEdgeFinder?.(comparison) ?? []);
  const entries = ALL_LANGUAGES.flatMap(({ selection }) => selection.entryFinder?.(comparison) ?? []);

  function scopeOf({ file, status, special }: Change): EditScope {
    const [old, now] = [before.node(file), after.node(file)];
    const language = languageFor(now);
    if (status !== 'modified' || special || !old || !now || !language) return 'any';
    // The same content means that the file's mode has changed.
    if (old.oid === now.oid || old.problem || now.problem || now.role === 'asset' || FIXTURE.test(file)) return 'any';
    const [was, is] = [before, after].map((side) => parsedBy(language, side.facts(file)));
    if (!was || !is) return 'any';
    const versions = [
      { file, oid: old.oid, facts: was },
      { file, oid: now.oid, facts: is },
    ] as const;
    return language.selection.scopeOfEdit(...versions, comparison, needsTypes);
  }

  return {
    scopeOf: memoize(scopeOf),
    readersOf: (file: string) =>
      ALL_LANGUAGES.flatMap(({ selection }) => selection.readersOf?.(file, comparison) ?? []),
    isForTypes: (dependent: Dependent, file: string) =>
      dependent.kind === 'type' || typeEdges.some((isTypeEdge) => isTypeEdge(file, dependent)),
    isEntry: (file: string) => graph.nodeOf(file).language === 'js' && entries.some((isEntry) => isEntry(file)),
    packageConfiguredBy: (file: string) => selectionOf(file)?.packageConfiguredBy?.(file, comparison),
  };
}
