import { expect, test } from 'vitest';
import { CORE, core, HUB, hub, jsHub, rubyHub } from './support/projects.js';
import { at, createRepo, temporaryFolder } from './support/repo.js';

const project = { ...rubyHub(2), ...jsHub(3), 'spec/services/hub_spec.rb': 'Hub', 'src/core.test.ts': '' };
const changedIn = ({ changed }) => changed.map(({ file, status }) => `${status} ${file}`);

test('with no selection, staged, unstaged and untracked work all count', () => {
  const repo = createRepo(project)
    .stage({ [HUB]: hub(2) })
    .write({ [CORE]: core(2), 'src/new.ts': 'export {};' });
  expect(changedIn(repo.json(['check']))).toEqual([`modified ${HUB}`, `modified ${CORE}`, 'added src/new.ts']);
  expect(changedIn(repo.json(['check', '--staged']))).toEqual([`modified ${HUB}`]);
  expect(repo.kaskd(['tests']).stdout).toBe('spec/services/hub_spec.rb\nsrc/core.test.ts\n');
});

test('--base compares from the merge base', () => {
  const repo = createRepo(project);
  repo.git('branch', 'topic');
  repo.commit({ [CORE]: core(2) }).git('switch', '-q', 'topic');
  repo.commit({ [HUB]: hub(2) });
  expect(changedIn(repo.json(['check', '--base', 'main']))).toEqual([`modified ${HUB}`]);
  expect(changedIn(repo.json(['check', '--base', 'topic', '--head', 'main']))).toEqual([`modified ${CORE}`]);
});

test('files, class names and stdin name targets, from any folder', () => {
  const repo = createRepo({ ...project, 'src/café.ts': '' });
  expect(repo.json(['check', 'Hub', CORE]).count).toBe(5);
  expect(repo.json(['check', 'core.ts'], { cwd: 'src' }).count).toBe(3);
  expect(repo.json(['check', '-'], { input: `Hub\r\n${CORE}\n"src/caf\\303\\251.ts"\n` }).count).toBe(5);
  expect(repo.json(['check', '-'], { input: '' }).changed).toEqual([]);
});

test('named targets work outside a repository, and nothing else does', () => {
  const folder = at(temporaryFolder()).write(project);
  expect(folder.json(['check', CORE]).count).toBe(3);
  expect(folder.kaskd(['check'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('not in a git repository'),
  });
});

test.each([
  [['check', 'Hbu'], /Did you mean:\n {2}Hub/],
  [['check', '--base', 'nope'], /Unknown ref "nope"/],
  [['check', '--staged', 'Hub'], /Choose one/],
  [['check', '--head', 'main'], /--head needs --base/],
  [['check', '--stagd'], /Did you mean "--staged"/],
  [['check', '--base'], /needs a value/],
  [['check', '--format', 'xml'], /--format must be one of/],
  [['check', '--root', 'nowhere'], /nowhere does not exist/],
  [['chekc'], /Did you mean "check"/],
])('%j is refused with its cause', (args, message) => {
  expect(createRepo(project).kaskd(args)).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});

test('--base says that it leaves out uncommitted edits, and --uncommitted takes them in', () => {
  const repo = createRepo({ ...rubyHub(3), 'old.rb': 'OLD = 1', 'back.rb': 'A = 1' });
  repo.commit({ 'old.rb': null, 'moved.rb': 'OLD = 1', 'back.rb': 'A = 2', 'brief.rb': '' });
  expect(repo.kaskd(['check', '--base', 'HEAD~']).stderr).toBe('');
  repo.write({ [HUB]: hub(2), 'moved.rb': 'OLD = 2', 'back.rb': 'A = 1', 'brief.rb': null, 'new.rb': 'NEW = 1' });
  for (const command of ['check', 'tests'])
    expect(repo.kaskd([command, '--base', 'HEAD~']).stderr).toContain('uncommitted edits to 5 files');
  expect(repo.json(['check', '--base', 'HEAD~']).count).toBe(0);
  const { count, changed } = repo.json(['check', '--base', 'HEAD~', '--uncommitted']);
  expect([count, ...changed.map(({ file, status }) => `${status} ${file}`)]).toEqual([
    3,
    `modified ${HUB}`,
    'renamed moved.rb',
    'added new.rb',
  ]);
});

test('a branch that only the remote has is suggested', () => {
  const repo = createRepo({ 'a.js': '' });
  repo.git('update-ref', 'refs/remotes/origin/trunk', 'HEAD');
  expect(repo.kaskd(['check', '--base', 'trunk']).stderr).toContain('Did you mean "origin/trunk"?');
});

test('a report saved in the work tree is not among the edits that a range leaves out', () => {
  const repo = createRepo({ 'a.js': '' });
  const notices = () => repo.kaskd(['check', '--base', 'main', '--output', 'report.txt']).stderr;
  expect(notices()).not.toContain('Left out');
  repo.write({ 'report.txt': null, 'a.js': '1' });
  expect(notices()).toContain('Left out: uncommitted edits to 1 file');
});
