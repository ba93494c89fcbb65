// Turns the recorder's journals into a test map. recorder/kaskd_recorder.rb describes their format.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { append } from '../graph/collections.js';
import type { Graph } from '../graph/types.js';
import type { Draft } from './test-map.js';

export interface Journals extends Pick<Draft, 'seconds' | 'files'> {
  /** The test files that started but did not complete, because a test failed or was filtered out. */
  unfinished: string[];
}

/** A last line that was cut short is dropped. */
function* linesIn(folder: string): Generator<string[]> {
  for (const name of readdirSync(folder).filter((each) => each.endsWith('.journal')))
    for (const line of readFileSync(join(folder, name), 'utf8').split('\n').slice(0, -1)) yield line.split('\t');
}

/** `keepsResult` tells whether a method may memoize its result, so that later tests reuse it. */
export function readJournals(
  folder: string,
  graph: Graph,
  keepsResult: (file: string, name: string) => boolean,
): Journals {
  const entryFor = (file: string) => ({
    blob: graph.node(file)!.oid,
    symbols: new Map<string, Set<string>>(),
    once: new Set<string>(),
  });
  const files: Draft['files'] = new Map();
  for (const file of graph.files()) if (graph.node(file)!.language) files.set(file, entryFor(file));
  const entryOf = (file: string) => files.get(file) ?? (graph.node(file) && files.set(file, entryFor(file)).get(file));
  const testsOf = (file: string, name: string) => {
    const symbols = entryOf(file)?.symbols;
    return symbols?.get(name) ?? symbols?.set(name, new Set()).get(name);
  };

  const expected = new Map<string, number>();
  const passes = new Map<string, number[]>();
  const began = new Set<string>();
  const memoizedCalls: [file: string, name: string, callerFile: string, caller: string][] = [];
  for (const [kind, ...fields] of linesIn(folder)) {
    const [first = '', second = '', third = '', fourth = ''] = fields;
    if (kind === 'expect') expected.set(first, Math.max(expected.get(first) ?? 0, Number(second)));
    else if (kind === 'pass') append(passes, first, Number(second));
    else if (kind === 'run') testsOf(second, third)?.add(first);
    else if (kind === 'once') entryOf(first)?.once.add(second);
    else if (kind === 'below' && keepsResult(third, fourth)) memoizedCalls.push([first, second, third, fourth]);
    if (kind === 'expect' || kind === 'pass') began.add(first);
  }

  // Code that a memoized method calls runs only in the first test, but affects every test that calls the method.
  for (const [file, name, callerFile, caller] of memoizedCalls)
    for (const test of testsOf(callerFile, caller) ?? []) testsOf(file, name)?.add(test);

  const isWhole = (test: string) => (passes.get(test)?.length ?? 0) >= (expected.get(test) ?? Infinity);
  const tests = [...began].filter((test) => graph.node(test));
  const total = (test: string) => passes.get(test)!.reduce((sum, seconds) => sum + seconds, 0);
  return {
    files,
    seconds: new Map(tests.filter(isWhole).map((test) => [test, total(test)])),
    unfinished: tests.filter((test) => !isWhole(test)).toSorted(),
  };
}
