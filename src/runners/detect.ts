// Which runner takes a test, and in which folder it starts.
import type { RunnerName } from '../config/schema.js';
import { memoize } from '../graph/collections.js';
import { folderOf, foldersAbove, inFolder } from '../graph/paths.js';
import type { Graph, GraphNode } from '../graph/types.js';
import { asObject, parseSettings } from '../languages/settings.js';

export interface Runner {
  name: RunnerName;
  /** Relative to the root. */
  folder: string;
}

const CONFIG_EXTENSIONS = ['ts', 'js', 'mts', 'mjs', 'cts', 'cjs', 'json'];

const JS_RUNNERS: { name: RunnerName; package: string; configs: string[]; script: RegExp }[] = [
  { name: 'vitest', package: 'vitest', configs: ['vitest.config', 'vitest.workspace'], script: /\bvitest\b/ },
  { name: 'jest', package: 'jest', configs: ['jest.config'], script: /\bjest\b/ },
  { name: 'node', package: '', configs: [], script: /\s--test\b/ },
  { name: 'playwright', package: '@playwright/test', configs: ['playwright.config'], script: /\bplaywright test\b/ },
];

export function createRunnerDetector(graph: Graph): (test: GraphNode) => Runner {
  const has = (folder: string, name: string) => graph.node(inFolder(folder, name)) !== undefined;

  /** The runners that a folder is set up for. A config or a test script says more than a dependency does. */
  const runnersIn = memoize((folder: string): RunnerName[] => {
    const manifest = parseSettings(graph.facts(inFolder(folder, 'package.json')));
    if (!manifest) return [];
    const script = String(asObject(manifest.scripts).test ?? '');
    const dependencies = { ...asObject(manifest.dependencies), ...asObject(manifest.devDependencies) };
    const hasConfig = (stem: string) => CONFIG_EXTENSIONS.some((extension) => has(folder, `${stem}.${extension}`));
    return [
      ...JS_RUNNERS.filter((runner) => runner.script.test(script)),
      ...JS_RUNNERS.filter((runner) => runner.configs.some(hasConfig) || runner.name in manifest),
      ...JS_RUNNERS.filter((runner) => runner.package in dependencies),
    ].map(({ name }) => name);
  });

  function jsRunner({ file, framework }: GraphNode): Runner {
    const folders = foldersAbove(file);
    for (const folder of folders) {
      // A Playwright test always imports Playwright.
      const name = runnersIn(folder).find((each) => (framework ? each === framework : each !== 'playwright'));
      if (name) return { name, folder };
    }
    const folder = folders.find((each) => has(each, 'package.json')) ?? '';
    return { name: JS_RUNNERS.find(({ name }) => name === framework)?.name ?? 'node', folder };
  }

  const rubyProject = memoize(
    (folder: string) => foldersAbove(`${folder}/`).find((each) => has(each, 'Gemfile')) ?? '',
  );

  function rubyRunner({ file }: GraphNode): Runner {
    const folder = rubyProject(folderOf(file));
    if (/(^|\/)spec\//.test(file) && !file.endsWith('_test.rb')) return { name: 'rspec', folder };
    return { name: has(folder, 'bin/rails') || has(folder, 'config/application.rb') ? 'rails' : 'minitest', folder };
  }

  return (test) => (test.language === 'ruby' ? rubyRunner(test) : jsRunner(test));
}
