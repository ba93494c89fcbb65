// Reads which test runners a JS package uses, and how its package manager starts a program.
import { memoize } from '../graph/collections.js';
import { foldersAbove, inFolder } from '../graph/paths.js';
import type { Graph } from '../graph/types.js';
import { asObject, parseSettings } from '../languages/settings.js';
import { CONFIG_EXTENSIONS, JS_RUNNERS, type JsRunner } from './js-runners.js';
import { NPX } from './paths.js';
import { invocationsInScript, type Invocation, type Scripts } from './script.js';

export interface Package {
  folder: string;
  scripts: Scripts;
  /**
   * The runners that the `test` script starts. Any other runner comes from the first of `OTHER_TEST_SCRIPTS` with it.
   */
  invocations: Invocation[];
  /** Possible runners, strongest evidence first: the test script, config files, other scripts, dependencies. */
  evidence: [testScript: JsRunner[], ...weaker: JsRunner[][]];
  /** Whether the test script starts a runner that kaskd cannot. */
  hasOtherRunner: boolean;
  dependencies: Record<string, unknown>;
  packageManager?: string;
}

const OTHER_TEST_SCRIPTS = ['test:unit', 'unit', 'test:js', 'test:e2e', 'e2e', 'test:features', 'cucumber', 'cy:run'];

/** The first of these files in a folder identifies its package manager. */
const MANAGER_FILES = Object.entries({
  '.pnp.cjs': 'yarn@2',
  '.yarnrc.yml': 'yarn@2',
  'pnpm-lock.yaml': 'pnpm',
  'bun.lock': 'bun',
  'bun.lockb': 'bun',
  'package-lock.json': 'npm',
  'yarn.lock': 'yarn@1',
});

export function readPackages(graph: Graph) {
  const has = (folder: string, name: string) => graph.node(inFolder(folder, name)) !== undefined;
  const hasConfig = (folder: string, { configs }: JsRunner) =>
    configs.some((stem) => CONFIG_EXTENSIONS.some((extension) => has(folder, `${stem}.${extension}`)));

  const packageIn = memoize((folder: string): Package | undefined => {
    const manifest = has(folder, 'package.json') && parseSettings(graph.facts(inFolder(folder, 'package.json')));
    if (!manifest) return undefined;
    const scripts = asObject(manifest.scripts);
    const dependencies = { ...asObject(manifest.dependencies), ...asObject(manifest.devDependencies) };
    const inTestScript = invocationsInScript('test', scripts);
    const found = [inTestScript, ...OTHER_TEST_SCRIPTS.map((name) => invocationsInScript(name, scripts))];
    const byScript = found.map((all) => all.filter((each) => each !== 'other'));
    const runnersOf = (all: Invocation[]) => [...new Set(all.map(({ runner }) => runner))];
    const invocations = byScript.flatMap((all, at) =>
      all.filter(({ runner }) => !runnersOf(byScript.slice(0, at).flat()).includes(runner)),
    );
    return {
      folder,
      scripts,
      invocations,
      evidence: [
        runnersOf(inTestScript.filter((each) => each !== 'other')),
        JS_RUNNERS.filter((runner) => hasConfig(folder, runner) || (runner.section && runner.section in manifest)),
        runnersOf(invocations),
        JS_RUNNERS.filter((runner) => runner.package && runner.package in dependencies),
      ],
      hasOtherRunner: inTestScript.includes('other'),
      dependencies,
      packageManager: typeof manifest.packageManager === 'string' ? manifest.packageManager : undefined,
    };
  });

  const managerIn = (folder: string) =>
    packageIn(folder)?.packageManager ?? MANAGER_FILES.find(([file]) => has(folder, file))?.[1];

  /** The command prefix that runs an installed program, without ever installing a missing one. */
  function launcherFor(program: string, folder: string): string[] {
    const manager = foldersAbove(`${folder}/`).map(managerIn).find(Boolean) ?? 'npm';
    const { scripts = {}, dependencies = {} } = packageIn(folder) ?? {};
    const isModernYarn = /^yarn@(?![01]\b)/.test(manager);
    if (program === 'node') return isModernYarn ? ['yarn'] : [];
    if (program === 'xvfb-run' || (program === 'bun' && (manager.startsWith('bun') || !dependencies.bun))) return [];
    if (isModernYarn) {
      // A workspace sees only the programs of its own dependencies.
      const name = JS_RUNNERS.find(({ start }) => start[0] === program)?.package ?? program;
      const isRootDependency = folder !== '' && !(name in dependencies) && name in (packageIn('')?.dependencies ?? {});
      return ['yarn', 'run', ...(isRootDependency ? ['--top-level'] : []), '--binaries-only'];
    }
    if (manager.startsWith('pnpm')) return ['pnpm', 'exec'];
    if (manager.startsWith('bun')) return ['bun', 'x', '--no-install'];
    // Yarn 1 prefers a script to a program of the same name.
    return manager.startsWith('yarn') && !(program in scripts) ? ['yarn', 'run'] : NPX;
  }

  return {
    has,
    packageIn,
    launcherFor,
    /** Nearest first. */
    packagesAbove: (file: string) => foldersAbove(file).flatMap((folder) => packageIn(folder) ?? []),
  };
}

export type Packages = ReturnType<typeof readPackages>;
