// The user's variables and settings change none of kaskd's answers.
import { expect, test } from 'vitest';
import { CORE, core, HUB, hub, jsHub, rubyHub } from '../support/projects.js';
import { createRepo, temporaryFolder } from '../support/repo.js';

const SETTINGS = {
  'i18n.logOutputEncoding': 'UTF-16',
  'color.ui': 'always',
  'core.abbrev': '5',
  'diff.renames': 'copies',
  'diff.relative': 'true',
  'diff.orderFile': '/missing',
  'status.branch': 'true',
  'status.showUntrackedFiles': 'no',
  'log.showSignature': 'true',
  'submodule.lib.ignore': 'all',
};

const ENVIRONMENTS = {
  'literal paths and traces': { GIT_LITERAL_PATHSPECS: '1', GIT_TRACE: '/dev/stdout', GIT_TRACE2: '/dev/stdout' },
  'globs that ignore case': { GIT_GLOB_PATHSPECS: '1', GIT_ICASE_PATHSPECS: '1', GIT_EXTERNAL_DIFF: 'false' },
  'settings, an editor and a pager': Object.fromEntries([
    ...['GIT_EDITOR', 'GIT_PAGER', 'GIT_SSH_COMMAND', 'GIT_ASKPASS', 'EDITOR'].map((name) => [name, 'false']),
    ['GIT_CONFIG_PARAMETERS', "'core.pager'='false'"],
    ['GIT_CONFIG_COUNT', String(Object.keys(SETTINGS).length)],
    ...Object.entries(SETTINGS).flatMap(([key, value], at) => [
      [`GIT_CONFIG_KEY_${at}`, key],
      [`GIT_CONFIG_VALUE_${at}`, value],
    ]),
  ]),
};

test('every command that asks git answers as it does in a clean environment', () => {
  const inWeb = (files) => Object.fromEntries(Object.entries(files).map(([file, text]) => [`web/${file}`, text]));
  const map = { path_rules: [{ prefix: 'src/', service: 'web', weight: 1 }], thresholds: { prod: 8 } };
  const repo = createRepo({
    ...inWeb({ ...jsHub(3), 'ci/service-map.json': map }),
    '.gitmodules': '[submodule "lib"]\npath = web/lib\nurl = ./lib\n',
  });
  repo.git('update-ref', 'refs/remotes/origin/main', 'HEAD');
  repo.stage(inWeb({ [CORE]: core(2) }));
  repo.git('update-index', '--add', '--cacheinfo', `160000,${repo.git('rev-parse', 'HEAD')},web/lib`);
  repo.git('commit', '-qm', 'change');
  repo.write(inWeb({ 'src/new.ts': "import './core';" }));
  const input = `main ${repo.git('rev-parse', 'HEAD')} refs/heads/main ${repo.git('rev-parse', 'HEAD~')}\n`;
  const answers = (env) => {
    const options = { input, env: { ...env, KASKD_CACHE_DIR: temporaryFolder() } };
    const commands = ['check', 'pre-push', 'calibrate', 'gate --base HEAD~ --env prod'];
    return commands.map((command) => repo.json([...command.split(' '), '--root', 'web'], options));
  };
  const clean = answers({});
  expect(clean[1].refs[0].check).toMatchObject({ count: 3, unanalyzed: [{ file: 'lib' }] });
  for (const [name, env] of Object.entries(ENVIRONMENTS)) expect(answers(env), name).toEqual(clean);
});

test('a replaced object is judged as it is stored', () => {
  const repo = createRepo(rubyHub(3)).commit({ [HUB]: hub(2) });
  repo.git('replace', 'HEAD', repo.git('commit-tree', '-p', 'HEAD~', '-m', 'nothing', 'HEAD~^{tree}'));
  expect(repo.json(['check', '--base', 'HEAD~']).count).toBe(3);
});

test("git's advice can be pasted", () => {
  const { stderr } = createRepo({}).kaskd(['check'], { env: { GIT_TEST_ASSUME_DIFFERENT_OWNER: '1' } });
  expect(stderr).toMatch(/^ +git config --global --add safe.directory/m);
});
