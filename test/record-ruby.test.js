// The Ruby recorder in suites that start processes, patch what it patches, or are started in unusual ways.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { succeeds } from './support/hooks.js';
import { at, createRepo, PROJECT, temporaryFolder } from './support/repo.js';
import { NEW_RUBY, onPath } from './support/runners.js';

const hasGems = (...names) =>
  at(PROJECT).run('sh', ['-c', `ruby -e '${names.map((name) => `gem "${name}"`).join(';')}'`]).status === 0;

const RUBIES = [
  ["the system's Ruby", hasGems('minitest'), {}],
  ['the newest Ruby', existsSync(join(NEW_RUBY, 'ruby')), onPath(NEW_RUBY)],
];

const GREETER = 'lib/greeter.rb';
const LIBRARY = {
  [GREETER]: `class Greeter
  WORD = 'hello'

  def self.hello
    WORD.dup
  end

  def self.other
    1
  end
end
`,
  'exe/greet.rb': "require_relative '../lib/greeter'\nputs Greeter.hello\n",
  '.kaskdrc.json': { testMap: 'map.json' },
  '.gitignore': 'map.json\ntmp\n.gems\n',
};
const HELLO = [GREETER, 'WORD.dup', 'WORD.upcase'];
const OTHER = [GREETER, '    1', '    2'];

/** A Minitest file for each `{ name: body }`. The graph leads from the library to them all. */
const minitests = (bodies) =>
  Object.fromEntries(
    Object.entries(bodies).map(([name, body]) => [
      `test/${name}_test.rb`,
      `require 'minitest/autorun'\nrequire_relative '../lib/greeter'\nclass Test_${name} < Minitest::Test\n  def test_it\n    ${body}\n  end\nend\n`,
    ]),
  );

const specs = (bodies) =>
  Object.fromEntries(
    Object.entries(bodies).map(([name, body]) => [
      `spec/${name}_spec.rb`,
      `require_relative '../lib/greeter'\nRSpec.describe(Greeter) do\n  it('works') do\n    ${body}\n  end\nend\n`,
    ]),
  );

/** It waits for the Ractor's end, since a live one might work for the next test too. */
const inRactor = (code) =>
  `Ractor.new { ${code} }.then { |each| each.respond_to?(:value) ? each.value : each.take }; sleep 0.001 until Ractor.count == 1`;

const LOAD_TESTS = 'Dir["./test/*_test.rb"].sort.each { |file| require file }';
const ALL_TESTS = ['ruby', '-w', '-e', LOAD_TESTS];
const allTestsAfter = (file) => ['ruby', '-w', '-e', `require './${file}'; ${LOAD_TESTS}`];

function record(repo, command, env) {
  const { stdout, stderr } = succeeds(repo.kaskd(['record', '--format', 'json', '--', ...command], { env }));
  expect(stderr).not.toContain('kaskd_recorder');
  const { recorded, unfinished } = JSON.parse(stdout);
  expect(unfinished).toEqual([]);
  return recorded;
}

/** The names of the likely tests for one edit, which is then undone. */
function likelyFor(repo, file, from, to) {
  const text = repo.read(file);
  expect(text).toContain(from);
  const { tests } = repo.write({ [file]: text.replace(from, to) }).json(['tests']);
  repo.write({ [file]: text });
  return tests.flatMap(({ path, tier }) => (tier === 'likely' ? /(\w+)_(test|spec)\.rb/.exec(path)[1] : [])).toSorted();
}

describe.each(RUBIES)('on %s', (_, isInstalled, env) => {
  test.skipIf(!isInstalled)('a test gets what its child processes execute, or stays with the graph', () => {
    const followed = {
      backticks: 'assert_equal "hello\\n", `ruby exe/greet.rb`',
      system: 'assert system({ "RUBYLIB" => "lib" }, "ruby exe/greet.rb", out: File::NULL)',
      open3: 'require "open3"; assert_equal "hello\\n", Open3.capture2("ruby", "greet.rb", chdir: "exe").first',
      popen:
        'assert IO.popen([ENV.to_h.slice("PATH", "RUBYOPT"), "ruby", "exe/greet.rb", { unsetenv_others: true }], &:read)',
      unbundled: 'require "bundler"; Bundler.with_unbundled_env { assert_equal "hello\\n", `ruby exe/greet.rb` }',
      preloaded: 'assert_equal "hello", `ruby -Ilib -rgreeter -e "print Greeter.hello"`',
      fork: 'Process.wait(fork { exit!(Greeter.hello == "hello") }); assert $?.success?',
      killed: 'Process.wait(fork { Greeter.hello; Process.kill(:KILL, Process.pid) })',
      daemon: 'IO.pipe { |from, to| fork { Process.daemon; to << Greeter.hello; exit! }; to.close; from.read }',
      nested: 'refute system("ruby", "test/samples/failing_test.rb", out: File::NULL)',
    };
    const lost = {
      cleared: 'assert system(RbConfig.ruby, "exe/greet.rb", unsetenv_others: true, out: File::NULL)',
      shell: 'assert_equal "hello\\n", `env -u RUBYOPT ruby exe/greet.rb`',
      ractor: inRactor('Greeter.name'),
    };
    const repo = createRepo({
      ...LIBRARY,
      ...minitests({ ...followed, ...lost, unrelated: 'Greeter.other; assert_equal "a\\n", `echo a`' }),
      'test/samples/failing_test.rb':
        'require "minitest/autorun"\nload "exe/greet.rb"\nclass Sample < Minitest::Test\n  def test_it = flunk\nend\n',
    });
    expect(record(repo, ALL_TESTS, env)).toBe(14);
    const likely = (...edit) => likelyFor(repo, ...edit).filter((name) => name !== 'failing');
    expect(likely(...HELLO)).toEqual(Object.keys({ ...followed, ...lost }).toSorted());
    expect(likely(...OTHER)).toEqual([...Object.keys(lost), 'preloaded', 'unrelated'].toSorted());
    expect(likely('exe/greet.rb', 'puts', 'print')).toEqual(
      expect.arrayContaining(['backticks', 'nested', 'open3', 'popen', 'system', 'unbundled']),
    );
  });

  test.skipIf(!isInstalled)('a process that outlives its test counts for every test', () => {
    const ask = '$server ||= IO.popen("ruby exe/serve.rb", "r+"); $server.puts; assert_equal "hello\\n", $server.gets';
    const repo = createRepo({
      ...LIBRARY,
      'exe/serve.rb': "require_relative '../lib/greeter'\n$stdout.sync = true\nputs Greeter.hello while gets\n",
      ...minitests({ first: ask, second: ask }),
    });
    expect(record(repo, ALL_TESTS, env)).toBe(2);
    expect(likelyFor(repo, ...HELLO)).toEqual(['first', 'second']);
  });

  test.skipIf(!isInstalled)('aliases and stubs keep working, and each way to read a file is seen', () => {
    const reads = {
      read: 'File.read(DATA_FILE)',
      binread: 'File.binread(DATA_FILE)',
      open: 'open(DATA_FILE, &:read)',
      moved: '%w[exe data].each { |folder| Dir.chdir(folder) { File.read("rates.txt") rescue nil } }',
      ractor: inRactor('File.read(DATA_FILE)'),
    };
    const repo = createRepo({
      ...LIBRARY,
      'data/rates.txt': '20',
      'test/plugins.rb': `require 'minitest'
DATA_FILE = Dir['data/*'].first.freeze
{ Minitest::Test => %i[run], IO.singleton_class => %i[read popen], File => %i[initialize], Kernel => %i[system open] }.each do |owner, names|
  names.each do |name|
    owner.class_eval "alias plain_#{name} #{name}; ruby2_keywords def #{name}(*all, &block) = plain_#{name}(*all, &block)"
  end
end
Minitest::Test.prepend(Module.new { def run = super })
IO.singleton_class.prepend(Module.new { def binread(...) = super })
`,
      ...minitests({
        ...reads,
        mock: 'skip unless Minitest::VERSION < "6"; require "minitest/mock"; IO.stub(:read, "x") { assert_equal "x", IO.read("a") }; IO.read(__FILE__)',
        stubs: `stubbed = %i[absolute_path expand_path realpath exist? binwrite join]
    stubbed.each { |name| File.singleton_class.class_eval "alias real_#{name} #{name}; def #{name}(*) = exit!(1)" }
    Process.wait(fork { Greeter.hello; exit!(0) })
    stubbed.each { |name| File.singleton_class.class_eval "alias #{name} #{name}; alias #{name} real_#{name}" }
    assert $?.success? && system("true")`,
      }),
    });
    // Ruby loads a `-r` option before the recorder.
    expect(record(repo, ['ruby', '-r./test/plugins', '-e', LOAD_TESTS], env)).toBe(7);
    expect(record(repo, allTestsAfter('test/plugins'), env)).toBe(7);
    expect(likelyFor(repo, 'data/rates.txt', '20', '21')).toEqual(Object.keys(reads).toSorted());
    expect(likelyFor(repo, ...HELLO)).toEqual(['ractor', 'stubs']);
  });

  test.skipIf(!isInstalled)('Minitest runs in batches, from a launcher in the project', () => {
    const repo = createRepo({
      ...LIBRARY,
      ...minitests({ a: 'Greeter.hello', b: 'Greeter.other', c: 'Greeter.hello' }),
      'script/queue': `require 'minitest'
module Queue_
  Dir['./test/*_test.rb'].sort.each { |file| require file; Minitest.run or exit!(1) }
end
exit!(0)
`,
    });
    expect(record(repo, ['ruby', 'script/queue'], env)).toBe(3);
    expect(likelyFor(repo, ...HELLO)).toEqual(['a', 'c']);

    // A test that passes twice does not make up for one that fails.
    repo.write(minitests({ a: 'pass\n  end\n  def test_more\n    flunk' }));
    const twice = ['ruby', '-r./test/a_test', '-e', 'Minitest.run'];
    const { stdout } = repo.kaskd(['record', '--format', 'json', '--', ...twice], { env });
    expect(JSON.parse(stdout).unfinished).toEqual(['test/a_test.rb']);
  });
});

test.skipIf(!hasGems('rspec'))('RSpec runs in batches, with stubs, from gems that are kept in the project', () => {
  const repo = createRepo({
    ...LIBRARY,
    ...specs({
      a: 'allow(IO).to receive(:read).and_call_original; expect(File).not_to receive(:expand_path); Greeter.hello',
      b: 'require "./.gems/gems/lazy-1.0/lazy"',
      c: 'allow(self).to receive(:system).and_call_original; system("ruby exe/greet.rb", out: File::NULL)',
    }),
    '.gems/specifications/lazy-1.0.gemspec': '',
    '.gems/gems/lazy-1.0/lazy.rb': 'Greeter.other',
    'api/bin/queue': `require 'rspec/core'
Dir['spec/*_spec.rb'].sort.each { |file| RSpec::Core::Runner.run([file]).zero? or exit 1; RSpec.clear_examples }
`,
  });
  expect(record(repo, ['ruby', 'api/bin/queue'])).toBe(3);
  expect(likelyFor(repo, ...HELLO)).toEqual(['a', 'c']);
  expect(likelyFor(repo, ...OTHER)).toEqual(['b']);
});

test.skipIf(!hasGems('activesupport', 'minitest')).each([
  ['forks', {}],
  ['subprocesses', { NO_FORK: '1' }],
])("ActiveSupport's isolation in %s", (_, env) => {
  const isolated = (body) =>
    `${body}\n  end\n  require 'active_support/testing/isolation'\n  include ActiveSupport::Testing::Isolation\n  def unused`;
  const repo = createRepo({
    ...LIBRARY,
    ...minitests({ a: isolated('Greeter.hello'), b: isolated('Greeter.other') }),
    'test/all.rb': LOAD_TESTS,
  });
  expect(record(repo, ['ruby', 'test/all.rb'], env)).toBe(2);
  expect(likelyFor(repo, ...HELLO)).toEqual(['a']);
});

test.skipIf(!hasGems('bootsnap', 'minitest'))('data that Bootsnap loads is seen, from its cache too', () => {
  const reads = {
    yaml: 'YAML.load_file(DATA_FILE)',
    unsafe: 'YAML.unsafe_load_file(DATA_FILE)',
    safe: 'YAML.safe_load_file(DATA_FILE)',
    json: 'JSON.load_file(DATA_FILE)',
  };
  const repo = createRepo({
    ...LIBRARY,
    'data/rates.json': { rate: 20 },
    'test/boot.rb': `%w[msgpack yaml json bootsnap].each { |name| require name }
Bootsnap.setup(cache_dir: 'tmp/cache', load_path_cache: false)
DATA_FILE = Dir['data/*'].first
`,
    ...minitests({ ...reads, unrelated: 'pass' }),
  });
  const command = allTestsAfter('test/boot');
  succeeds(repo.run(command[0], command.slice(1)));
  record(repo, command);
  expect(likelyFor(repo, 'data/rates.json', '20', '21')).toEqual(Object.keys(reads).toSorted());
});

test.skipIf(!hasGems('minitest'))('a map selects the same tests in a clone that lacks the recorded files', () => {
  const VIEW = 'app/views/greetings/show.html.erb';
  const origin = createRepo({
    ...LIBRARY,
    [GREETER]: LIBRARY[GREETER].replace(/end\n$/, '\n  def self.early\n    :early\n  end\nend\n'),
    [VIEW]: '<%= 1 %>',
    'lib/boot.rb': "require_relative 'greeter'\nGreeter.send('EARLY'.downcase)\n",
    ...minitests({
      hello: 'Greeter.send("HELLO".downcase)',
      view: 'File.read(Dir["app/**/*.erb"].first)',
      other: 'Greeter.other',
    }),
  });
  record(origin, allTestsAfter('lib/boot'));
  origin.commit({ [GREETER]: origin.read(GREETER).replace(OTHER[1], OTHER[2]), [VIEW]: '<%= 2 %>' });
  const clone = at(temporaryFolder());
  clone.git('clone', '-q', '--depth=1', `file://${origin.dir}`, '.');
  clone.write({ 'map.json': origin.read('map.json') });
  expect({
    method: likelyFor(clone, ...HELLO),
    constant: likelyFor(clone, GREETER, "'hello'", "'bye'"),
    template: likelyFor(clone, VIEW, '2', '3'),
    'at load time': likelyFor(clone, GREETER, ':early', ':late'),
  }).toEqual({
    method: ['hello'],
    constant: ['hello'],
    template: ['view'],
    'at load time': ['hello', 'other', 'view'],
  });
});
