// Asks V8 which functions have run. It counts calls, since V8 otherwise reports a function only the first time.
import { Session, type Profiler } from 'node:inspector';
import { fault, newId, ownFile, RUN_VARIABLE, writeCode } from './journal.js';
import { scriptIdOf } from './scripts.js';

let session: Session | undefined;
let run = '';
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
    const [top] = functions[0]?.functionName === '' ? functions[0].ranges : [];
    const script = scriptIds.get(scriptId) ?? scriptIdOf(url, top?.startOffset === 0 ? top.endOffset : undefined);
    scriptIds.set(scriptId, script);
    return [[when, file, script, ...(script ? executedSpans(functions) : [])]];
  });
  writeCode(run, lines);
}

/** Ends the run of one test file, and gives its id. What runs from now on belongs to the next. */
export function finishRun(): string {
  takeCoverage('test');
  const finished = run;
  process.env[RUN_VARIABLE] = run = newId();
  return finished;
}

export function startCoverage(): void {
  if (run) return;
  ask('Profiler.enable');
  // V8 optimises no code while it counts calls alone, but does when it counts blocks too.
  ask('Profiler.startPreciseCoverage', { callCount: true, detailed: true });
  process.env[RUN_VARIABLE] = run = newId();
}

/** While V8 counts, it keeps every function that has run in memory, and so every earlier test's globals. */
export function stopCoverage(): void {
  if (run) ask('Profiler.stopPreciseCoverage');
  run = '';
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
