// Real test runners, from where .ci/run installs them, and stand-ins that note how they were started.
import { chmodSync, existsSync, symlinkSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { at, createRepo, ENV, temporaryFolder } from './repo.js';

const CACHE = process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache');
const TOOLS = process.env.KASKD_CI_TOOLS ?? join(CACHE, 'kaskd-ci');
const MODULES = join(TOOLS, 'runners/node_modules');

export const BUN = join(MODULES, `@oven/bun-linux-${process.arch === 'arm64' ? 'aarch64' : 'x64'}/bin`);
export const NODE_22 = join(TOOLS, `node22/node_modules/node-linux-${process.arch}/bin`);
export const NEW_RUBY = join(TOOLS, 'ruby-new/bin');

/** The newest major versions of Jest and Vitest. They run on NODE_22. */
export const NEWEST = join(TOOLS, 'newest-runners/node_modules');

export const hasPackage = (name, modules = MODULES) => existsSync(join(modules, name));
export const onPath = (folder) => ({ PATH: folder + delimiter + ENV.PATH });

/** A repository in which the JS runners are installed. */
export function repoWithRunners(files, modules = MODULES) {
  const repo = createRepo({ '.gitignore': 'node_modules\ncoverage\n.nyc_output\ntest-results', ...files });
  symlinkSync(modules, join(repo.dir, 'node_modules'));
  return repo;
}

/** Programs on the PATH that note how they were started. */
export function recorders(...names) {
  const tools = at(temporaryFolder()).write({ log: '' });
  const script = `#!${process.execPath}
const entry = { words: [require('path').basename(process.argv[1]), ...process.argv.slice(2)], cwd: process.cwd(), git: Object.keys(process.env).filter((name) => /^GIT_(DIR|INDEX_FILE|PREFIX|WORK_TREE)/.test(name)) };
require('fs').appendFileSync(${JSON.stringify(join(tools.dir, 'log'))}, JSON.stringify(entry) + '\\n');`;
  for (const name of names) chmodSync(join(tools.write({ [name]: script }).dir, name), 0o755);
  return {
    env: onPath(tools.dir),
    calls: () =>
      tools
        .read('log')
        .split('\n')
        .filter(Boolean)
        .map((line) => JSON.parse(line)),
  };
}
