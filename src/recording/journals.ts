// Turns the recorders' journals into a test map. recorder/kaskd_recorder.rb and src/recorder/journal.ts describe them.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { append, memoize } from '../graph/collections.js';
import { READ } from '../graph/findings.js';
import type { Graph } from '../graph/types.js';
import { isCode, keepsResult } from '../languages/covered-code.js';
import { fieldsIn } from './lines.js';
import { functionFinder } from './source-maps.js';
import type { Draft, DraftFile, RecordedTest } from './test-map.js';

export interface Journals extends Pick<Draft, 'paths' | 'tests' | 'files'> {
  /** The test files that started but did not complete, because a test failed or was filtered out. */
  unfinished: string[];
  /** The JS files whose functions could not be told apart, so that each counts as executed by all that load it. */
  recordedWhole: string[];
  /** Why a recorder could not work. */
  faults: string[];
}

interface Outcome {
  expected?: number;
  /** The seconds that each passed part took. */
  passes: number[];
  skips: number;
  hasFailed?: true;
  partial?: true;
}

/** `textOf` gives a file as it was when the suite started. */
export function readJournals(folder: string, graph: Graph, textOf: (file: string) => string): Journals {
  const files = new Map<string, DraftFile>();
  const entryOf = (file: string) => {
    const blob = files.has(file) ? undefined : graph.node(file)?.oid;
    return (blob === undefined ? files : files.set(file, { blob, symbols: new Map(), once: new Set() })).get(file);
  };
  const paths: string[] = [];
  const idOf = memoize((test: string) => paths.push(test) - 1);
  function addRun(test: number, file: string, name: string): void {
    const symbols = entryOf(file)?.symbols;
    if (symbols && symbols.get(name)?.at(-1) !== test) append(symbols, name, test);
  }
  const outcomes = new Map<string, Outcome>();
  const outcomeOf = (test: string) => outcomes.get(test) ?? outcomes.set(test, { passes: [], skips: 0 }).get(test)!;

  const { functionsAt, recordedWhole } = functionFinder(folder, graph, textOf);
  function addJsRun(test: string, run: string): void {
    const path = join(folder, `${run}.code`);
    for (const [when, file = '', script = '', ...spans] of existsSync(path) ? fieldsIn(path) : []) {
      if (script === 'read') {
        addRun(idOf(test), file, READ);
        if (when === 'load') entryOf(file)?.once.add(READ);
        continue;
      }
      // Build output and subprocesses may stand for source that the recorder never saw.
      if (when === 'child' || ['generated', undefined].includes(graph.node(file)?.role)) outcomeOf(test).partial = true;
      for (const name of graph.node(file) ? functionsAt(file, script, spans) : []) {
        addRun(idOf(test), file, name);
        if (when === 'load') entryOf(file)?.once.add(name);
      }
    }
  }

  const memoizedIn = memoize((file: string) => memoize((name: string) => keepsResult(graph, file, name)));
  const memoizedCalls = new Map<string, string[]>();
  const [faults, shared] = [new Set<string>(), new Set<string>()];
  for (const name of readdirSync(folder).filter((each) => each.endsWith('.journal')))
    for (const [kind, ...fields] of fieldsIn(join(folder, name))) {
      const [first = '', second = '', third = '', fourth = ''] = fields;
      if (kind === 'run') addRun(idOf(first), second, third);
      else if (kind === 'once') entryOf(first)?.once.add(second);
      else if (kind === 'below' && memoizedIn(third)(fourth)) memoizedCalls.set(fields.join('\t'), fields);
      else if (kind === 'code') addJsRun(first, second);
      else if (kind === 'expect') outcomeOf(first).expected = Math.max(outcomeOf(first).expected ?? 0, Number(second));
      else if (kind === 'pass') outcomeOf(first).passes.push(Number(second));
      else if (kind === 'skip') outcomeOf(first).skips++;
      else if (kind === 'fail') outcomeOf(first).hasFailed = true;
      else if (kind === 'partial') outcomeOf(first).partial = true;
      else if (kind === 'shared') shared.add(first);
      else if (kind === 'fault') faults.add(first);
    }

  // Code that a memoized method calls runs only in the first test, but affects every test that calls the method.
  for (const [file = '', name = '', callerFile = '', caller = ''] of memoizedCalls.values()) {
    const symbols = entryOf(file)?.symbols;
    const callers = entryOf(callerFile)?.symbols.get(caller);
    if (callers) symbols?.set(name, [...new Set([...(symbols.get(name) ?? []), ...callers])]);
  }

  const tests = new Map<string, RecordedTest>();
  const unfinished: string[] = [];
  for (const [path, { expected = Infinity, passes, skips, hasFailed, partial }] of outcomes) {
    if (!graph.node(path)) continue;
    if (hasFailed || passes.length + skips < expected) unfinished.push(path);
    else if (passes.length > 0) tests.set(path, { path, seconds: passes.reduce((sum, each) => sum + each), partial });
  }
  const jsTests = [...tests.keys()].filter((test) => graph.nodeOf(test).language === 'js').map(idOf);
  for (const file of [...shared].filter((each) => graph.node(each) && !graph.nodeOf(each).runnable)) {
    for (const name of functionsAt(file, '', [])) entryOf(file)?.symbols.set(name, jsTests);
    recordedWhole.delete(file);
  }

  // The map also notes the code that did not run, to tell later what has changed since.
  const languages = new Set(Array.from(tests.keys(), (test) => graph.nodeOf(test).language));
  for (const file of graph.files()) {
    const node = graph.nodeOf(file);
    if (!isCode(node)) continue;
    if (languages.has(node.language)) entryOf(file);
    else files.delete(file);
  }
  return {
    paths,
    tests,
    files,
    unfinished: unfinished.toSorted(),
    recordedWhole: [...recordedWhole].toSorted(),
    faults: [...faults],
  };
}
