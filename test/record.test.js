// `kaskd record` on a Rails app that really boots, and the selection that its map gives.
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { succeeds } from './support/hooks.js';
import { at, fixtureRepo, PROJECT, temporaryFolder } from './support/repo.js';

const GEMS = 'rails sqlite3 rspec-rails simplecov bootsnap parallel_tests'.split(' ');
const hasRails =
  at(PROJECT).run('sh', ['-c', `ruby -e '${GEMS.map((name) => `gem "${name}"`).join(';')}'`]).status === 0;

const MAP = '.git/kaskd/test-map.json';
const STORED = at(PROJECT).read('fixtures/stored/test-map.json');
const BOOK = 'app/models/book.rb';
const ALL = 'cheap gross list page';

/** The app with one of its two suites. */
function app(suite) {
  const repo = fixtureRepo('booting-rails');
  rmSync(join(repo.dir, suite === 'spec' ? 'test' : 'spec'), { recursive: true });
  const minitest = ['ruby', '-Itest', '-e', 'ARGV.shift(ARGV.size).each { |file| require "./#{file}" }'];
  return repo.commit({ '.gitignore': 'tmp\nlog\n', '.kaskdrc.json': { testCommands: { rails: minitest } } });
}

/** What a map says of the app's own code, with each set of tests spelled out. */
function executedIn(text) {
  const { tests, sets, files } = JSON.parse(text);
  const namesIn = (set) =>
    tests.filter((_, bit) => Buffer.from(sets[set], 'base64')[0] & (1 << bit)).map(({ path }) => short(path));
  const own = Object.entries(files).filter(([file]) => /^(app|data)\//.test(file));
  return own.map(([file, { symbols, once }]) => [file, once, symbols?.map(([name, set]) => [name, namesIn(set)])]);
}

const record = (repo, ...words) => JSON.parse(repo.kaskd(['record', '--format', 'json', ...words]).stdout);

const short = (path) => /(\w+)_(test|spec)\.rb/.exec(path)[1];
const likelyIn = ({ tests }) =>
  tests
    .flatMap(({ path, tier }) => (tier === 'likely' ? short(path) : []))
    .toSorted()
    .join(' ');

/** The selection for one edit, which is then undone. */
function selectionFor(repo, file, from, to) {
  const text = repo.read(file);
  expect(text).toContain(from);
  const selection = repo.write({ [file]: text.replace(from, to) }).json(['tests']);
  repo.write({ [file]: text });
  return selection;
}

function expectExactSelection(repo) {
  const likelyFor = (...edit) => likelyIn(selectionFor(repo, ...edit));
  expect({
    method: likelyFor(BOOK, 'cents + Rates', 'cents - Rates'),
    view: likelyFor('app/views/books/index.html.erb', 'books\n', 'titles\n'),
    'below a memoised method': likelyFor('app/models/rates.rb', 'to_i', 'to_f'),
    'data below it': likelyFor('data/vat.csv', '20', '21'),
    constant: likelyFor(BOOK, '500', '600'),
    'at load time': likelyFor(BOOK, '{ currency }', '{ nil }'),
  }).toEqual({
    method: 'gross page',
    view: 'list',
    'below a memoised method': 'gross page',
    'data below it': 'gross page',
    constant: 'cheap',
    'at load time': ALL,
  });
  expect(likelyIn(repo.json(['tests', 'Book#gross']))).toBe('gross page');
}

describe.skipIf(!hasRails)('record', () => {
  test.each([
    ['Minitest', 'test', [], {}],
    ['Minitest in forked workers, eagerly loaded', 'test', [], { FORK: '1', EAGER: '1' }],
    ['Minitest with Bootsnap', 'test', [], { BOOTSNAP_CACHE_DIR: true }],
    ['Minitest beside SimpleCov', 'test', [], { COVER: true }],
    ['RSpec', 'spec', [], {}],
    ['parallel_tests', 'spec', ['--', 'parallel_rspec', '-n', '2', 'spec'], {}],
  ])('%s', (_, suite, command, settings) => {
    const repo = app(suite);
    const folder = temporaryFolder();
    const env = Object.fromEntries(
      Object.entries(settings).map(([name, value]) => [name, value === true ? folder : value]),
    );
    // The second run loads from Bootsnap's cache.
    for (let left = env.BOOTSNAP_CACHE_DIR ? 2 : 1; left > 0; left--)
      expect(succeeds(repo.kaskd(['record', ...command], { env })).stderr).toContain('Recorded 4 test files');
    expect(executedIn(repo.read(MAP))).toEqual(executedIn(STORED));
    expect(repo.git('status', '--short')).toBe('');
    const coverage = env.COVER ? at(folder).read('.resultset.json') : '';
    expect(coverage.includes('book.rb')).toBe(!!env.COVER);
  });

  test('the graph takes over for what a recording cannot show', () => {
    const repo = app('test');
    succeeds(repo.kaskd(['record']));
    expect(likelyIn(selectionFor(repo, BOOK, 'presence: true', 'absence: true'))).toBe(ALL);
    expect(likelyIn(selectionFor(repo, BOOK, '500', '500\n  DEAR_ABOVE = CHEAP_BELOW * 9'))).toBe(ALL);
    expect(likelyIn(selectionFor(repo, BOOK, 'def unused', 'def save! = 1\n  def unused'))).toBe(ALL);
    expect(likelyIn(selectionFor(repo, BOOK, 'def unused', 'def fresh_title = 1\n  def unused'))).toBe('');
    expect(selectionFor(repo, BOOK, 'unused = 1', 'unused = 2').recording.unexecuted).toEqual([
      { file: BOOK, symbol: 'Book#unused' },
    ]);

    // Since the recording, the list has begun to call `cheap?`, and a test has come.
    repo.commit({ 'app/views/books/index.html.erb': '<%= @books.count(&:cheap?) %>', 'test/fresh_test.rb': 'Book' });
    const { tests } = selectionFor(repo, BOOK, 'cents <', 'cents <=');
    expect(Object.fromEntries(tests.map(({ path, tier, evidence }) => [short(path), `${tier} ${evidence}`]))).toEqual({
      cheap: 'likely recorded',
      list: 'likely recorded',
      fresh: 'likely static',
      gross: 'possible static',
      page: 'possible static',
    });
    expect(repo.kaskd(['why', 'Book', 'test/cheap_test.rb']).stdout).toMatch(
      /^Recorded: .* executes cheap\? in [^]*Static:/,
    );
  });

  test('neither a callback in a class body nor an operator is taken for loading', () => {
    const repo = app('test');
    const book = repo
      .read(BOOK)
      .replace('def unused', 'after_validation { self <=> self }\n  def <=>(_) = tidy\n  def tidy = 1\n  def unused');
    const check =
      "require 'test_helper'\nclass ValidTest < ActiveSupport::TestCase\ntest('it') { Book.new.valid? }\nend\n";
    succeeds(repo.commit({ [BOOK]: book, 'test/valid_test.rb': check }).kaskd(['record']));
    const likely = likelyIn(selectionFor(repo, BOOK, 'tidy = 1', 'tidy = 2')).split(' ');
    expect(likely).toContain('valid');
    expect(likely).not.toContain('cheap');
  });

  test('the graph takes over for a lost `helper_method`, and for a constant that no code names', () => {
    const repo = app('test');
    const controller = 'app/controllers/books_controller.rb';
    const text = repo.read(controller).replace('def index', 'helper_method :show\n  PER_PAGE = 5\n  def index');
    succeeds(repo.commit({ [controller]: text }).kaskd(['record']));
    expect(likelyIn(selectionFor(repo, controller, 'helper_method :show', ''))).toBe('list page');
    expect(likelyIn(selectionFor(repo, controller, '5', '6'))).toBe('list page');
  });

  test('shards merge into the same map', () => {
    const [repo, folder] = [app('spec'), temporaryFolder()];
    const shards = [1, 2].map((shard) => join(folder, `${shard}.json`));
    shards.forEach((output, index) =>
      succeeds(repo.kaskd(['record', '--shard', `${index + 1}/2`, '--output', output, '--', 'rspec'])),
    );
    expect(repo.json(['record', '--merge', ...shards])).toMatchObject({ recorded: 4, file: MAP });
    expect(executedIn(repo.read(MAP))).toEqual(executedIn(STORED));
  });

  test('a failed, partial or killed run leaves the last good map', () => {
    const repo = app('spec');
    succeeds(repo.kaskd(['record']));
    const good = repo.read(MAP);
    const gross = repo.read('spec/gross_spec.rb');
    const run = (spec, ...command) => record(repo.write({ 'spec/gross_spec.rb': spec }), ...command);
    expect(run(gross.replace('21', '22'))).toMatchObject({
      passed: false,
      recorded: 3,
      unfinished: ['spec/gross_spec.rb'],
    });
    expect(run(gross, '--', 'rspec', 'spec/list_spec.rb', 'spec/gross_spec.rb:4')).toMatchObject({
      recorded: 1,
      file: `${MAP}.partial`,
    });
    expect(run(gross.replace('Book.new)', 'Process.kill(:KILL, Process.pid))'))).toMatchObject({
      passed: false,
      recorded: 1,
    });
    expect(repo.read(MAP)).toBe(good);
  });

  test('in a container, the recorder is found by its path in the project', () => {
    const repo = app('spec');
    const inContainer = 'unset RUBYLIB; RUBYOPT="-r$PWD/$KASKD_RECORDER" rspec';
    expect(record(repo, '--', 'sh', '-c', inContainer).recorded).toBe(4);
    rmSync(join(repo.dir, MAP));
    expect(repo.kaskd(['record', '--', 'env', '-u', 'RUBYOPT', 'rspec'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('saw no test'),
    });
    expect(existsSync(join(repo.dir, MAP))).toBe(false);
  });
});

describe('a stored map of format 1', () => {
  const withMap = (text) => app('test').commit({ 'ci/map.json': text, '.kaskdrc.json': { testMap: 'ci/map.json' } });
  const edit = [BOOK, 'cents + Rates', 'cents - Rates'];

  test('it selects with no Ruby at hand', () => {
    expect.hasAssertions();
    expectExactSelection(withMap(STORED));
  });

  test('a push shows the time, the methods that nothing executes, and its age', () => {
    const repo = withMap(JSON.stringify({ ...JSON.parse(STORED), recordedAt: new Date(Date.now() - 30 * 86_400_000) }));
    repo.addRemote();
    repo.git('push', '-q', 'origin', 'main');
    repo.hook().commit({ [BOOK]: repo.read(BOOK).replace('cents +', 'cents -').replace('unused = 1', 'unused = 2') });
    expect(repo.run('git', ['push', '-q', 'origin', 'main']).stderr).toMatch(
      /2 tests likely affected \(about \d+ s\), 2 more[^]*No recorded test executes Book#unused\n.*30 days old/,
    );
  });

  test('shards are balanced by duration', () => {
    const map = JSON.parse(STORED);
    const repo = withMap(
      JSON.stringify({
        ...map,
        tests: map.tests.map(({ path }, position) => ({ path, seconds: position === 2 ? 9 : 1 })),
      }),
    );
    expect(['1/2', '2/2'].map((shard) => likelyIn(repo.json(['tests', BOOK, '--shard', shard])))).toEqual([
      'list',
      'cheap gross page',
    ]);
  });

  test.each([
    [STORED.slice(0, 200), /cut short/],
    ['[]', /no test map/],
    [STORED.replace('"version":1', '"version":99'), /newer kaskd/],
    [STORED.replace('"sets":["', '"sets":["AAAA'), /"sets" is damaged/],
    [STORED.replace(/"sets":\["..../, '"sets":["!!!!'), /"sets" is damaged/],
  ])('a damaged one is named, and the graph answers (%#)', (text, cause) => {
    const selection = selectionFor(withMap(text), ...edit);
    expect(selection.mapFault).toMatch(cause);
    expect(selection.tests).toEqual(selectionFor(app('test'), ...edit).tests);
  });

  test('maps of different commits are not merged', () => {
    const repo = withMap(STORED).write({ 'other.json': STORED.replace(/"commit":"\w/, '"commit":"x') });
    expect(repo.kaskd(['record', '--merge', 'ci/map.json', 'other.json'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('different commits'),
    });
  });
});
