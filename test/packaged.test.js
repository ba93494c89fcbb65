// kaskd as a user gets it: installed outside the checkout by a real package manager, which needs its registry.
import { cpSync, existsSync, mkdtempSync, mkdirSync, readdirSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { commitHub, diagnosed, expectBlock, succeeds, writeScripts } from './support/hooks.js';
import { HUB, hub, rubyHub } from './support/projects.js';
import { at, createRepo, ENV, fixtureRepo, hasProgram, PROJECT, temporaryFolder } from './support/repo.js';

const SLOW = 600_000;
const source = at(realpathSync(mkdtempSync(join(tmpdir(), 'kaskd-source-'))));
let tarball;

const env = {
  NODE_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS,
  // `npm test` puts the checkout's programs on PATH, husky among them, and names the checkout as the project.
  PATH: ENV.PATH.replace(/[^:]*node_modules\/\.bin:/g, (entry) => (entry.startsWith(PROJECT) ? '' : entry)),
  npm_config_local_prefix: undefined,
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  YARN_ENABLE_TELEMETRY: '0',
  YARN_ENABLE_IMMUTABLE_INSTALLS: '0',
  YARN_ENABLE_HARDENED_MODE: '0',
};
const run = (repo, program, ...args) => succeeds(repo.run(program, args, { env }));
const project = (users) =>
  createRepo({
    ...rubyHub(users),
    'package.json': { name: 'app', private: true },
    '.gitignore': 'node_modules\n.pnp.*\n.yarn\n',
  });

function cloneOf(repo) {
  const clone = at(temporaryFolder());
  clone.git('clone', '-q', repo.dir, '.');
  return clone;
}

beforeAll(() => {
  // Packing builds dist/ again, which must not happen under the other tests.
  const skipped = ['.git', 'node_modules', 'dist', 'test', 'fixtures'];
  for (const name of readdirSync(PROJECT).filter((entry) => !skipped.includes(entry))) {
    cpSync(join(PROJECT, name), join(source.dir, name), { recursive: true });
  }
  source.git('init', '-q', '-b', 'main');
  source.commit();
  symlinkSync(join(PROJECT, 'node_modules'), join(source.dir, 'node_modules'));
  tarball = join(source.dir, run(source, 'npm', 'pack', '--silent').stdout.trim().split('\n').at(-1));
  env.YARN_NPM_REGISTRY_SERVER = run(source, 'npm', 'config', 'get', 'registry').stdout.trim();
  env.YARN_UNSAFE_HTTP_WHITELIST = new URL(env.YARN_NPM_REGISTRY_SERVER).hostname;
});

afterAll(() => rmSync(source.dir, { recursive: true, force: true }));

const LADDER = [
  [4, 'low', 0],
  [5, 'medium', 0],
  [19, 'medium', 0],
  [20, 'high', 0],
  [49, 'high', 0],
  [50, 'critical', 1],
];

test.each([
  ['npm pack', () => tarball],
  ['a git URL', () => `git+${pathToFileURL(source.dir)}`],
])(
  'from %s, the hooks fire on commit and push with the exact ladder',
  (_, spec) => {
    const repo = project(0);
    run(repo, 'npm', 'install', '--save-dev', spec());
    const kaskd = join(repo.dir, 'node_modules/.bin/kaskd');
    run(repo, kaskd, 'install');
    run(repo, kaskd, 'doctor');
    repo.addRemote();
    for (const [users, severity, status] of LADDER) {
      repo.commit(rubyHub(users)).git('push', '-q', '--no-verify', 'origin', 'main');
      const commit = commitHub(repo);
      repo.commit();
      const check = repo.run(kaskd, ['check', '--base', 'origin/main', '--head', 'HEAD', '--format', 'json']);
      expect(JSON.parse(check.stdout)).toMatchObject({ count: users, severity });
      const push = repo.run('git', ['push', '-q', 'origin', 'main']);
      expect([commit.status, push.status]).toEqual([status, status]);
      const headline = users < 20 ? undefined : `CROSS_CUTTING · ${severity} · ${users}`;
      for (const { stderr } of [commit, push]) expect(/CROSS_CUTTING\D*\d*/.exec(stderr)?.[0]).toBe(headline);
      expect(commit.stderr === '').toBe(users < 20);
    }

    rmSync(join(repo.dir, 'node_modules/kaskd'), { recursive: true });
    expect(succeeds(commitHub(repo)).stderr).toContain('kaskd is not installed here');
  },
  SLOW,
);

for (const [manager, add, exec, files] of [
  ['npm', ['install', '--save-dev'], ['exec', '--no', '--'], {}],
  ['pnpm', ['add', '--save-dev'], ['exec'], {}],
  ['yarn', ['add', '--dev'], [], { '.yarnrc.yml': 'nodeLinker: pnp\n' }],
]) {
  test.skipIf(!hasProgram(manager))(
    `with ${manager}, a teammate gets the hooks by installing`,
    () => {
      const repo = project(50).write(files);
      run(repo, manager, ...add, `kaskd@file:${tarball}`);
      run(repo, manager, ...exec, 'kaskd', 'install');
      const clone = cloneOf(repo.commit());
      expectBlock(repo);
      run(clone, manager, 'install');
      expect(clone.git('status', '--porcelain')).toBe('');
      expectBlock(clone);
    },
    SLOW,
  );
}

test('an install without development packages still succeeds', () => {
  const repo = project(0);
  run(repo, 'npm', 'install', '--save-dev', tarball);
  run(repo, join(repo.dir, 'node_modules/.bin/kaskd'), 'install');
  run(repo, 'npm', 'ci', '--omit=dev');
  expect(existsSync(join(repo.dir, 'node_modules/kaskd'))).toBe(false);
});

test('a husky 8 project stays on husky 8, and kaskd runs once', () => {
  const repo = project(50).write({
    'package.json': { scripts: { prepare: 'husky install' }, devDependencies: { husky: '^8.0.3' } },
  });
  writeScripts(repo, { '.husky/pre-commit': '#!/usr/bin/env sh\n. "$(dirname -- "$0")/_/husky.sh"\n\necho mine\n' });
  run(repo, 'npm', 'install');
  expect(repo.json(['install'])).toMatchObject({ manager: 'husky8', folder: '.husky' });
  expectBlock(repo.commit());
  const { stderr } = succeeds(commitHub(repo, { env: { KASKD_OVERRIDE: '1' } }));
  expect(stderr.match(/CROSS_CUTTING|mine|DEPRECATED/g)).toEqual(['CROSS_CUTTING', 'mine']);
});

const blocksOf = (page) =>
  Array.from(
    at(PROJECT)
      .read(page)
      .matchAll(/```\w+\n([^]*?)```/g),
    ([, text]) => text,
  );

/** A page's first block that has some words, with a local repository in place of the placeholders. */
function blockOf(page, words, { dir, git }) {
  const block = blocksOf(page).find((text) => text.includes(words));
  return block
    .replaceAll('https://GIT_HOST/kaskd.git', pathToFileURL(dir))
    .replaceAll('COMMIT', git('rev-parse', 'HEAD'));
}

/** The packed files as a repository, which needs no build. The test "from a git URL" above covers the build. */
function builtRepository(scripts = {}) {
  const repo = createRepo();
  run(repo, 'tar', '-xzf', tarball, '--strip-components=1');
  const { devDependencies: _, ...manifest } = JSON.parse(repo.read('package.json'));
  return repo.commit({ 'package.json': { ...manifest, scripts } });
}

/** A shell for someone whose home folder is empty. Only npm's downloads are shared, to save time. */
function newcomer(repo) {
  const cache = temporaryFolder();
  const downloads = join(run(source, 'npm', 'config', 'get', 'cache').stdout.trim(), '_cacache');
  mkdirSync(downloads, { recursive: true });
  symlinkSync(downloads, join(cache, '_cacache'));
  const inherited = Object.keys(ENV).filter((name) =>
    /^(XDG_|PNPM_|PRE_COMMIT|npm_config_(user|global)config)/.test(name),
  );
  const own = {
    ...env,
    ...Object.fromEntries(inherited.map((name) => [name, undefined])),
    HOME: temporaryFolder(),
    npm_config_cache: cache,
    npm_config_registry: env.YARN_NPM_REGISTRY_SERVER,
  };
  return (script) => repo.run('sh', ['-ec', script], { env: own });
}

const adviceIn = ({ stdout, stderr }, label) => new RegExp(`${label} +(.*)`).exec(stdout + stderr)[1];

test.skipIf(!hasProgram('ruby'))(
  'by the README, a Rails app with no package.json pins kaskd, and bin/setup gives a teammate the hooks',
  () => {
    const kaskd = builtRepository();
    const repo = writeScripts(fixtureRepo('rails-app'), { 'bin/setup': '#!/usr/bin/env ruby\n' }).commit();
    const author = newcomer(repo);
    const screen = succeeds(author(blockOf('README.md', 'npx --yes', kaskd)));
    const line = blockOf('README.md', 'exception: true', kaskd);
    expect(screen.stdout).toContain(`Add to bin/setup: ${line}`);
    repo.write({ 'bin/setup': repo.read('bin/setup') + line });
    succeeds(author(`${adviceIn(screen, 'To commit')} bin/setup && git commit -qm "Add kaskd"`));
    expect(repo.git('show', '--format=', '--name-only').split('\n')).toEqual([
      '.kaskdrc.json',
      'bin/kaskd',
      'bin/setup',
    ]);
    expect(repo.git('status', '--porcelain', '--ignored')).toBe('');
    expect(repo.read('bin/kaskd')).toContain(kaskd.git('rev-parse', 'HEAD'));

    const clone = cloneOf(repo);
    const teammate = newcomer(clone);
    succeeds(teammate('bin/setup'));
    expect(clone.git('status', '--porcelain', '--ignored')).toBe('');
    const file = 'packs/pricing/app/services/pricing/rounding_service.rb';
    clone.write({ [file]: clone.read(file).replace('half: :even', 'half: :up') });
    const commit = teammate('git commit -qam "Round halves up"');
    expect(commit).toMatchObject({ status: 1, stderr: expect.stringContaining('critical · 57 services') });
    expect(adviceIn(commit, 'See all')).toBe('bin/kaskd check --verbose');
    expect(teammate(adviceIn(commit, 'See all')).stdout).toContain('57 services');
  },
  SLOW,
);

const pnpmMajor = () => parseInt(at(tmpdir()).run('pnpm', ['--version']).stdout);

test.skipIf(!hasProgram('pnpm') || pnpmMajor() < 10)(
  "by the README, a pnpm workspace pins kaskd, and a teammate's push that breaks a caller is blocked",
  () => {
    const repo = createRepo({
      'package.json': { name: 'shop', private: true },
      'pnpm-workspace.yaml': 'packages:\n  - packages/*\n',
      '.gitignore': 'node_modules\n*.tgz\n',
      'packages/tax/package.json': { name: 'tax', type: 'module', exports: './index.js' },
      'packages/tax/index.js': 'export const rate = () => 1;\n',
      'packages/cart/package.json': { name: 'cart', type: 'module', dependencies: { tax: 'workspace:*' } },
      'packages/cart/index.js': "import { rate } from 'tax';\nexport const total = () => rate();\n",
    });
    const author = newcomer(repo);
    // pnpm refuses a package with a prepare script, unless it is allowed to build.
    const kaskd = builtRepository({ prepare: 'node --version' });
    const screen = succeeds(author(blockOf('README.md', 'pnpm add', kaskd)));
    succeeds(author(`${adviceIn(screen, 'To commit')} && git commit -qm "Add kaskd"`));
    expect(repo.git('status', '--porcelain')).toBe('');

    const clone = cloneOf(repo);
    const teammate = newcomer(clone);
    succeeds(teammate('pnpm install --frozen-lockfile'));
    expect(clone.git('status', '--porcelain')).toBe('');
    clone.write({ 'packages/tax/index.js': 'export const percent = () => 1;\n' });
    expect(succeeds(teammate('git commit -qam Rename')).stderr).toContain('packages/cart/index.js:1');
    const push = teammate('git push -q origin HEAD:topic');
    expect(push).toMatchObject({ status: 1, stderr: expect.stringContaining('packages/cart/index.js:1') });
    const advice = adviceIn(teammate('cd packages/cart && pnpm exec kaskd install'), 'your history:');
    expect(advice).toBe('pnpm exec kaskd calibrate');
    succeeds(teammate(`cd packages/cart && ${advice}`));
  },
  SLOW,
);

test.skipIf(!hasProgram('pre-commit'))(
  'the pinned entry for the pre-commit framework builds kaskd from its source, and judges a commit',
  () => {
    const config = blockOf('docs/hooks.md', 'rev: COMMIT', source);
    const clone = cloneOf(createRepo({ ...rubyHub(50), '.pre-commit-config.yaml': config }));
    const teammate = newcomer(clone);
    succeeds(teammate('pre-commit install'));
    expect(diagnosed(clone, 'fail')).toEqual([]);
    expect(clone.json(['install']).changes).toEqual([]);
    clone.stage({ [HUB]: hub(2) });
    const commit = teammate('git commit -qm "Change the hub"');
    expect(commit.stderr.match(/critical · 50 services/g), commit.stderr).toHaveLength(1);
    expect(commit.status).toBe(1);
    expect(teammate(adviceIn(commit, 'See all')).stdout).toContain('50 services');
  },
  SLOW,
);
