import { expect, test } from 'vitest';
import { CORE, core, HUB, hub, jsHub, rubyHub } from './support/projects.js';
import { createRepo } from './support/repo.js';

function published(files) {
  const repo = createRepo(files);
  repo.addRemote();
  repo.git('push', '-q', '-u', 'origin', 'main');
  return repo.hook();
}
const push = (repo, args = [], env = {}) => repo.run('git', ['push', '-q', ...args], { env });

test('a push is judged by all its commits together, and can be overridden', () => {
  const repo = published(rubyHub(50))
    .commit({ [HUB]: hub(2) })
    .commit({ 'README.md': 'text' });
  expect(push(repo)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/50 services[^]*KASKD_OVERRIDE=1 git push/),
  });
  expect(push(repo, [], { KASKD_OVERRIDE: '1' }).status).toBe(0);
});

test("a new branch's first push counts only the branch's own changes", () => {
  const repo = published(rubyHub(50));
  repo.git('switch', '-q', '-c', 'topic');
  repo.commit({ 'app/services/user1.rb': 'class User1; end' });
  expect(push(repo, ['origin', 'topic'])).toMatchObject({
    status: 0,
    stderr: expect.not.stringContaining('CROSS_CUTTING'),
  });
  repo.git('switch', '-q', '-c', 'wide');
  expect(push(repo.commit({ [HUB]: hub(2) }), ['origin', 'wide']).stderr).toContain('49 services');
});

test('a push prints the affected tests, with a command for each runner', () => {
  const repo = published({
    ...rubyHub(1),
    ...jsHub(1),
    Gemfile: '',
    'package.json': { devDependencies: { vitest: '*' } },
    'spec/services/hub_spec.rb': 'describe "the hub" do; end',
    'spec/services/other_spec.rb': 'describe "something else" do; end',
    'src/my core.test.ts': "import { core } from './core';",
  });
  const { status, stderr } = push(repo.commit({ [HUB]: hub(2), [CORE]: core(2) }));
  expect(status).toBe(0);
  expect(stderr).toContain('bundle exec rspec spec/services/hub_spec.rb');
  expect(stderr).toContain("vitest run --coverage.enabled=false --passWithNoTests 'src/my core.test.ts'");
  expect(stderr).not.toContain('other_spec');
});

test('prePush.tests "off" keeps a quiet push silent', () => {
  const repo = published({ ...rubyHub(1), 'spec/hub_spec.rb': 'Hub', '.kaskdrc.json': { prePush: { tests: 'off' } } });
  expect(push(repo.commit({ [HUB]: hub(2) }))).toMatchObject({ status: 0, stderr: '' });
});
