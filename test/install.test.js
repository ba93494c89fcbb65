import { existsSync, readdirSync, readlinkSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { commitHub, diagnosed, expectBlock, succeeds, writeScripts } from './support/hooks.js';
import { rubyHub } from './support/projects.js';
import { at, createRepo, hasProgram, temporaryFolder } from './support/repo.js';

const OVERRIDE = { env: { KASKD_OVERRIDE: '1' } };
const project = (files) => createRepo({ ...rubyHub(50), ...files });
const installed = (repo, ...flags) => (succeeds(repo.kaskd(['install', ...flags])), repo);
const hooksPath = (repo) => repo.run('git', ['config', 'core.hooksPath']).stdout.trim();

function cloneOf(repo, ...flags) {
  const clone = at(temporaryFolder());
  clone.git('clone', '-q', ...flags, repo.dir, '.');
  return clone;
}

test('a repository without package.json gets plain hooks, and uninstall leaves no trace', () => {
  const repo = project();
  const state = () => [repo.read('.git/config'), readdirSync(join(repo.dir, '.git/hooks'))];
  const before = state();
  expect(repo.json(['install'])).toMatchObject({ manager: 'git', folder: '.git/hooks' });
  expect(repo.git('status', '--porcelain')).toBe('');
  expect(repo.json(['install']).changes).toEqual([]);
  expectBlock(repo);
  succeeds(repo.kaskd(['doctor']));
  succeeds(repo.kaskd(['uninstall']));
  expect(state()).toEqual(before);
  succeeds(commitHub(repo));
});

test.each([
  ['no scripts', '{\n  "name": "café",\n  "files": ["a", "b"]\n}\n'],
  ['tabs, CRLF and a BOM', '\uFEFF{\r\n\t"scripts": {\r\n\t\t"test": "x"\r\n\t}\r\n}'],
  ['a prepare script', '{"scripts":{"prepare":"tsc"}}'],
  ['a prepare script that changes folder', '{"scripts":{"prepare":"cd docs && make"}}'],
  ['nothing in it', '{}\n'],
])('a package.json with %s gets husky, and uninstall restores every byte', (_, manifest) => {
  const repo = installed(project({ 'package.json': manifest }));
  expect(hooksPath(repo)).toBe('.husky/_');
  expect(JSON.parse(repo.read('package.json').trim()).scripts.prepare).toContain('kaskd install --prepare');
  expect(repo.json(['install']).changes).toEqual([]);
  succeeds(repo.kaskd(['uninstall']));
  expect(repo.read('package.json')).toBe(manifest);
  expect(repo.git('status', '--porcelain', '--ignored')).toBe('');
  expect(hooksPath(repo)).toBe('');
});

test.each([
  ['exit', '#!/bin/sh\necho mine >&2\nexit 0\n'],
  ['exec', '#!/usr/bin/env bash\nset -eu\nexec echo mine'],
  ['no shebang', 'echo mine # café\n'],
  ['a strict shebang', '#!/bin/sh -eu\necho mine\n'],
  ['another language', '#!/usr/bin/env node\nconsole.log("mine");\n'],
  [
    'a use for its name',
    '#!/usr/bin/env node\nif (require("path").basename(__filename) === "pre-commit") console.log("mine");',
  ],
])('a hook with %s still runs, and comes back unchanged', (_, script) => {
  const repo = installed(installed(writeScripts(project(), { '.git/hooks/pre-commit': script })));
  expectBlock(repo);
  expect(succeeds(commitHub(repo, OVERRIDE)).stderr.match(/^mine$/gm)).toHaveLength(1);
  succeeds(repo.kaskd(['uninstall']));
  expect(repo.read('.git/hooks/pre-commit')).toBe(script);
  expect(succeeds(commitHub(repo)).stderr).toBe('mine\n');
});

test('a kept hook can still refuse, a linked one is not written through, and a disabled one stays off', () => {
  const repo = writeScripts(project(), { 'bin/lint': '#!/bin/sh\necho "$(basename "$0") says no"\nexit 1\n' }).commit();
  repo.write({ '.git/hooks/pre-push': '#!/bin/sh\nexit 1\n' });
  symlinkSync('../../bin/lint', join(repo.dir, '.git/hooks/pre-commit'));
  installed(repo).addRemote();
  expect(repo.git('status', '--porcelain')).toBe('');
  expect(commitHub(repo, OVERRIDE)).toMatchObject({ status: 1, stderr: expect.stringContaining('pre-commit says no') });
  succeeds(repo.run('git', ['push', 'origin', 'main'], OVERRIDE));
  succeeds(repo.kaskd(['uninstall']));
  expect(readlinkSync(join(repo.dir, '.git/hooks/pre-commit'))).toBe('../../bin/lint');
});

test('uninstall keeps commands that were added to a hook which kaskd created', () => {
  const repo = installed(project({ 'package.json': {} }));
  repo.write({ '.husky/pre-commit': `${repo.read('.husky/pre-commit')}echo mine\n` });
  succeeds(repo.kaskd(['uninstall']));
  expect(succeeds(commitHub(repo)).stderr).toBe('mine\n');
});

test.each([
  ['a shell hook', '#!/bin/sh\necho "$1" > .git/seen\ncat >> .git/seen\n'],
  ['a strict bash hook', '#!/usr/bin/env bash\nset -euo pipefail\necho "$1" > .git/seen\ncat >> .git/seen\n'],
  [
    'another language',
    '#!/usr/bin/env node\nconst fs = require("fs");\nfs.writeFileSync(".git/seen", `${process.argv[2]}\\n${fs.readFileSync(0)}`);',
  ],
])('%s gets the same arguments and ref lines on push', (_, script) => {
  const repo = installed(writeScripts(createRepo(rubyHub(1)), { '.git/hooks/pre-push': script }));
  repo.addRemote();
  const refs = ['refs/heads/main', 'refs/tags/$HOME`id`'];
  repo.git('update-ref', refs[1], 'HEAD');
  repo.git('push', 'origin', ...refs);
  const lines = refs.map((ref) => `${ref} ${repo.git('rev-parse', 'HEAD')} ${ref} ${'0'.repeat(40)}\n`);
  expect(repo.read('.git/seen')).toBe(`origin\n${lines.join('')}`);
  repo.git('push', 'origin', 'main');
  expect(repo.read('.git/seen')).toBe('origin\n');
});

test.skipIf(!hasProgram('git-lfs'))('git-lfs keeps its hooks and still uploads', () => {
  const repo = project({ 'package.json': {} });
  repo.git('lfs', 'install', '--local');
  repo.git('lfs', 'track', '*.bin');
  expect(repo.json(['install'])).toMatchObject({ manager: 'git' });
  const remote = repo.addRemote();
  repo.commit({ 'large.bin': 'content' }).git('push', 'origin', 'main');
  const [id] = repo.git('lfs', 'ls-files', '--long').split(' ');
  expect(existsSync(join(remote, 'lfs/objects', id.slice(0, 2), id.slice(2, 4), id))).toBe(true);
  expectBlock(repo);
});

test('a husky 9 project keeps its prepare script, its folder and its commands', () => {
  const repo = project({ 'package.json': { scripts: { prepare: 'husky config/hooks' } } });
  installed(repo.commit({ 'config/hooks/pre-commit': 'echo mine\n' }));
  expect(repo.git('diff', 'package.json')).toBe('');
  expect(succeeds(commitHub(repo, OVERRIDE)).stderr).toMatch(/critical[^]*mine/);
  succeeds(repo.kaskd(['uninstall']));
  expect(succeeds(commitHub(repo)).stderr).toBe('mine\n');
});

test('a custom core.hooksPath is kept', () => {
  const repo = project({ 'package.json': {} });
  repo.git('config', 'core.hooksPath', 'my hooks');
  expect(hooksPath(installed(repo))).toBe('my hooks');
  expectBlock(repo);
});

test('hooks that all repositories share are not changed', () => {
  const home = at(temporaryFolder());
  home.write({ config: `[core]\nhooksPath = ${home.dir}/hooks\n` });
  const result = project({ 'package.json': {} }).kaskd(['install'], {
    env: { GIT_CONFIG_GLOBAL: `${home.dir}/config` },
  });
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining('git config core.hooksPath') });
  expect(readdirSync(home.dir)).toEqual(['config']);
});

test('projects in subfolders each get their own line', () => {
  const folders = ["café's api/", 'web/'];
  const files = folders.flatMap((folder) => Object.entries(rubyHub(50)).map(([file, text]) => [folder + file, text]));
  const repo = createRepo({ ...Object.fromEntries(files), 'web/package.json': {} });
  expect(repo.json(['install'], { cwd: 'web/app' })).toMatchObject({ root: 'web', folder: 'web/.husky' });
  installed(repo, '--root', folders[0]);
  for (const folder of folders) {
    expectBlock(repo, { folder });
    repo.commit();
  }
  succeeds(repo.kaskd(['uninstall', '--root', 'web']));
  succeeds(commitHub(repo, { folder: 'web/' }));
  expectBlock(repo, { folder: folders[0] });
});

test.each([
  ['plain hooks', {}, []],
  ['husky', { 'package.json': {} }, ['hooks-folder']],
])('a linked work tree works with %s', (_, files, failing) => {
  const linked = at(temporaryFolder());
  installed(project(files)).commit().git('worktree', 'add', '-q', linked.dir);
  expect(diagnosed(linked, 'fail')).toEqual(failing);
  if (failing.length > 0) installed(linked, '--prepare');
  expectBlock(linked);
});

test("a teammate's clone gets working hooks and stays clean, also with core.autocrlf", () => {
  const clone = cloneOf(
    installed(project({ 'package.json': '{\n  "private": true\n}\n' })).commit(),
    '-c',
    'core.autocrlf=true',
  );
  expect(clone.kaskd(['install', '--prepare'])).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(clone.git('status', '--porcelain')).toBe('');
  expectBlock(clone);
});

test("the prepare script does not switch off a teammate's own hooks", () => {
  const clone = cloneOf(installed(project({ 'package.json': {} })).commit());
  installed(writeScripts(clone, { '.git/hooks/commit-msg': '#!/bin/sh\necho mine\n' }), '--prepare');
  expect(succeeds(commitHub(clone, OVERRIDE)).stderr).toMatch(/critical[^]*mine/);
});

test('without Node on PATH the commit goes through, and the fix that is shown works', () => {
  const repo = installed(project());
  const bare = temporaryFolder();
  symlinkSync(repo.run('sh', ['-c', 'command -v git']).stdout.trim(), join(bare, 'git'));
  const env = { GIT_CONFIG_GLOBAL: join(bare, 'config') };
  const { stderr } = succeeds(commitHub(repo, { env: { ...env, PATH: bare } }));
  expect(stderr).toContain('Node is not on');
  succeeds(repo.run('sh', ['-c', /terminal: (.*)/.exec(stderr)[1]], { env }));
  expectBlock(repo, { env: { ...env, PATH: bare } });
});

test('doctor names each fault, and install repairs it', () => {
  const repo = project({ 'package.json': {} });
  expect(repo.kaskd(['doctor'])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/Run: node .*kaskd\.js'? install/),
  });
  installed(repo);
  const faults = [
    ['runner', () => rmSync(join(repo.dir, '.husky/kaskd.sh'))],
    ['pre-push', () => repo.write({ '.husky/pre-push': 'true\n' })],
    ['kaskd', () => repo.git('config', 'kaskd.bin', 'gone.js')],
    ['hooks-folder', () => repo.git('config', '--unset', 'core.hooksPath')],
  ];
  for (const [name, cause] of faults) {
    cause();
    expect(diagnosed(repo, 'fail')).toContain(name);
    expect(diagnosed(installed(repo), 'fail')).toEqual([]);
  }
  repo.write({
    '.husky/pre-commit': `exit 0\n${repo.read('.husky/pre-commit')}`,
    '.husky/pre-push': repo.read('.husky/pre-push').replaceAll('\n', '\r\n'),
  });
  repo.git('config', 'kaskd.node', '/gone/node');
  expect(diagnosed(repo, 'fail', { env: { HUSKY: '0' } })).toEqual(['pre-commit', 'environment']);
  expect(diagnosed(repo, 'warn')).toEqual(expect.arrayContaining(['pre-push', 'node']));
});

test.each([
  [{ 'package.json': '{' }, /package\.json is not a valid/],
  [{ '.git/hooks/kaskd.sh': 'echo mine' }, /not written by kaskd/],
  [{ '.git/hooks/kaskd.sh': '# kaskd hook runner, format 2' }, /newer kaskd/],
])('%j is refused before anything is written', (files, message) => {
  const repo = createRepo(files);
  expect(repo.kaskd(['install'])).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  expect(existsSync(join(repo.dir, '.git/hooks/pre-commit'))).toBe(false);
});

test('outside a repository install explains itself, and the prepare script stays quiet', () => {
  const folder = at(temporaryFolder());
  expect(folder.kaskd(['install'])).toMatchObject({ status: 2, stderr: expect.stringContaining('git init') });
  expect(folder.kaskd(['install', '--prepare'])).toEqual({ status: 0, stdout: '', stderr: '' });
});

test('a format 1 line, as it stands in committed hooks, works with this runner', () => {
  const line =
    'if [ -f "${0%/*}/kaskd.sh" ]; then . "${0%/*}/kaskd.sh"; kaskd_hook pre-commit . . "$@"; ' +
    'else echo "kaskd: ${0%/*}/kaskd.sh is missing. Run: kaskd install" >&2; fi # kaskd:1';
  const repo = writeScripts(installed(project()), { '.git/hooks/pre-commit': `#!/bin/sh\n${line}\r\n` });
  expectBlock(repo);
  succeeds(repo.kaskd(['uninstall']));
  expect(repo.read('.git/hooks/pre-commit')).toBe('#!/bin/sh\n');
});

test('a husky 8 project whose packages are not installed gets working hooks', () => {
  const manifest = { scripts: { prepare: 'husky install' }, devDependencies: { husky: '7.0.4' } };
  const repo = installed(project({ 'package.json': manifest }));
  expect(hooksPath(repo)).toBe('.husky');
  expectBlock(repo);
});

test('under husky 8, HUSKY=0 switches off only the hooks that load husky.sh', () => {
  const repo = project({
    'package.json': { scripts: { prepare: 'husky install' }, devDependencies: { husky: '8.0.3' } },
  });
  writeScripts(repo, {
    '.husky/pre-commit': '#!/bin/sh\n',
    '.husky/pre-push': '#!/bin/sh\n',
    '.husky/pre-merge-commit': '#!/bin/sh\n',
  });
  installed(repo).write({ '.husky/_/husky.sh': '[ "$HUSKY" != 0 ] || exit 0\n' });
  const env = { HUSKY: '0' };
  expect(diagnosed(repo, 'fail', { env })).toEqual([]);
  expectBlock(repo, { env });
  repo.write({
    '.husky/pre-commit': repo.read('.husky/pre-commit').replace('\n', '\n. "$(dirname -- "$0")/_/husky.sh"\n'),
  });
  expect(diagnosed(repo, 'fail', { env })).toEqual(['environment']);
});

test('doctor does not take a scoped package for a local import where an alias matches it', () => {
  const repo = project({
    'package.json': { dependencies: { '@sentry/node': '9' } },
    'tsconfig.json': { compilerOptions: { paths: { '@*': ['./src/*'] } } },
    'src/a.ts': "import '@sentry/node';\nimport '@utils/gone';",
  });
  expect(repo.kaskd(['doctor']).stdout).toContain('1 local import unresolved: @utils/ (1)');
});
