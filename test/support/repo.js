// Real git repositories in temporary folders, driven through the built command.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { withCompiledCode } from './compiled-code.js';

export const PROJECT = fileURLToPath(new URL('../..', import.meta.url));
export const BIN = join(PROJECT, 'bin/kaskd.js');

const FOREIGN = /^(GIT_(?!SSL)|KASKD_|CC_BLAST|GITHUB_|HUSKY|FORCE_COLOR|NO_COLOR|NODE_EXTRA_CA_CERTS)/;

/** The environment of every child process: nothing of the developer's own git or kaskd settings. */
export const ENV = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !FOREIGN.test(name))),
  GIT_CONFIG_GLOBAL: '/dev/null',
  GIT_CONFIG_NOSYSTEM: '1',
  GIT_AUTHOR_NAME: 'Test',
  GIT_AUTHOR_EMAIL: 'test@example.com',
  GIT_COMMITTER_NAME: 'Test',
  GIT_COMMITTER_EMAIL: 'test@example.com',
  GIT_EDITOR: 'true',
};

export function hasProgram(name, versionFlag = '--version') {
  return spawnSync(name, [versionFlag]).status === 0;
}

/** A folder that is removed when the test ends. */
export function temporaryFolder() {
  const dir = realpathSync(mkdtempSync(join(tmpdir(), 'kaskd-test-')));
  onTestFinished(() => rmSync(dir, { recursive: true, force: true }));
  return dir;
}

const HOOK_OF = { commit: 'pre-commit', merge: 'pre-merge-commit', push: 'pre-push' };

/** The kaskd command that a program runs, itself or as a hook. */
function kaskdCommandOf(program, args) {
  if (args[0] === BIN) return args[1];
  return program === 'git' ? HOOK_OF[args[0]] : undefined;
}

/**
 * Commands that run in a folder. Each `options` takes `env` (added to ENV), `input` and a relative `cwd`. A test of the
 * cache's own files turns `sharesCode` off.
 */
export function at(dir, { sharesCode = true } = {}) {
  const run = (program, args, { env, cwd = '.', ...options } = {}) => {
    const settings = { cwd: join(dir, cwd), env: { ...ENV, ...env }, encoding: 'utf8', maxBuffer: 2 ** 28 };
    const start = () => spawnSync(program, args, { ...settings, ...options });
    const command = sharesCode && existsSync(join(dir, '.git/HEAD')) && kaskdCommandOf(program, args);
    const cache = env?.KASKD_CACHE_DIR ?? join(dir, '.git/kaskd/cache');
    const { status, stdout, stderr, error } = command ? withCompiledCode(command, cache, start) : start();
    if (error) throw error;
    return { status, stdout, stderr };
  };
  const repo = {
    dir,
    run,
    kaskd: (args, options) => run(process.execPath, [BIN, ...args], options),
    /** Runs kaskd with `--format json` and parses what it prints. */
    json(args, options) {
      const { stdout, stderr } = repo.kaskd([...args, '--format', 'json'], options);
      if (!stdout) throw new Error(`kaskd ${args.join(' ')} printed no JSON: ${stderr}`);
      return JSON.parse(stdout);
    },
    /** Runs git, which must succeed, and returns its trimmed output. */
    git(...args) {
      const { status, stdout, stderr } = run('git', args);
      if (status !== 0) throw new Error(`git ${args.join(' ')} failed: ${stdout}${stderr}`);
      return stdout.trim();
    },
    read: (file) => readFileSync(join(dir, file), 'utf8'),
    /** Writes `{ path: content }`. `null` deletes the file, and a plain object is written as JSON. */
    write(files) {
      for (const [file, content] of Object.entries(files)) {
        const path = join(dir, file);
        mkdirSync(dirname(path), { recursive: true });
        if (content === null) rmSync(path);
        else writeFileSync(path, content.constructor === Object ? JSON.stringify(content) : content);
      }
      return repo;
    },
    stage(files = {}) {
      repo.write(files).git('add', '-A');
      return repo;
    },
    /** Commits everything without running the hooks. */
    commit(files = {}, message = 'change') {
      repo
        .stage(files)
        .git('-c', 'maintenance.auto=false', 'commit', '-q', '--no-verify', '--allow-empty', '-m', message);
      return repo;
    },
    /** Makes git run the built command as its hooks, without `kaskd install`. */
    hook() {
      const hooks = join(repo.git('rev-parse', '--path-format=absolute', '--git-common-dir'), 'hooks');
      mkdirSync(hooks, { recursive: true });
      for (const name of ['pre-commit', 'pre-merge-commit', 'pre-push']) {
        const script = `#!/bin/sh\nexec '${process.execPath}' '${BIN}' ${name} "$@"\n`;
        writeFileSync(join(hooks, name), script, { mode: 0o755 });
      }
      return repo;
    },
    /** Adds an empty bare repository as a remote, and returns its path. */
    addRemote(name = 'origin') {
      const remote = temporaryFolder();
      repo.git('init', '-q', '--bare', '-b', 'main', remote);
      repo.git('remote', 'add', name, remote);
      return remote;
    },
  };
  return repo;
}

/** A repository on branch `main`; with `files`, they are its first commit. */
export function createRepo(files, initFlags = []) {
  const repo = at(temporaryFolder());
  repo.git('init', '-q', '-b', 'main', ...initFlags);
  return files ? repo.commit(files, 'start') : repo;
}

/** A repository whose first commit is a copy of a folder in `fixtures/`. */
export function fixtureRepo(name) {
  const repo = createRepo();
  cpSync(join(PROJECT, 'fixtures', name), repo.dir, { recursive: true });
  return repo.commit({}, 'start');
}
