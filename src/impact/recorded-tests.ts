// Chooses the likely tests by what a test map shows them to execute. Where the map cannot tell, the graph decides.
import type { Change } from '../graph/change.js';
import { compareText } from '../graph/collections.js';
import { READ, type CoveredCode } from '../graph/findings.js';
import type { Graph } from '../graph/types.js';
import type { AffectedTest, TestSelection } from './tests.js';

/** A test map, opened. A symbol is a function's name, or empty for a file that was loaded, rendered or read. */
export interface Recording {
  commit: string;
  recordedAt: string;
  /** The duration of each test file that ran in full. */
  seconds: ReadonlyMap<string, number>;
  /** Those of them that also ran code which the recorder could not follow. */
  partial: ReadonlySet<string>;
  blobOf(file: string): string | undefined;
  symbolsOf(file: string): string[];
  ranOnce(file: string, symbol: string): boolean;
  testsOf(file: string, symbol: string): string[];
}

export interface RecordedRules {
  recording: Recording;
  /** Undefined for a change in a language of which the map has no test. */
  coveredCodeOf(change: Change): CoveredCode | undefined;
  /** The files that have changed since the recording. `symbols` says where, and may cost two parses. */
  outdatedFiles(isWanted: (file: string) => boolean): { file: string; symbols(): string[] }[];
  /** Whether a test drives the app from outside, so that no recorder could follow it. */
  isEndToEnd(test: string): boolean;
  /** The selection by the graph alone. */
  select(changes: Change[]): TestSelection;
}

/** The recorded time of some tests. One that has none counts as an average one. */
export function secondsFor(paths: string[], { seconds }: Recording): number[] {
  const average = [...seconds.values()].reduce((sum, each) => sum + each, 0) / (seconds.size || 1);
  return paths.map((path) => seconds.get(path) ?? average);
}

/** `after` is the new graph, and `all` what it selects for the whole change. */
export function withRecording(
  all: TestSelection,
  changes: Change[],
  after: Graph,
  rules: RecordedRules,
): TestSelection {
  const { recording, select } = rules;
  const covered = changes.map((change) => ({ change, coveredCode: rules.coveredCodeOf(change) }));
  const likely = new Map<string, AffectedTest>();
  const add = (path: string, via: string, evidence: AffectedTest['evidence']) => {
    if (after.node(path)?.runnable && !likely.has(path)) likely.set(path, { path, tier: 'likely', via, evidence });
  };

  const wide = new Set(all.runAll);
  const unexecuted: NonNullable<TestSelection['recording']>['unexecuted'] = [];
  for (const { change, coveredCode } of covered) {
    for (const { file, name, label, isCaller } of coveredCode?.symbols ?? []) {
      const tests = recording.testsOf(file, name);
      for (const test of tests) add(test, file, 'recorded');
      if (recording.ranOnce(file, name) && !isCaller) wide.add(file);
      else if (label !== undefined && tests.length === 0) unexecuted.push({ file: change.file, symbol: label });
    }
    for (const file of coveredCode?.wide ?? []) wide.add(file);
  }
  for (const { change, coveredCode } of covered)
    for (const test of coveredCode?.tests ?? []) add(test, change.file, 'static');

  const asChange = (file: string): Change =>
    changes.find((change) => change.file === file) ?? { file, status: 'named' };
  const selectFor = (some: Change[]) =>
    some.length === 0
      ? []
      : some.length === changes.length && some.every((each) => changes.includes(each))
        ? all.tests
        : select(some).tests;
  const likelyFor = (isWanted: (code: CoveredCode | undefined, change: Change) => unknown) =>
    selectFor(covered.flatMap(({ change, coveredCode }) => (isWanted(coveredCode, change) ? change : []))).filter(
      ({ tier }) => tier === 'likely',
    );
  const languageOf = (file: string) => after.node(file)?.language;
  const languages = new Set(Array.from(recording.seconds.keys(), languageOf));
  const isCovered = ({ path }: AffectedTest) =>
    recording.seconds.has(path) || (languages.has(languageOf(path)) && !rules.isEndToEnd(path));
  // A test that the map lacks, or that has changed since, may run anything that the graph leads to.
  const isUnrecorded = ({ path }: AffectedTest) =>
    !recording.seconds.has(path) || recording.partial.has(path) || recording.blobOf(path) !== after.nodeOf(path).oid;
  const byGraph = [
    ...selectFor([...wide].map(asChange)).filter((test) => isCovered(test) || test.tier === 'likely'),
    ...likelyFor((code) => !code || code.isNear),
    ...likelyFor((code) => code?.changesTypes).filter(({ path }) => after.nodeOf(path).checksTypes),
    ...all.tests.filter((test) => (isCovered(test) ? isUnrecorded(test) : test.tier === 'likely')),
    // A recorder follows one language, while a system test in Ruby runs JS too.
    ...[...(languages.size > 1 ? languages : [])].flatMap((language) =>
      likelyFor((_, { file }) => languageOf(file) !== language).filter(({ path }) => languageOf(path) === language),
    ),
  ];
  for (const { path, via } of byGraph) add(path, via, 'static');

  // So may a JS test that executes or reads something which has changed since. Any other runs as it did then. For Ruby,
  // the covered code holds the callers that are new.
  const isLeft = (test: string) => !likely.has(test) && languageOf(test) === 'js';
  const left = new Map(all.tests.flatMap(({ path, via }) => (isLeft(path) ? [[path, via]] : [])));
  const leftOf = (file: string, name: string) =>
    recording.ranOnce(file, name) ? [...left.keys()] : recording.testsOf(file, name).filter((test) => left.has(test));
  const mayAdd = (file: string) => ['', READ].some((name) => leftOf(file, name).length > 0);
  for (const { file, symbols } of left.size > 0 ? rules.outdatedFiles(mayAdd) : [])
    for (const name of mayAdd(file) ? symbols() : [])
      for (const test of leftOf(file, name)) {
        add(test, left.get(test)!, 'static');
        left.delete(test);
      }

  const rank = new Map(all.tests.map(({ path }, at) => [path, at]));
  const rankOf = ({ path }: AffectedTest) => rank.get(path) ?? all.tests.length;
  const first = [...likely.values()].toSorted((a, b) => rankOf(a) - rankOf(b) || compareText(a.path, b.path));
  const rest = all.tests
    .filter(({ path }) => !likely.has(path))
    .map((test): AffectedTest => ({ ...test, tier: 'possible' }));
  const isRun = (file: string) => recording.symbolsOf(file).some((name) => recording.testsOf(file, name).length > 0);
  const seconds = secondsFor([...likely.keys()], recording).reduce((sum, each) => sum + each, 0);
  return {
    ...all,
    tests: [...first, ...rest],
    untested: all.untested.filter((file) => !isRun(file)),
    recording: {
      commit: recording.commit,
      recordedAt: recording.recordedAt,
      seconds: Math.round(seconds * 10) / 10,
      unexecuted,
    },
  };
}
