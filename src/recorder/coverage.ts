// Asks V8 which functions have run. It counts calls, since V8 otherwise reports a function only the first time.
import { Session, type Profiler } from 'node:inspector';
import { getHeapStatistics } from 'node:v8';
import { fault, newId, ownFile, RUN_VARIABLE, writeCode } from './journal.js';
import { watchReads } from './reads.js';
import { scriptIdOf } from './scripts.js';

let session: Session | undefined;
let run = '';
let isCounting = false;
const readFiles = new Set<string>();
const scriptIds = new Map<string, string>();

/** A session in the same thread answers at once. */
function ask<Result>(method: string, parameters: object = {}): Result {
  if (!session) (session = new Session()).connect();
  let answer: Result | undefined;
  let failure: Error | null = null;
  session.post(method, parameters, (error, result) => ([failure, answer] = [error, result as Result]));
  if (failure) throw fault(`This version of Node has no precise coverage (${String(failure)}).`);
  return answer!;
}

/** The code of each executed function, without the functions inside it. V8 lists an outer function first. */
function executedSpans(functions: Profiler.FunctionCoverage[]): string[] {
  const ranges = functions
    .flatMap(({ ranges: [whole], ...rest }) => (whole ? { ...whole, ...rest } : []))
    .toSorted((a, b) => a.startOffset - b.startOffset || b.endOffset - a.endOffset);
  return ranges.flatMap(({ startOffset, endOffset, count }, at) => {
    if (count === 0) return [];
    const spans: string[] = [];
    let from = startOffset;
    for (let next = at + 1, inner; (inner = ranges[next]) && inner.startOffset < endOffset; next++) {
      if (inner.startOffset > from) spans.push(`${from}-${inner.startOffset}`);
      from = Math.max(from, inner.endOffset);
    }
    return [...spans, `${from}-${endOffset}`].join();
  });
}

/** Notes what has run since the last call. */
export function takeCoverage(when: 'test' | 'load'): void {
  const { result } = ask<Profiler.TakePreciseCoverageReturnType>('Profiler.takePreciseCoverage');
  const lines = result.flatMap(({ scriptId, url, functions }) => {
    const file = ownFile(url);
    if (file === undefined) return [];
    if (/(\?|%3F|&)(raw|inline)\b/.test(url)) return [[when, file, 'read']];
    const [top] = functions[0]?.functionName === '' ? functions[0].ranges : [];
    const script = scriptIds.get(scriptId) ?? scriptIdOf(url, top?.startOffset === 0 ? top.endOffset : undefined);
    scriptIds.set(scriptId, script);
    return [[when, file, script, ...(script ? executedSpans(functions) : [])]];
  });
  writeCode(run, [...lines, ...Array.from(readFiles, (file) => [when, file, 'read'])]);
  readFiles.clear();
}

/** Ends the run of one test file, and gives its id. What runs from now on belongs to the next. */
export function finishRun(): string {
  takeCoverage('test');
  const finished = run;
  process.env[RUN_VARIABLE] = run = newId();
  return finished;
}

export function startCoverage(): void {
  process.env[RUN_VARIABLE] = run = newId();
  if (isCounting) return;
  if (!session) watchReads((file) => readFiles.add(file));
  ask('Profiler.enable');
  // Counting blocks too would let V8 optimise, but costs more than that saves.
  ask('Profiler.startPreciseCoverage', { callCount: true, detailed: false });
  isCounting = true;
}

/**
 * Call it between test files. V8 goes on counting unless memory is short: stopping lets it free what earlier files left
 * behind, but stopping and starting each cost a walk over the heap.
 */
export function pauseCoverage(): void {
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  if (isCounting && used > limit / 2) {
    ask('Profiler.stopPreciseCoverage');
    isCounting = false;
  }
  delete process.env[RUN_VARIABLE];
}

/** A subprocess may be killed at any time, so each file is noted as it is loaded. */
export function followSubprocess(parentRun: string): void {
  (session = new Session()).connect();
  session.on('Debugger.scriptParsed', ({ params }) => {
    const file = ownFile(params.url);
    try {
      if (file !== undefined) writeCode(parentRun, [['child', file, '']]);
    } catch {
      // It has outlived the recording, or may not write there.
    }
  });
  ask('Debugger.enable');
  ask('Debugger.setSkipAllPauses', { skip: true });
}

export const SHARED_COUNTERS =
  'V8 has one set of counters, so a coverage report and the test map cannot be made in one run. Record without coverage.';
