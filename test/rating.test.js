// What is app-wide, what never counts, and what an app without services is counted in.
import { expect, test } from 'vitest';
import { diagnosed } from './support/hooks.js';
import { CORE, core } from './support/projects.js';
import { createRepo } from './support/repo.js';

const lock = (rails, ruby = '3.3.0') => `GEM\n  specs:\n    rails (${rails})\n\nRUBY VERSION\n   ruby ${ruby}p0\n`;
const react = (version) => JSON.stringify({ dependencies: { react: version } });
const middleware = (value) => `class Timing\n  def initialize(app) = 1\n  def call(env) = ${value}\nend\n`;

test.each([
  ['config/initializers/money.rb', 'a 1', 'a 2', 'an initializer'],
  ['config/initializers/money.rb', 'a 1', 'a 1 # why', undefined],
  ['config/environments/production.rb', 'a 1', 'a 2', 'an environment file'],
  ['config/environments/test.rb', 'a 1', 'a 2', undefined],
  ['lib/timing.rb', middleware(1), middleware(2), 'middleware'],
  ['app/views/layouts/application.html.erb', '<a>', '<b>', 'the main layout'],
  ['app/views/layouts/mailer.html.erb', '<a>', '<b>', undefined],
  ['Gemfile.lock', lock('7.1.3'), lock('7.2.0'), 'Rails goes from 7.1 to 7.2'],
  ['Gemfile.lock', lock('7.1.3'), lock('7.1.4'), undefined],
  ['Gemfile.lock', lock('7.1.3'), lock('7.1.3', '3.4.1'), 'Ruby goes from 3.3 to 3.4'],
  ['.ruby-version', '3.3.0', 'ruby-4.0.1', 'Ruby goes from 3.3 to 4.0'],
  ['package.json', react('^18.3.1'), react('^19.0.0'), 'React goes from 18.3 to 19.0'],
  ['examples/a/package.json', react('^18.3.1'), react('^19.0.0'), undefined],
  ['web/src/middleware.ts', 'a(1)', 'a(2)', 'middleware'],
  ['api/middleware.ts', 'a(1)', 'a(2)', undefined],
])('%s, from %j to %j', (file, old, now, reason) => {
  const files = { 'config/application.rb': 'use Timing', 'web/next.config.js': '', [file]: old };
  const repo = createRepo(files).stage({ [file]: now });
  expect(repo.json(['check', '--staged'])).toMatchObject({ action: 'pass', appWide: reason ? [{ file, reason }] : [] });
  expect(repo.kaskd(['pre-commit'])).toMatchObject({
    status: 0,
    stderr: reason ? `kaskd  App-wide: ${file} (${reason})\n` : '',
  });
});

test.each([
  [[], ['src/examples/a.ts', 'tools/a.ts']],
  [
    ['tools/**', '!examples/**'],
    ['examples/a.ts', 'src/examples/a.ts'],
  ],
])('uncountedGlobs %j', (uncountedGlobs, counted) => {
  const user = (up) => `import { core } from '${up}src/core';\nexport const a = core();`;
  const repo = createRepo({
    '.kaskdrc.json': { uncountedGlobs },
    [CORE]: core(),
    'src/a.stories.ts': user('../'),
    'src/examples/a.ts': user('../../'),
    'examples/a.ts': user('../'),
    'examples/a.test.ts': "import './a';",
    'tools/a.ts': user('../'),
  }).stage({ [CORE]: core(2) });
  expect(repo.json(['check']).affected.map(({ file }) => file)).toEqual(counted);
  expect(repo.json(['tests']).tests).toMatchObject([{ path: 'examples/a.test.ts' }]);
});

const chain = (folder, length) =>
  Object.fromEntries(
    Array.from({ length }, (_, n) => [
      `${folder}/step${n}.rb`,
      `class Step${n}\n  def self.call = Step${n - 1}.call\nend`,
    ]),
  );

test('a large app with few services counts every file, to a small depth unless one is set', () => {
  const repo = createRepo({ ...chain('lib', 150), 'app/services/one.rb': 'class One; end' });
  repo.stage({ 'lib/step0.rb': 'class Step0\n  def self.call = 1\nend' });
  expect(repo.json(['check'])).toMatchObject({ count: 1, unit: 'file', notes: [expect.stringContaining('Few files')] });
  expect(repo.write({ '.kaskdrc.json': { maxDepth: { ruby: 8 } } }).json(['check']).count).toBe(8);
});

test('install and doctor propose serviceGlobs where the logic lies elsewhere', () => {
  const repo = createRepo(chain('app/interactors', 6));
  expect(repo.kaskd(['install']).stdout).toContain('"serviceGlobs": ["**/app/interactors/**/*.rb"]');
  expect(diagnosed(repo, 'warn')).toContain('services');
  repo.write({ '.kaskdrc.json': { serviceGlobs: ['**/app/interactors/**/*.rb'] } });
  expect(diagnosed(repo, 'warn')).not.toContain('services');
});
