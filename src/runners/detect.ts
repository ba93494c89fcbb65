// Detects which runner a test is for, and the folder to start it in.
import type { RunnerName } from '../config/schema.js';
import { memoize } from '../graph/collections.js';
import { below, foldersAbove } from '../graph/paths.js';
import type { Graph, GraphNode, LanguageName } from '../graph/types.js';
import { createStepFinder, isFeature } from '../languages/features.js';
import { matcherFor } from '../languages/globs.js';
import { createFrameworkFinder } from './frameworks.js';
import { JS_RUNNERS, type JsRunner } from './js-runners.js';
import type { Package, Packages } from './packages.js';
import type { Invocation } from './script.js';

export interface Runner {
  /** `other` when it is not known. */
  name: RunnerName;
  language: LanguageName;
  /** Relative to the root. */
  folder: string;
  /** How a JS runner is started. */
  invocation?: Invocation;
}

const BUILD_OUTPUT = /^\.?(dist|build|out|lib)[\w-]*(\/|$)/;

const targetMatcher = memoize((target: string) => matcherFor(target ? [target, `${target}/**`] : ['**']), 1000);
const isTarget = ({ targets }: Invocation, path: string) => targets.some((target) => targetMatcher(target)(path));
const bare = (runner: JsRunner): Invocation => ({ runner, variables: {}, words: runner.start, targets: [] });

/** `tsc && node --test dist` never gives `src/a.test.ts` to the runner. */
const runsCompiledCopy = ({ targets }: Invocation, path: string) =>
  /\.[cm]?tsx?$/.test(path) && targets.length > 0 && targets.every((target) => BUILD_OUTPUT.test(target));

/** A script may start a runner twice, each time with a config that takes some of the tests. */
function invocationsFor(path: string, runner: JsRunner, { invocations }: Package): Invocation[] {
  const own = invocations.filter((each) => each.runner === runner);
  const taking = own.filter((each) => each.targets.length === 0 || isTarget(each, path));
  if (taking.length > 0) return taking;
  const [first = bare(runner)] = own;
  return runsCompiledCopy(first, path) ? [] : [first];
}

/** Chooses a runner for a test that imports no framework. Undefined if the package has none; empty if it is unclear. */
function runnersByPackage(path: string, { invocations, evidence, hasOtherRunner }: Package): JsRunner[] | undefined {
  const takesAnyFile = (runner: JsRunner) => runner.hasGlobals || runner.name === 'node';
  const named = invocations.find((each) => takesAnyFile(each.runner) && isTarget(each, path));
  if (named) return [named.runner];
  if (hasOtherRunner) return [];
  const candidates = evidence.map((runners) => runners.filter(takesAnyFile)).find((runners) => runners.length > 0);
  if (!candidates || candidates.length === 1) return candidates;
  // In `mocha test/api && jest`, Jest runs all tests outside test/api.
  const open = candidates.filter((runner) => invocations.some((each) => each.runner === runner && !each.targets[0]));
  return open.length === 1 ? open : [];
}

export function createRunnerDetector(graph: Graph, { has, packagesAbove }: Packages): (test: GraphNode) => Runner[] {
  const frameworkOf = createFrameworkFinder(graph);
  const stepsOf = createStepFinder(graph);

  function jsRunners(file: string, framework: string | undefined): Runner[] {
    const packages = packagesAbove(file);
    const imported = JS_RUNNERS.find(({ name }) => name === framework);
    const runnersIn = (each: Package) => {
      if (!framework) return runnersByPackage(below(each.folder, file), each);
      // Bun runs tests that are written for Jest, Vitest and node:test.
      const scripted = each.evidence[0];
      const isBun = scripted.length === 1 && scripted[0]?.name === 'bun' && /^(jest|vitest|node)$/.test(framework);
      if (imported && each.evidence.flat().includes(imported)) return [imported];
      return isBun ? scripted : undefined;
    };
    const owner = packages.find(runnersIn);
    const folder = (owner ?? packages[0])?.folder ?? '';
    const invocations = owner
      ? runnersIn(owner)!.flatMap((runner) => invocationsFor(below(folder, file), runner, owner))
      : [imported ?? []].flat().map(bare);
    if (invocations.length === 0) return [{ name: 'other', language: 'js', folder }];
    return invocations.map((invocation) => ({ name: invocation.runner.name, language: 'js', folder, invocation }));
  }

  const rubyProject = (file: string) => foldersAbove(file).find((each) => has(each, 'Gemfile')) ?? '';

  function rubyRunner(file: string): Runner {
    const folder = rubyProject(file);
    const isSpec = /(^|\/)spec\//.test(file) && !file.endsWith('_test.rb');
    const isRails = has(folder, 'bin/rails') || has(folder, 'config/application.rb');
    return { name: isSpec ? 'rspec' : isRails ? 'rails' : 'minitest', language: 'ruby', folder };
  }

  /** A Cucumber feature is run in the language of its step definitions. */
  function featureRunners(file: string): Runner[] {
    if (stepsOf(file)[0]?.language === 'ruby')
      return [{ name: 'cucumber', language: 'ruby', folder: rubyProject(file) }];
    const isSetUp = packagesAbove(file).some(({ evidence }) => evidence.flat().some(({ name }) => name === 'cucumber'));
    return jsRunners(file, isSetUp ? 'cucumber' : 'other');
  }

  return (test) => {
    if (isFeature(test.file)) return featureRunners(test.file);
    return test.language === 'ruby' ? [rubyRunner(test.file)] : jsRunners(test.file, frameworkOf(test));
  };
}
