import { join, resolve } from 'node:path';
import { displayPath } from '../../config/find.js';
import type { Project } from '../../engine/project.js';
import { mapPathOf } from '../../engine/recording.js';
import type { Graph } from '../../graph/types.js';
import { isCode } from '../../languages/covered-code.js';
import { readMap, writeMap } from '../../recording/store.js';
import { merge, partOf, type TestMap } from '../../recording/test-map.js';
import { count, listed, printable } from '../../report/escape.js';
import { KaskdError, messageOf } from '../../runtime/errors.js';
import type { Command, Invocation } from '../command.js';
import { analyseShowingProgress, projectFor } from '../context.js';
import { STDERR, write, writeJson } from '../output.js';
import { recordSuite, type Recorded } from '../record-suite.js';

function merged(files: string[]): Recorded {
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

/** A run in one language leaves what the stored map has for the other. */
function withOtherLanguage(map: TestMap, old: TestMap | undefined, graph: Graph): TestMap {
  const languages = new Set(map.tests.map(({ path }) => graph.node(path)?.language));
  const isOther = (file: string) => {
    const node = graph.node(file);
    return !!node && !(isCode(node) && languages.has(node.language));
  };
  if (!old?.tests.some(({ path }) => isOther(path))) return map;
  return merge([map, partOf(old, isOther)]);
}

/** The tests that still exist and are in the stored map, but not in the new one. */
function lostTests({ tests }: TestMap, old: TestMap | undefined, graph: Graph): string[] {
  const kept = new Set(tests.map((test) => test.path));
  return old?.tests.map((test) => test.path).filter((test) => graph.node(test) && !kept.has(test)) ?? [];
}

/** A suite may have taken hours, so a map that cannot go where it should goes into the git directory. */
function store(file: string, map: TestMap, { repository }: Project): void {
  try {
    writeMap(file, map);
  } catch (error) {
    if (!repository) throw error;
    const spare = join(repository.commonDir, 'kaskd', 'test-map.unsaved.json');
    writeMap(spare, map);
    throw new KaskdError(`${messageOf(error)}. It is kept as ${displayPath(spare)}.`);
  }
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
    const {
      map,
      passed,
      unfinished,
      recordedWhole = [],
      error,
    } = input.flag('merge') ? merged(input.positionals) : await recordSuite(input, analysis);
    if (error && map.tests.length === 0) throw error;
    const stored = readMap(output);
    const old = stored && !('fault' in stored) ? stored : undefined;
    const whole = withOtherLanguage(map, old, analysis.after);
    const lost = lostTests(whole, old, analysis.after);
    const file = map.tests.length === 0 ? null : lost.length > 0 ? `${output}.partial` : output;
    if (file !== null) store(file, whole, project);

    const lines = [
      file === null
        ? 'No test file ran whole, so no map was stored'
        : `Recorded ${count(map.tests.length, 'test file')} in ${printable(displayPath(file))}`,
      ...(unfinished.length > 0 ? [`Failed or did not run whole, so not recorded: ${listed(unfinished, 3)}`] : []),
      ...(recordedWhole.length > 0 ? [`Recorded by file and not by function: ${listed(recordedWhole, 3)}`] : []),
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
    if (error) throw error;
    return passed && file !== null ? 0 : 1;
  },
};
