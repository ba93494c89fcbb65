// Runs a suite under the recorders, for `kaskd record`.
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { sync as spawnSync } from 'cross-spawn';
import { requireRepository } from '../engine/project.js';
import { recordingOf } from '../engine/recording.js';
import type { Analysis } from '../engine/selection.js';
import { suiteOf } from '../engine/tests.js';
import { withoutHookVariables } from '../git/environment.js';
import { lazy } from '../graph/collections.js';
import { inFolder } from '../graph/paths.js';
import { shardOf } from '../impact/shards.js';
import { textsOfBlobs } from '../languages/covered-code.js';
import { readJournals } from '../recording/journals.js';
import { openSession } from '../recording/session.js';
import { encode, type TestMap } from '../recording/test-map.js';
import { commandsFor, type TestCommand } from '../runners/commands.js';
import { readPackages } from '../runners/packages.js';
import { invocationsOf } from '../runners/script.js';
import { KaskdError, messageOf } from '../runtime/errors.js';
import type { Invocation } from './command.js';
import { STDERR, STDOUT } from './output.js';
import { runTests } from './run-tests.js';
import { parseShard } from './shard.js';

export interface Recorded {
  map: TestMap;
  passed: boolean;
  unfinished: string[];
  recordedWhole?: string[];
  /** What stopped the run. It is reported once the map is stored. */
  error?: unknown;
}

/** One start of a runner, which gives whether the tests passed. */
type Step = (variables: Record<string, string>) => boolean;

const canRecord = ({ runner, language, isCustom }: TestCommand) =>
  language === 'ruby'
    ? runner !== 'cucumber'
    : runner === 'vitest' || runner === 'jest' || (isCustom && runner === 'other');

/** Type tests are only compiled, so they execute nothing. */
const TYPE_TEST = /\.(test|spec)-d\.\w+$/;

function stepsFor(input: Invocation, { project, after }: Analysis): Step[] {
  const [program, ...words] = input.positionals;
  const shard = input.text('shard');
  const commandsOf = (tests: string[]) => commandsFor(tests, after, project.config.testCommands).filter(canRecord);
  let commands = commandsOf(suiteOf(after).flatMap(({ file }) => (TYPE_TEST.test(file) ? [] : file)));
  if (program !== undefined) {
    // A shard's files are appended to the command, so they must be in the language that it runs.
    const scripts = readPackages(after).packageIn('')?.scripts ?? {};
    const runsJs = invocationsOf(input.positionals, scripts).some((each) => each !== 'other');
    const own = commands.filter(({ language }) => language === (runsJs ? 'js' : 'ruby'));
    if (own.length > 0) commands = own;
  }
  const all = new Set(commands.flatMap(({ folder, paths }) => paths.map((path) => inFolder(folder, path))));
  const tests = [
    ...shardOf([...all], ...parseShard(shard), shard ? recordingOf(project).recording : undefined),
  ].toSorted();
  if (tests.length === 0 && (shard || program === undefined))
    throw new KaskdError(`There is no RSpec, Minitest, Vitest or Jest file to record${shard ? ' in this shard' : ''}.`);

  const stdout = input.format === 'json' ? STDERR : STDOUT;
  if (program === undefined)
    return commandsOf(tests).map((command) => (variables) => {
      // A test script may set NODE_OPTIONS, which must not push the recorder out.
      const own = command.variables.NODE_OPTIONS;
      const kept: Record<string, string> =
        own === undefined || own.includes('NODE_OPTIONS') ? {} : { NODE_OPTIONS: `${own} ${variables.NODE_OPTIONS}` };
      const started = { ...command, variables: { ...command.variables, ...kept } };
      return runTests(project, [started], undefined, { stdin: 'inherit', stdout }, variables);
    });
  return [
    (variables) => {
      const { status, error } = spawnSync(program, [...words, ...(shard ? tests : [])], {
        cwd: project.root,
        env: { ...withoutHookVariables(process.env), ...variables },
        stdio: [0, stdout, 2],
      });
      if (error) throw new KaskdError(`"${program}" could not be started: ${messageOf(error)}`);
      return status === 0;
    },
  ];
}

/** Neither a runner that cannot start nor Ctrl-C loses what has been recorded until then. */
async function runSteps(steps: Step[], variables: Record<string, string>): Promise<Pick<Recorded, 'passed' | 'error'>> {
  let [passed, isInterrupted] = [true, false];
  let error: unknown;
  const interrupt = () => void (isInterrupted = true);
  process.on('SIGINT', interrupt);
  for (const step of steps) {
    try {
      passed = step(variables) && passed;
    } catch (thrown) {
      error ??= thrown;
    }
    // A signal is delivered in the next turn of the event loop.
    await setImmediate().then(() => setImmediate());
    if (isInterrupted) break;
  }
  process.off('SIGINT', interrupt);
  return { passed: passed && !isInterrupted && error === undefined, error };
}

export async function recordSuite(input: Invocation, analysis: Analysis): Promise<Recorded> {
  const { project, after } = analysis;
  const { commonDir, head } = requireRepository(project);
  if (!head) throw new KaskdError('A test map names its commit, and this repository has none yet.');
  const recordedAt = new Date().toISOString();
  const steps = stepsFor(input, analysis);
  const session = openSession(join(commonDir, 'kaskd'), project.root);
  const { passed, error } = await runSteps(steps, session.variables);
  const texts = lazy(() => {
    const modules = after.files().filter((file) => after.nodeOf(file).language === 'js');
    return textsOfBlobs(
      project.facts.getAll,
      modules.map((file) => after.nodeOf(file).oid),
    );
  });
  let journals;
  try {
    journals = readJournals(session.folder, after, (file) => texts().get(after.nodeOf(file).oid) ?? '');
  } catch (cause) {
    throw new KaskdError(`The recording could not be read: ${messageOf(cause)}. It is kept in ${session.folder}.`);
  }
  session.close();
  const { unfinished, recordedWhole, faults, ...draft } = journals;
  const sawNothing = passed && draft.tests.size + unfinished.length === 0;
  const fault = faults[0] ?? (sawNothing ? SAW_NO_TEST : undefined);
  return {
    map: encode({ commit: head, recordedAt, ...draft }),
    passed: passed && fault === undefined,
    unfinished,
    recordedWhole,
    error: fault === undefined ? error : new KaskdError(fault),
  };
}

const SAW_NO_TEST =
  'The recorder saw no test run. It needs RSpec or Minitest in a Ruby that gets RUBYOPT, or Vitest 3+ or Jest in a Node that gets NODE_OPTIONS. A script or a container may drop these: see docs/recording.md.';
