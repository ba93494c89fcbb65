// The files that every test of a language depends on without naming them.
import { memoize } from '../graph/collections.js';
import type { Dependent, Graph, LanguageName } from '../graph/types.js';
import { createStepFinder } from './features.js';
import { matcherFor, takenOutBy } from './globs.js';
import { ALL_LANGUAGES, LANGUAGE_NAMES, languageFor, LANGUAGES } from './index.js';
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

  return {
    suitesOf,
    isKnown: (file: string) =>
      isUncounted(file) ||
      (extra.length > 0 && isTakenOut(file)) ||
      !!languageFor(graph.node(file))?.tests.isLoaded?.(file),
    stepsOf: createStepFinder(graph),
    governedBy: (file: string) => ALL_LANGUAGES.flatMap(({ tests }) => tests.governedBy(file, graph)),
    isIdle: ({ from, kind }: Dependent) =>
      MAY_BE_IDLE.has(kind) && !!languageFor(graph.node(from))?.tests.idleEdges.includes(kind),
  };
}
