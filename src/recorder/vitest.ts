// Records Vitest as a custom coverage provider. Vitest starts one before the set-up files, and asks it after each test
// file, so the project's own set-up files, projects, environments and reporters stay as they are.
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { finishRun, SHARED_COUNTERS, startCoverage, pauseCoverage, takeCoverage } from './coverage.js';
import { fault, writeOutcome, writeShared } from './journal.js';

// The parts of Vitest's API that the recorder uses.
interface Task {
  result?: { state: string; duration?: number };
  tasks?: Task[];
}

interface TestFile extends Task {
  filepath: string;
  projectName?: string;
  meta: { typecheck?: boolean };
  collectDuration?: number;
  setupDuration?: number;
  environmentLoad?: number;
}

interface Project {
  name: string;
  config: { root: string; pool: string; browser: { enabled: boolean } };
  serializedConfig: { coverage: object; inspector?: object };
  vite: {
    config: { server: { fs: { allow: string[] } } };
    environments?: Record<string, { moduleGraph: { idToModuleMap: Map<string, unknown> } }>;
  };
  matchesTestGlob(path: string): boolean;
}

interface Vitest {
  version: string;
  isCancelling?: boolean;
  projects: Project[];
  config: { coverage: object; testNamePattern?: RegExp; tagsFilter?: string[] };
  state: { getFiles(paths: string[]): TestFile[] };
}

interface FinishedFile {
  coverage: string;
  testFiles: string[];
  projectName?: string;
}

const runsInNode = ({ config }: Project) =>
  !config.browser.enabled && /^(forks|threads|vm(Forks|Threads))$/.test(config.pool);
const hasPassedTest = ({ tasks, result }: Task): boolean =>
  tasks ? tasks.some(hasPassedTest) : result?.state === 'pass';
const hasSkippedTest = ({ tasks, result }: Task): boolean =>
  tasks ? tasks.some(hasSkippedTest) : result?.state !== 'pass';

/** Vite loads the provider, and for jsdom it refuses a file in `.git`. So this folder is a temporary one. */
let providerFolder = '';

function writeProvider(): string {
  providerFolder = realpathSync(mkdtempSync(join(tmpdir(), 'kaskd-provider-')));
  process.on('exit', () => rmSync(providerFolder, { recursive: true, force: true }));
  const file = join(providerFolder, 'provider.mjs');
  writeFileSync(file, "export default process[Symbol.for('kaskd.recorder')];\n");
  return file;
}

/** Changes the config that a project's workers get. */
function configureWorkers(project: Project): void {
  project.vite.config.server.fs.allow.push(providerFolder.replaceAll('\\', '/'));
  const inherited = Object.getPrototypeOf(project) as Project;
  Object.defineProperty(project, 'serializedConfig', {
    get() {
      const config = Reflect.get(inherited, 'serializedConfig', project);
      // A browser or another runtime cannot load the recorder.
      if (!runsInNode(project)) return { ...config, coverage: { ...config.coverage, enabled: false } };
      // Vitest 5 puts the source map into a module's code only if a debugger may read it.
      return { ...config, inspector: { ...config.inspector, openInMainProcess: true } };
    },
  });
}

/** From version 4 on, Vitest loads test environments through this Vite environment, where node:vm does not see them. */
function noteSharedFiles({ vite }: Project): void {
  for (const id of vite.environments?.__vitest__?.moduleGraph.idToModuleMap.keys() ?? []) writeShared(id);
}

/** The part that runs in Vitest's main process. */
function createProvider() {
  let vitest: Vitest;
  let waiting: { path: string; project: string; run: string }[] = [];

  /** A file's result may come after its coverage. Gives whether the result was there. */
  function writeResult({ path, project, run }: (typeof waiting)[number]): boolean {
    const file = vitest.state
      .getFiles([path])
      .find((each) => (each.projectName ?? '') === project && !each.meta.typecheck);
    if (!file?.result || /^(run|queued)$/.test(file.result.state)) return false;
    const { testNamePattern, tagsFilter } = vitest.config;
    const mayLeaveOut = testNamePattern || tagsFilter?.length || vitest.isCancelling || process.argv.some(namesLine);
    const hasFailed = file.result.state === 'fail' || (mayLeaveOut && hasSkippedTest(file));
    const projects = vitest.projects.filter((each) => each.name === project || each.matchesTestGlob(path));
    const times = [file.result.duration, file.collectDuration, file.setupDuration, file.environmentLoad];
    writeOutcome(path, run, {
      state: hasFailed ? 'fail' : hasPassedTest(file) ? 'pass' : 'skip',
      seconds: times.reduce((sum: number, each = 0) => sum + each, 0) / 1000,
      expected: projects.filter(runsInNode).length,
      isPartial: !projects.every(runsInNode),
    });
    return true;
  }
  const writeResults = () => void (waiting = waiting.filter((each) => !writeResult(each)));
  function finish(): void {
    writeResults();
    vitest.projects.forEach(noteSharedFiles);
  }

  return {
    name: 'kaskd record',
    initialize(context: Vitest) {
      vitest = context;
      if (typeof vitest.projects?.[0]?.matchesTestGlob !== 'function' || typeof vitest.state?.getFiles !== 'function')
        throw fault(`Vitest ${vitest.version} lacks an API that the recorder needs. It works with Vitest 3, 4 and 5.`);
      vitest.projects.forEach(configureWorkers);
      process.on('exit', finish);
    },
    resolveOptions: () => vitest.config.coverage,
    onAfterSuiteRun({ coverage: run, testFiles, projectName: project = '' }: FinishedFile) {
      const root = vitest.projects.find(({ name }) => name === project)?.config.root;
      if (root === undefined || typeof run !== 'string' || !Array.isArray(testFiles))
        throw fault(`Vitest ${vitest.version} does not tell the recorder which file has run.`);
      waiting.push(...testFiles.map((name) => ({ path: resolve(root, name), project, run })));
      writeResults();
    },
    generateCoverage: finish,
    clean() {},
    reportCoverage() {},
  };
}

/** `a.test.ts:12` runs one test of a file. */
const namesLine = (word: string) => /\.\w+:\d+$/.test(word);

let sharesModules = false;
let loading = 0;

/** Without isolation, a module is evaluated for the first test file only. What runs then is noted apart. */
export const aroundModule =
  (evaluate: (...args: unknown[]) => unknown) =>
  (...args: unknown[]): unknown => {
    if (!sharesModules) return evaluate(...args);
    if (loading++ === 0) takeCoverage('test');
    const evaluating = (async () => evaluate(...args))();
    return evaluating.finally(() => --loading === 0 && takeCoverage('load'));
  };

/** What the provider's file exports. It is reached through `process`, which Vitest shares with its VM contexts. */
export const providerModule = {
  getProvider: createProvider,
  startCoverage({ isolate }: { isolate?: boolean } = {}) {
    sharesModules = isolate !== true;
    startCoverage();
  },
  takeCoverage: finishRun,
  stopCoverage: () => void (sharesModules || pauseCoverage()),
};

const COMMAND = /[\\/]vitest[\\/](vitest\.mjs|dist[\\/]cli\.js)$/;

/** Adds the provider to the command line, if this process is Vitest. */
export function configureVitest(): void {
  const [, script = '', ...words] = process.argv;
  if (!script.includes('vitest') || !COMMAND.test(realpathSync(script))) return;
  if (/^(list|bench|init)$/.test(words[0] ?? '')) return;
  const isOff = (word: string) => /^--(no-coverage|coverage(\.enabled)?=false)$/.test(word);
  if (words.some((word) => /^--coverage(\.enabled)?(=true)?$/.test(word)) || process.env.NODE_V8_COVERAGE) {
    console.error(fault(SHARED_COUNTERS).message);
    process.exit(1);
  }
  const own = words.filter((word) => !isOff(word));
  const flags = [
    ...(own.includes('run') || own.includes('--run') ? [] : ['--run']),
    '--coverage.enabled=true',
    '--coverage.provider=custom',
    `--coverage.customProviderModule=${writeProvider()}`,
  ];
  own.splice(own.includes('--') ? own.indexOf('--') : own.length, 0, ...flags);
  process.argv.splice(2, Infinity, ...own);
}
