// The engine's own functions, for a benchmark that asks too many questions to start a process for each.
import { copyFileSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build } from 'esbuild';
import { define, root, shared } from '../../scripts/bundle-options.js';
import { git, scratchFolder } from './command.js';

const contents = [
  'cli/hook',
  'engine/broken',
  'engine/hazards',
  'engine/project',
  'engine/selection',
  'engine/verdict',
  'engine/tests',
  'engine/targets',
  'impact/verdict',
  'languages/comparison',
  'report/style',
]
  .map((module) => `export * from './src/${module}.ts';`)
  .join('\n');

const folder = scratchFolder();
const outfile = join(folder, 'engine.cjs');
process.env.KASKD_CACHE_DIR = join(folder, 'cache');
copyFileSync(join(root, 'dist/prism.wasm'), join(folder, 'prism.wasm'));
symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'));
const options = { ...shared, format: 'cjs', define: { ...define, KASKD_DIST: '__dirname' }, outdir: undefined };
await build({ ...options, stdin: { contents, resolveDir: root }, outfile });
await build({ ...options, entryPoints: ['src/cache/worker.ts'], outfile: join(folder, 'worker.cjs') });

export const engine = createRequire(import.meta.url)(outfile);

/** Gives `work` each of the last commits that touch source, oldest first. `extent` is `code` or `with tests`. */
export async function eachCommit(checkout, { limit, from = 'HEAD' }, extent, work) {
  const { classify } = engine.openProject({ root: checkout });
  const log = git(
    checkout,
    'log',
    '--no-merges',
    '--no-renames',
    '--name-only',
    '--format=%x00%H %P',
    `-${limit * 8}`,
    from,
  );
  const commits = log
    .split('\0')
    .map((entry) => entry.trim().split(/\n+/))
    .filter(([ids, ...files]) => ids.includes(' ') && files.some((file) => /source|service/.test(classify(file).role)))
    .slice(0, limit);
  for (const [head, base] of commits.toReversed().map(([ids]) => ids.split(' '))) {
    const project = engine.openProject({ root: checkout });
    await engine.analyse(project, { kind: 'range', base, head }, extent, (analysis) => work(analysis, head));
  }
  return commits.length;
}
