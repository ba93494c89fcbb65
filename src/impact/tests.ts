// The tests that a change can reach. To be safe, this follows whole files and not symbols.
import { pathsOf, type Change } from '../graph/change.js';
import { compareText, groupBy, lazy, memoize } from '../graph/collections.js';
import type { EditScope } from '../graph/edit-scope.js';
import { folderOf } from '../graph/paths.js';
import type { Dependent, EdgeKind, Graph, GraphNode, LanguageName } from '../graph/types.js';
import { distancesFrom, FAR, type Distance } from './test-distance.js';
import { codeAround, isBenchmark, isProduct, isUnseen, type IdleTest } from './unseen.js';
import { asUnanalyzed, SPECIAL_REASONS, type Unanalyzed } from './verdict.js';

export interface AffectedTest {
  path: string;
  tier: 'likely' | 'possible';
  /** The file that the test depends on, one step nearer to the change; for a changed test, itself. */
  via: string;
  /** `recorded`: a test map shows it to execute what changed. */
  evidence: 'recorded' | 'static';
}

export interface TestSelection {
  /** Nearest first. */
  tests: AffectedTest[];
  /** The changed files that call for a whole suite. */
  runAll: string[];
  /** The changed source files that no test reaches. */
  untested: string[];
  /** The changed files that no product code is known to use. The tests of the code around them are listed. */
  unseen: string[];
  /** The files that could not be read in full. Every test that is one of them, or depends on one, is listed. */
  unanalyzed: Unanalyzed[];
  /** Set when a test map was used. */
  recording?: {
    commit: string;
    recordedAt: string;
    /** About how long the likely tier takes. */
    seconds: number;
    /** The changed methods that no recorded test executes. */
    unexecuted: { file: string; symbol: string }[];
  };
  /** Why the test map was not used, though there is one or the config names one. */
  mapFault?: string;
}

/** What a file means for tests that have no edge to it. */
export interface SuiteRules {
  /** The languages whose whole suite depends on a file. */
  suitesOf(file: string): LanguageName[];
  /** The files whose meaning a settings file decides, such as those below a tsconfig. */
  governedBy(file: string): string[];
  /** What runs a test that has no code of its own: a Cucumber feature's steps and config. */
  stepsOf(test: string): GraphNode[];
  isIdle: IdleTest;
  /** For a config that only names a file: the file or folder whose presence it can notice. Such an edge is idle. */
  namedPath(file: string, dependent: Dependent): string | undefined;
  /** Whether it is known how a file is used, though no code refers to it: the routes, a migration, a story. */
  isKnown(file: string): boolean;
}

/** What tells the tests that a change leaves alone, though the graph leads to them. */
export interface ChangeRules {
  scopeOf(change: Change): EditScope;
  /** The files that may read a file as text, though their edge does not show it. */
  readersOf(file: string): string[];
  /** Whether an edge serves only the type checker. */
  isForTypes(dependent: Dependent, file: string): boolean;
  /** Whether a library offers a file to its users. */
  isEntry(file: string): boolean;
  /** The package to whose tests a runner's config or set-up file is confined. */
  packageConfiguredBy(file: string): string | undefined;
}

type Rules = SuiteRules & ChangeRules;
type Seed = [file: string, Distance];

/** Along these, a file may be read as text. */
const READING: ReadonlySet<EdgeKind> = new Set(['url', 'glob', 'data', 'fixture']);

/** A test up to this cost is likely. See `Distance.cost`. */
const LIKELY_COST = 14;

const far = (via: string, depth = FAR): Distance => ({ depth, cost: FAR, via });

const at = (file: string): [string, Distance] => [file, { depth: 0, cost: 0, via: file }];

/** Whether a file is a goal, or is run by one, directly or through other files. */
export const reachFinder =
  (graph: Graph, { isIdle }: SuiteRules, isGoal: (file: string) => boolean) =>
  (file: string): boolean =>
    isGoal(file) || [...distancesFrom(graph, [at(file)], (edge, to) => !isIdle(edge, to), isGoal).keys()].some(isGoal);

/** Whether any test reaches a file. */
export function testReachFinder(graph: Graph, suite: GraphNode[], rules: SuiteRules): (file: string) => boolean {
  const stepsOfFeatures = new Set(suite.flatMap(({ file, language }) => (language ? [] : [rules.stepsOf(file)])));
  const steps = new Set([...stepsOfFeatures].flat().map(({ file }) => file));
  const isGoal = (file: string) =>
    graph.nodeOf(file).runnable === true || steps.has(file) || rules.suitesOf(file).length > 0;
  return reachFinder(graph, rules, isGoal);
}

/** Nothing in such a test runs: the type checker only reads it. */
const hasOnlyTypes = (test: string) => /-d\.\w+$/.test(test);

/** Type-only imports are followed only for the tests that assert on types, and only from an edit that may change one. */
function reachedTests(graph: Graph, seeds: Seed[], scopes: Map<string, EditScope>, suite: GraphNode[], rules: Rules) {
  const { isIdle, isForTypes } = rules;
  const atRunTime = distancesFrom(graph, seeds, (edge, to) => !isIdle(edge, to) && !isForTypes(edge, to));
  const typeSeeds = seeds.flatMap(([file, distance]): Seed[] => {
    const scope = distance.depth === 0 && !graph.nodeOf(file).runnable ? scopes.get(file) : undefined;
    return scope === 'typed bodies' ? [] : [[file, scope === 'bodies' ? far(file, 0) : distance]];
  });
  const withTypes = lazy(() => distancesFrom(graph, typeSeeds, (edge, to) => !isIdle(edge, to)));
  function distanceOf({ file, checksTypes }: GraphNode): Distance | undefined {
    const [running, typed] = [atRunTime.get(file), checksTypes ? withTypes().get(file) : undefined];
    if (checksTypes && hasOnlyTypes(file)) return typed;
    return typed && (!running || typed.cost <= running.cost) ? typed : running;
  }
  const distances = suite.map((test) => [test.file, distanceOf(test)] as const);
  return { files: atRunTime, tests: new Map(distances.filter(([, distance]) => distance) as Seed[]) };
}

/** The files that notice an edit to formatting or comments: those that read the text, and a test that is edited. */
function readersOf(file: string, graph: Graph, rules: Rules): Seed[] {
  // A Ruby test that globs files has `guess` edges to them.
  const mayRead = ({ from, kind }: Dependent) => READING.has(kind) || (kind === 'guess' && graph.nodeOf(from).runnable);
  const byEdge = graph.dependents(file).filter((each) => mayRead(each) && !rules.isIdle(each, file));
  const readers = [...byEdge.map(({ from }) => from), ...rules.readersOf(file)];
  return readers.filter((reader) => reader !== file).map((reader) => [reader, { depth: 1, cost: 2, via: file }]);
}

/** The configs that look for a file or a folder which the change adds or removes. */
function configsThatNotice(changes: Change[], graph: Graph, { namedPath }: Rules): Seed[] {
  const moved = new Set(changes.filter(({ status }) => status !== 'modified' && status !== 'named').flatMap(pathsOf));
  const comesOrGoes = memoize(
    (path: string) => moved.has(path) || graph.files().every((file) => !file.startsWith(`${path}/`) || moved.has(file)),
  );
  return [...moved].flatMap((file) =>
    graph.dependents(file).flatMap((dependent): Seed[] => {
      const path = namedPath(file, dependent);
      return path !== undefined && comesOrGoes(path) ? [[dependent.from, far(file)]] : [];
    }),
  );
}

/**
 * The tests in the nearest folder that has any. A support file with no known user, such as a fixture, may serve them
 * all.
 */
function testsAround(file: string, suite: GraphNode[]): GraphNode[] {
  for (let end = file.lastIndexOf('/'); end > 0; end = file.lastIndexOf('/', end - 1)) {
    const near = suite.filter((test) => test.file.startsWith(file.slice(0, end + 1)));
    if (near.length > 0) return near;
  }
  return suite;
}

/** `graph` has both sides of the change, and `suite` the tests that exist after it. */
export function selectTests(graph: Graph, changes: Change[], suite: GraphNode[], rules: Rules): TestSelection {
  const scopes = new Map(changes.map((change) => [change.file, rules.scopeOf(change)]));
  const touched = changes
    .flatMap(pathsOf)
    .filter((file) => ![undefined, 'ignored'].includes(graph.node(file)?.role))
    .toSorted();
  const isReached = testReachFinder(graph, suite, rules);
  // An edited test is always listed. Test support with no known user may be read as text.
  const isOnlyLayout = (file: string) =>
    scopes.get(file) === 'layout' &&
    !graph.nodeOf(file).runnable &&
    (graph.nodeOf(file).role !== 'test' || isReached(file));
  const changed = touched.filter((file) => !isOnlyLayout(file));

  const languages = new Set(changed.map((file) => graph.nodeOf(file).language));
  // A file that could not be parsed may depend on anything in its language.
  const unread = graph.problems().filter(({ language }) => languages.has(language));
  const present = new Set(changes.flatMap(({ file, status }) => (status === 'deleted' ? [] : file)));
  const isExplained = (file: string) =>
    graph.nodeOf(file).role === 'test' ||
    rules.suitesOf(file).length + rules.governedBy(file).length > 0 ||
    rules.isKnown(file);
  const unseen = changed.filter(
    (file) => !isExplained(file) && isUnseen(graph, file, rules.isIdle) && !(isReached(file) && rules.isEntry(file)),
  );
  const aroundUnseen = [
    ...groupBy(unseen, (file) => `${graph.nodeOf(file).language} ${folderOf(file)}`).values(),
  ].flatMap(([file]) => codeAround(graph, file).map((each): [string, Distance] => [each, far(file)]));
  const seeds = [
    ...aroundUnseen,
    ...changed.map(at),
    ...touched.filter(isOnlyLayout).flatMap((file) => readersOf(file, graph, rules)),
    ...configsThatNotice(changes, graph, rules),
    ...changed.flatMap((file) => rules.governedBy(file).map((each): [string, Distance] => [each, far(file)])),
    ...unread.map(({ file }): [string, Distance] => [file, far(file)]),
  ];
  const { files, tests } = reachedTests(graph, seeds, scopes, suite, rules);
  const addAll = (nodes: GraphNode[], via: string) => {
    for (const { file } of nodes) if (!tests.has(file)) tests.set(file, far(via, 2 * FAR));
  };

  const runAll = changed.filter((file) => rules.suitesOf(file).length > 0);
  const suitesLeft = new Set(suite.map(({ language }) => language));
  const suiteFiles = [...runAll, ...[...files.keys()].filter((each) => rules.suitesOf(each).length > 0).toSorted()];
  for (const file of suiteFiles) {
    const folder = runAll.includes(file) ? undefined : rules.packageConfiguredBy(file);
    const inPackage = folder === undefined ? [] : suite.filter((test) => test.file.startsWith(`${folder}/`));
    addAll(inPackage, file);
    const suites = inPackage.length > 0 ? [] : rules.suitesOf(file).filter((language) => suitesLeft.delete(language));
    if (suites.length > 0)
      addAll(
        suite.filter(({ language }) => language && suites.includes(language)),
        file,
      );
  }

  const features = suite.filter(({ language }) => !language);
  for (const [steps, group] of groupBy(features, ({ file }) => rules.stepsOf(file))) {
    const via =
      steps.find(({ file }) => files.has(file))?.file ??
      suiteFiles.find((file) => steps.some(({ language }) => language && rules.suitesOf(file).includes(language)));
    if (via) addAll(group, via);
  }

  for (const file of changed.filter((each) => graph.nodeOf(each).role === 'test' && !isReached(each)))
    if (!/\.(md|txt)$|\/\.keep$/.test(file) && !isBenchmark(file)) addAll(testsAround(file, suite), file);
  // Nothing is known of what uses a submodule or a link.
  const opaque = changes.flatMap(({ file, special }) => (special ? { file, reason: SPECIAL_REASONS[special] } : []));
  for (const { file } of opaque) addAll(suite, file);

  const isLikely = ({ depth, cost }: Distance) => cost <= LIKELY_COST || (depth === 1 && cost < FAR);
  const nearestFirst = ([a, first]: [string, Distance], [b, second]: [string, Distance]) =>
    Number(isLikely(second)) - Number(isLikely(first)) ||
    first.depth - second.depth ||
    first.cost - second.cost ||
    compareText(a, b);
  return {
    tests: [...tests].toSorted(nearestFirst).map(([path, distance]) => ({
      path,
      tier: isLikely(distance) ? 'likely' : 'possible',
      via: distance.via,
      evidence: 'static',
    })),
    runAll,
    untested: changed.filter((file) => isProduct(graph, file) && present.has(file) && !isReached(file)),
    unseen,
    unanalyzed: [...opaque, ...unread.map(asUnanalyzed)],
  };
}
