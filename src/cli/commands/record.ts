import { join, resolve } from 'node:path';
import { sync as spawnSync } from 'cross-spawn';
import { displayPath } from '../../config/find.js';
import { requireRepository, type Project } from '../../engine/project.js';
import { mapPathOf, recordingOf } from '../../engine/recording.js';
import type { Analysis } from '../../engine/selection.js';
import { withoutHookVariables } from '../../git/environment.js';
import { memoize } from '../../graph/collections.js';
import type { Graph } from '../../graph/types.js';
import { shardOf } from '../../impact/shards.js';
import { keepsResult } from '../../languages/covered-code.js';
import { languageFor } from '../../languages/index.js';
import { readJournals } from '../../recording/journals.js';
import { openSession, type Session } from '../../recording/session.js';
import { readMap, writeMap } from '../../recording/store.js';
import { encode, merge, type TestMap } from '../../recording/test-map.js';
import { count, listed, printable } from '../../report/escape.js';
import { commandsFor } from '../../runners/commands.js';
import { KaskdError, messageOf } from '../../runtime/errors.js';
import type { Command, Invocation } from '../command.js';
import { analyseShowingProgress, projectFor } from '../context.js';
import { STDERR, STDOUT, write, writeJson } from '../output.js';
import { runTests } from '../run-tests.js';
import { parseShard } from '../shard.js';

interface Result {
  map: TestMap;
  passed: boolean;
  unfinished: string[];
}

function merged(files: string[]): Result {
  if (files.length === 0) throw new KaskdError('--merge needs the maps to merge: kaskd record --merge a.json b.json');
  const maps = files.map((file) => {
    const map = readMap(file) ?? { fault: 'there is no such file' };
    if ('fault' in map) throw new KaskdError(`${file} cannot be merged: ${map.fault}.`);
    return map;
  });
  const other = maps.findIndex(({ commit }) => commit !== maps[0]?.commit);
  if (other !== -1) throw new KaskdError(`${files[0]} and ${files[other]} were recorded at different commits.`);
  return { map: merge(maps), passed: true, unfinished: [] };
}

/** Whether the suite passed. */
function runSuite(input: Invocation, { project, after }: Analysis, { variables }: Session): boolean {
  const isRecordable = (file: string) => after.node(file)!.runnable && languageFor(after.node(file))?.tests.coveredCode;
  const shard = input.text('shard');
  const tests = [
    ...shardOf(
      after.files().filter(isRecordable),
      ...parseShard(shard),
      shard ? recordingOf(project).recording : undefined,
    ),
  ].toSorted();
  const stdout = input.format === 'json' ? STDERR : STDOUT;
  const [program, ...words] = input.positionals;
  if (tests.length === 0)
    throw new KaskdError(`There is no RSpec or Minitest file to record${shard ? ' in this shard' : ''}.`);
  if (program === undefined)
    return runTests(
      project,
      commandsFor(tests, after, project.config.testCommands),
      undefined,
      { stdin: 'inherit', stdout },
      variables,
    );

  const env = { ...withoutHookVariables(process.env), ...variables };
  const { status, error } = spawnSync(program, [...words, ...(shard ? tests : [])], {
    cwd: project.root,
    env,
    stdio: [0, stdout, 2],
  });
  if (error) throw new KaskdError(`"${program}" could not be started: ${messageOf(error)}`);
  return status === 0;
}

function recorded(input: Invocation, analysis: Analysis): Result {
  const { project, after } = analysis;
  const { commonDir, head } = requireRepository(project);
  if (!head) throw new KaskdError('A test map names its commit, and this repository has none yet.');
  const recordedAt = new Date().toISOString();
  const session = openSession(join(commonDir, 'kaskd'), project.root);
  try {
    const passed = runSuite(input, analysis, session);
    const memoizedIn = memoize((file: string) => memoize((name: string) => keepsResult(after, file, name)));
    const { unfinished, ...journals } = readJournals(session.folder, after, (file, name) => memoizedIn(file)(name));
    if (passed && journals.seconds.size + unfinished.length === 0)
      throw new KaskdError(
        'The recorder saw no test. It needs RSpec or Minitest, in a Ruby that gets RUBYOPT: for a container, see docs/recording.md.',
      );
    return { map: encode({ commit: head, recordedAt, ...journals }), passed, unfinished };
  } finally {
    session.close();
  }
}

/** The tests that still exist and are in the stored map, but not in the new one. */
function lostTests(path: string, { tests }: TestMap, graph: Graph): string[] {
  const old = readMap(path);
  const kept = new Set(tests.map((test) => test.path));
  return old && !('fault' in old)
    ? old.tests.map((test) => test.path).filter((test) => graph.node(test) && !kept.has(test))
    : [];
}

function outputFor(input: Invocation, project: Project): string {
  const output = input.text('output');
  const path = output === undefined ? mapPathOf(project) : resolve(output);
  if (path === undefined) throw new KaskdError('Outside a git repository, name the map with --output.');
  return path;
}

export const record: Command = {
  arguments: '[-- COMMAND...]',
  options: {
    output: { value: 'FILE', help: 'Where to store the map (default: testMap, or in the git directory)' },
    shard: { value: 'I/N', help: 'Only part I of N. Its files are appended to COMMAND' },
    merge: { help: 'Join the maps that are named into one, and run nothing' },
  },
  async run(input) {
    const project = projectFor(input);
    const output = outputFor(input, project);
    const analysis = await analyseShowingProgress(
      project,
      { kind: 'targets', targets: [] },
      'with tests',
      (whole) => whole,
    );
    const { map, passed, unfinished } = input.flag('merge') ? merged(input.positionals) : recorded(input, analysis);
    const lost = lostTests(output, map, analysis.after);
    const file = map.tests.length === 0 ? null : lost.length > 0 ? `${output}.partial` : output;
    if (file !== null) writeMap(file, map);

    const lines = [
      file === null
        ? 'No test file ran whole, so no map was stored'
        : `Recorded ${count(map.tests.length, 'test file')} in ${printable(displayPath(file))}`,
      ...(unfinished.length > 0 ? [`Failed or did not run whole, so not recorded: ${listed(unfinished, 3)}`] : []),
      ...(lost.length > 0 ? [`${printable(displayPath(output))} is kept, since it also has ${listed(lost, 3)}`] : []),
    ];
    if (input.format === 'json')
      writeJson({
        file: file && displayPath(file),
        commit: map.commit,
        recorded: map.tests.length,
        unfinished,
        passed,
      });
    else write(STDERR, lines.map((line) => `kaskd  ${line}\n`).join(''));
    return passed && file !== null ? 0 : 1;
  },
};
