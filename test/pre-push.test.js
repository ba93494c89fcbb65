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

test('a push with more likely tests than it shows gives the command for all of those', () => {
  const specs = Array.from({ length: 11 }, (_, n) => [`spec/a${n}_spec.rb`, 'describe(Tax) {}']);
  const repo = createRepo({
    'app/services/tax.rb': 'class Tax; end',
    'spec/spec_helper.rb': 'Tax.new',
    'spec/plain_spec.rb': 'describe(1) {}',
    ...Object.fromEntries(specs),
  });
  repo.addRemote();
  repo.git('push', '-q', 'origin', 'main');
  repo.hook().commit({ 'app/services/tax.rb': 'class Tax; def rate = 1; end' });
  const { stderr } = repo.run('git', ['push', '-q', 'origin', 'main']);
  const words = /Run likely +node .*kaskd\.js (.*)/.exec(stderr)[1].split(' ');
  expect(repo.json(words.filter((word) => word !== '--run')).tests).toHaveLength(11);
});

test("where the runner's command would be long, a push gives kaskd's own", () => {
  const specs = [1, 2, 3].map((n) => [`spec/services/billing/invoices/hub_number_${n}_spec.rb`, 'describe(Hub) {}']);
  const repo = published({ ...rubyHub(1), Gemfile: '', ...Object.fromEntries(specs) });
  const { stderr } = push(repo.commit({ [HUB]: hub(2) }));
  expect(stderr.match(/Run .*/g)).toEqual([
    expect.stringMatching(/^Run all node .*kaskd\.js tests --base \w+ --head \w+ --run$/),
  ]);
});
