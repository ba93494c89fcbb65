# frozen_string_literal: true

# Notes what each test file executes, for `kaskd record`. It is loaded before the app and requires nothing, so that it
# cannot clash with a bundle. It is one file, so that one path is enough to load it in a container.
#
# Each process appends to a journal beside this file, a line for each fact, with tabs between the fields:
#
#   expect  TEST COUNT              the file has this many tests (Minitest) or top-level groups (RSpec)
#   pass    TEST SECONDS            one of them ran to its end
#   run     TEST FILE NAME          TEST executed a method. With no name, it rendered or read the file, or a child
#                                   process of TEST loaded it
#   once    FILE NAME               it ran while code was loading, or outside any test
#   below   FILE NAME FILE NAME     the second was on the stack when the first ran
#   partial TEST                    TEST ran code that the recorder could not follow
return if defined?(KaskdRecorder)

module KaskdRecorder
  # Copies of what the recorder calls, since a test may stub the originals or replace their constants.
  class RealFile < File
    %i[absolute_path binwrite delete exist? realpath].each { |name| singleton_class.alias_method(name, name) }
  end
  RealProcess = Process.clone
  GET_ENV = ENV.method(:[])
  SET_ENV = ENV.method(:[]=)

  FOLDER = __dir__.dup.force_encoding('UTF-8').freeze
  ROOT = "#{File.realpath(File.read("#{FOLDER}/root", encoding: 'UTF-8'), FOLDER)}/".force_encoding('UTF-8').freeze
  TEST_FILE = %r{_(?:test|spec)\.rb\z|/test_(?!helper)[^/]*\.rb\z}.freeze
  NAME_OF = Module.instance_method(:name)

  # A counter that goes up when the test file changes or code is loaded. A method is noted once for each value.
  EPOCH = [0] # rubocop:disable Style/MutableConstant

  def self.now
    RealProcess.clock_gettime(RealProcess::CLOCK_MONOTONIC)
  end

  # Other Ractors may not touch the recorder's state.
  def self.main_ractor?
    !defined?(::Ractor) || ::Ractor.current == ::Ractor.main
  end

  # Tells the project's files from all others.
  module Paths
    FOREIGN = %r{\A(?:(?:.*/)?(?:vendor/bundle|node_modules|\.git|\.bundle)|tmp|log)/|[\t\n]}.freeze
    GEM_HOME = %r{\A(.*?/)??(?:bundler/)?gems/}.freeze

    @relative = {}

    class << self
      # The path from the project's root, or false. `path` is that of loaded code.
      def relative(path)
        @relative.fetch(path) { @relative[path] = !path.start_with?('<internal:') && resolve(path) }
      end

      def resolve(path)
        full = RealFile.absolute_path(path).force_encoding('UTF-8')
        full = RealFile.realpath(full).force_encoding('UTF-8') if !full.start_with?(ROOT) && RealFile.exist?(full)
        inside = full.start_with?(ROOT) && full[ROOT.size..-1]
        inside && !foreign?(inside.scrub) && inside
      rescue SystemCallError, EncodingError, ArgumentError
        false
      end

      # Gems may be installed in any folder of the project. RubyGems keeps `specifications` beside them.
      def foreign?(file)
        FOREIGN.match?(file) || (GEM_HOME.match?(file) && RealFile.exist?("#{ROOT}#{file[GEM_HOME, 1]}specifications"))
      end
    end
  end

  module Journal
    # Part of the journal's name, since containers reuse process ids.
    START = Random.new_seed.to_s(36)[0, 8].freeze

    @written = {}
    @lines = []

    class << self
      def id
        "#{RealProcess.pid}-#{START}"
      end

      def add(*fields)
        line = "#{fields.join("\t")}\n"
        @lines << line unless @written[line]
        @written[line] = true
      end

      # Two tests may take the same time, so this line may repeat.
      def add_pass(test, seconds)
        @lines << "pass\t#{test}\t#{seconds.round(4)}\n"
      end

      def flush
        append(@lines.slice!(0..-1).join) unless @lines.empty?
      end

      # After a fork, the parent writes these lines.
      def discard
        @lines.clear
      end

      def append(text, name = "#{id}.journal")
        RealFile.binwrite("#{FOLDER}/#{name}", text, mode: 'ab')
      rescue Errno::ENOENT
        # A daemon has outlived the recording.
      end
    end
  end

  # Knows which test files are running: in this process, or in the one that started it.
  #
  # A test file has a marker file from its first test until another test file starts. A child process works for the
  # test while the marker exists. After that it may serve any test, so what it executes counts for all of them.
  module Tests
    # For child processes: a line for each running test file, with its path, a tab and its marker.
    VARIABLE = 'KASKD_RECORDED_TESTS'
    SECONDS_BETWEEN_CHECKS = 0.00005
    LOCK = Thread::Mutex.new

    def self.in_variable(text)
      text.to_s.dup.force_encoding('UTF-8').scrub.split("\n").to_h { |line| line.split("\t").values_at(0, 1) }
    end

    @pid = RealProcess.pid
    @running = Hash.new(0)
    @markers = {}
    @inherited = in_variable(ENV[VARIABLE])
    @started_by_test = !@inherited.empty?
    @checked_at = 0
    @files = {}
    @counts = Hash.new(0)
    @passed = {}

    class << self
      def current
        notice_fork
        @inherited.keys | @running.keys
      end

      def inherited?
        !@inherited.empty?
      end

      # Tests that a test runs, even in a child process, are part of that test.
      def nested?
        @started_by_test || Thread.current.thread_variable_get(:kaskd_in_test)
      end

      # A child may end by `exit!` or a signal, so only a process that runs a test of its own can put off writing.
      def flush_unless_running
        Journal.flush if @running.empty?
      end

      def notice_fork
        return if @pid == RealProcess.pid

        @pid = RealProcess.pid
        @started_by_test = nested?
        @inherited = @inherited.merge(@markers.slice(*@running.keys))
        @running = Hash.new(0)
        @markers = {}
        @last = nil
        EPOCH[0] += 1
        Journal.discard
      end

      def drop_finished
        return if @inherited.empty? || KaskdRecorder.now - @checked_at < SECONDS_BETWEEN_CHECKS

        left = @inherited.select { |_, marker| RealFile.exist?("#{FOLDER}/#{marker}") }
        EPOCH[0] += 1 if left.size < @inherited.size
        @inherited = left
        @checked_at = KaskdRecorder.now
      end

      # Sets the variable for child processes, and returns its value.
      def export
        notice_fork
        lines = @inherited.merge(@markers.slice(*@running.keys)).map { |pair| pair.join("\t") }
        value = lines.empty? ? nil : lines.join("\n")
        SET_ENV.call(VARIABLE, value) unless GET_ENV.call(VARIABLE) == value
        value
      end

      def mark_partial
        current.each { |test| Journal.add('partial', test) }
        flush_unless_running
      end

      # Counts the tests or groups that are loaded, unless `key` is among those counted. A queue runner loads more for
      # each batch. `all` lists their keys, and the block gives the path for a key.
      def count(key, all)
        LOCK.synchronize do
          next if @files.key?(key)

          added = all.call.reject { |each| @files.key?(each) }
          (added | [key]).each { |each| @files[each] = (path = yield(each)) && Paths.relative(path) }
          @files.values_at(*added).select(&:itself).tally.each do |test, number|
            Journal.add('expect', test, @counts[test] += number)
          end
        end
      end

      # The block runs one test or group that was counted, and says whether that went to its end.
      def during(key)
        test = @files[key]
        return yield unless test

        start = KaskdRecorder.now
        enter(test)
        is_whole = yield
      ensure
        leave(test, key, is_whole && (KaskdRecorder.now - start)) if test
      end

      private

      def enter(test)
        notice_fork
        Thread.current.thread_variable_set(:kaskd_in_test, true)
        LOCK.synchronize do
          EPOCH[0] += 1 unless @last == test && @running.each_key.all?(test)
          @running[@last = test] += 1
          (@markers.keys - @running.keys).each { |finished| remove_marker(finished) }
          Journal.append('', @markers[test] = "#{Journal.id}-#{EPOCH[0]}.running") unless @markers.key?(test)
          export
        end
      end

      def remove_marker(test)
        RealFile.delete("#{FOLDER}/#{@markers.delete(test)}")
      rescue Errno::ENOENT
        # It is gone already.
      end

      # A forked worker may end without running `at_exit`, so the journal is written after every test.
      def leave(test, key, seconds)
        notice_fork
        Thread.current.thread_variable_set(:kaskd_in_test, nil)
        LOCK.synchronize do
          # A fork that leaves the test, as `exit` does, has not entered it.
          next unless @running.key?(test)

          Journal.add('partial', test) if defined?(::Ractor) && ::Ractor.count > 1
          @running.delete(test) if (@running[test] -= 1).zero?
          # A test that runs twice must not make up for one that failed.
          Journal.add_pass(test, @passed[key] = seconds) if seconds && !@passed[key]
          Journal.flush
        end
      end
    end
  end

  # Notes the methods that are called and the files that are read.
  module Tracing
    LOADING = /\A<(?:top|main|class:|module:)/.freeze

    class << self
      # Only the project's own code is traced, so gems run at full speed. A template is compiled under its own path.
      def watch(code, file)
        is_template = !file.end_with?('.rb', '.rake', '.ru')
        noted = {}
        TracePoint.new(:call) do |point|
          Tests.drop_finished
          name = point.method_id
          next if noted[name] == EPOCH[0]

          noted[name] = EPOCH[0]
          note(file, is_template ? '' : name)
        end.enable(target: code)
      rescue ArgumentError
        # It defines no method.
      end

      # The graph does not lead from a script to the test that starts it, so the map must.
      def loaded(file)
        EPOCH[0] += 1
        Tests.notice_fork
        note(file, '') if Tests.inherited?
      end

      # Ruby loads the `-r` options of its command line before those of RUBYOPT. Any of their methods may have run.
      def catch_up
        files = $LOADED_FEATURES.filter_map { |path| path.start_with?('/') && Paths.relative(path) }
        return if files.empty?

        files.each { |file| loaded(file) }
        ObjectSpace.each_object(Module).flat_map { |owner| methods_of(owner) }.each do |method|
          file = method.source_location && Paths.relative(method.source_location.first)
          next unless files.include?(file)

          note(file, method.original_name)
          watch(method, file)
        end
      end

      def read(path)
        path = path.to_path if defined?(path.to_path) && !(::IO === path)
        file = String === path && Paths.resolve(path)
        return if !file || file.end_with?('.rb')
        return read_in_ractor(file) unless KaskdRecorder.main_ractor?

        Tests.drop_finished
        note(file, '')
      end

      private

      def methods_of(owner)
        names = owner.instance_methods(false) + owner.private_instance_methods(false)
        names.filter_map do |name|
          Module.instance_method(:instance_method).bind_call(owner, name)
        rescue NameError
          # A delegator lists methods that it does not have.
        end
      end

      def read_in_ractor(file)
        Tests.in_variable(ENV[Tests::VARIABLE]).each_key { |test| Journal.append("run\t#{test}\t#{file}\t\n") }
      end

      def note(file, name)
        tests = Tests.current
        is_loading = false
        caller_locations(2).each do |frame|
          path = frame.absolute_path || frame.path
          # The frames from here on started the test, and may be those of a launcher in the project.
          break if path == __FILE__ && frame.base_label == 'during'

          above = path && Paths.relative(path)
          is_loading ||= loads?(above, path, frame.label)
          Journal.add('below', file, name, above, frame.base_label) if above
        end
        # What a test's child process loads is gone with that process.
        is_once = tests.empty? || (is_loading && !Tests.inherited?)
        is_once ? Journal.add('once', file, name) : tests.each { |test| Journal.add('run', test, file, name) }
        Tests.flush_unless_running
      end

      # Whether a stack frame loads a class or the fixtures. That happens in the first test, but affects all of them. A
      # callback written in a class body has the label "block in <class:Order>", and does not count.
      def loads?(file, path, label)
        return path&.end_with?('/active_record/fixtures.rb') unless file

        LOADING.match?(label) && !TEST_FILE.match?(path.b) && !file.b.match?(%r{\A(?:bin/|exe/|Rakefile)})
      end
    end
  end

  # Hands the running tests to the programs that they start.
  module Children
    HAS_SPACE = FOLDER.b.match?(/\s/)
    OPTION = /-r\s*\S*kaskd_recorder\S*/.freeze
    # A command that may keep the recorder from its Ruby, such as `env -i ruby` or `RUBYOPT= rake`.
    DROPS_RECORDER = Regexp.union(
      /\bRUBYOPT\b/,
      /\benv\s(?:.*\s)?(?:-i?|--ignore-environment)\s/,
      /--disable[-=\s]\S*(?:rubyopt|all)\b/,
      /(?:\A|[;&|]\s*)(?:sudo|ssh|docker|podman)\s/
    ).freeze

    class << self
      # With its full path in RUBYOPT, a child finds the recorder even if the test sets RUBYLIB.
      def pin_recorder
        options = ENV['RUBYOPT']
        ENV['RUBYOPT'] = options.b.sub(OPTION) { "-r#{__FILE__}".b } if options && !HAS_SPACE
      end

      # `arguments` are those of `spawn`: [variables,] words [, options]. `popen` may have them in an inner array.
      def prepare(arguments)
        return unless KaskdRecorder.main_ractor?

        all = arguments.flatten(1)
        variables = Hash === all.first ? all.first : {}
        return Tests.mark_partial unless gets_recorder?(variables, all)

        # The variables may be a copy of ENV from before this test.
        tests = { Tests::VARIABLE => Tests.export }
        return if variables.empty?

        own = variables.merge(tests, load_path(variables))
        arguments[0] = Array === arguments[0] ? [own, *arguments[0].drop(1)] : own
      end

      private

      # RUBYOPT cannot hold a path with a space, so such a recorder is found through RUBYLIB.
      def load_path(variables)
        return {} unless HAS_SPACE && variables.key?('RUBYLIB')

        { 'RUBYLIB' => [*variables['RUBYLIB'], FOLDER].join(RealFile::PATH_SEPARATOR) }
      end

      def gets_recorder?(variables, arguments)
        is_cleared = arguments.grep(Hash).any? { |options| options[:unsetenv_others] }
        options = variables.fetch('RUBYOPT') { GET_ENV.call('RUBYOPT') unless is_cleared }
        OPTION.match?(options.to_s.b) && !DROPS_RECORDER.match?(arguments.grep(String).map(&:b).join(' '))
      end
    end
  end

  # Runs each Minitest test and each top-level RSpec group through `Tests.during`.
  module Runners
    @wrapped = {}

    class << self
      # The owner of the runner's `run`, and the method here that wraps it.
      def add(owner, wrapper)
        @wrapped[owner] = wrapper
        wrap_all
      end

      # A plugin may replace `run`, so this is repeated as code loads.
      def wrap_all
        @wrapped.each do |owner, wrapper|
          original = owner.method_defined?(:run) && owner.instance_method(:run)
          original = original.super_method while original && original.owner != owner
          wrap(owner, original, wrapper) if original && original.source_location&.first != __FILE__
        end
      end

      def minitest(test)
        key = [test.class, test.name.to_s]
        Tests.count(key, -> { minitest_keys }) { |suite, name| file_of(suite, name) }
        result = nil
        Tests.during(key) do
          result = yield
          outcome = result.respond_to?(:passed?) ? result : test
          outcome.passed? || outcome.skipped?
        end
        result
      end

      def rspec(group)
        return yield unless group.superclass == ::RSpec::Core::ExampleGroup

        Tests.count(group, -> { ::RSpec.world.example_groups }) do |each|
          each.metadata[:rerun_file_path] || each.metadata[:file_path]
        end
        result = nil
        Tests.during(group) do
          result = yield
          examples = group.descendants.flat_map(&:examples)
          examples.all? { |each| %i[passed pending].include?(each.execution_result.status) }
        end
        result
      end

      private

      def wrap(owner, original, wrapper)
        Patches.quietly do
          owner.define_method(:run) do |*arguments, &block|
            run = -> { original.bind_call(self, *arguments, &block) }
            Tests.nested? ? run.call : Runners.public_send(wrapper, self, &run)
          end
          owner.send(:ruby2_keywords, :run)
        end
      end

      # Asking Minitest for its list would shuffle with the suite's own random numbers.
      def minitest_keys
        suites = ::Minitest::Runnable.runnables.select { |suite| suite < ::Minitest::Test }
        suites.flat_map { |suite| suite.public_instance_methods.grep(/\Atest_/).map { |name| [suite, name.to_s] } }
      end

      # A test that comes from a parent class or a macro belongs to the file of the class that runs it.
      def file_of(suite, name)
        method = suite.instance_method(name)
        own = method.source_location&.first
        return own if method.owner == suite && TEST_FILE.match?(own.to_s.b)

        Object.const_source_location(NAME_OF.bind_call(suite))&.first || own
      rescue NameError, TypeError
        own
      end
    end
  end

  # Methods are replaced in place. With `prepend`, a later alias chain or stub of the method would call itself for ever.
  module Patches
    READ = 'KaskdRecorder::Tracing.read(arguments.first)'
    START = 'KaskdRecorder::Children.prepare(arguments)'

    class << self
      # Runs the code `before` and `after` around methods. It is text, since other Ractors cannot call a block.
      def around(owner, names, before, after = nil)
        names.each do |name|
          original = :"__kaskd_#{name.to_s.sub('`', 'backtick')}"
          next if owner.private_method_defined?(original, false)

          is_private = owner.private_method_defined?(name)
          # An alias of a method that a library has already prepended to would call itself too.
          is_prepended = owner.ancestors.take_while { |each| each != owner }.include?(owner.instance_method(name).owner)
          target = is_prepended ? Module.new : owner
          owner.send(:private, owner.alias_method(original, name) && original)
          quietly { target.module_eval(<<~RUBY, __FILE__, __LINE__ + 1) }
            ruby2_keywords def #{name}(*arguments, &block)
              #{before}
              result = #{is_prepended ? 'super' : original}(*arguments, &block)
              #{after}
              result
            end
          RUBY
          target.send(:private, name) if is_private
          owner.prepend(target) if is_prepended
        end
      end

      # Ruby warns of a redefined method.
      def quietly
        verbose = $VERBOSE
        $VERBOSE = nil
        yield
      ensure
        $VERBOSE = verbose
      end

      def patch_core
        around(IO.singleton_class, %i[read binread readlines foreach sysopen copy_stream], READ)
        around(File, %i[initialize], READ)
        around(IO.singleton_class, %i[popen], START)
        around(Process.singleton_class, %i[spawn exec], START)
        [Kernel, Kernel.singleton_class].each do |owner|
          around(owner, %i[open], READ)
          around(owner, %i[` system spawn exec], START)
        end
        forks = %i[_fork daemon].select { |name| Process.respond_to?(name) }
        around(Process.singleton_class, forks, nil, 'KaskdRecorder::Tests.notice_fork if KaskdRecorder.main_ractor?')
      end

      def patch_loaded_libraries
        %w[Minitest::Test RSpec::Core::ExampleGroup Bootsnap::CompileCache].each do |name|
          patch_library(Object.const_get(name)) if Object.const_defined?(name)
        end
      end

      # Called at the end of each `class` or `module` body.
      def patch_library(constant)
        case NAME_OF.bind_call(constant)
        when 'Minitest::Test' then Runners.add(constant, :minitest)
        when 'RSpec::Core::ExampleGroup' then Runners.add(constant.singleton_class, :rspec)
        when 'Bootsnap::CompileCache'
          # Bootsnap opens YAML and JSON files in C. The path is the last string that it passes.
          native = constant.const_defined?(:Native, false) && constant::Native
          read = 'KaskdRecorder::Tracing.read(arguments.grep(String).last)'
          around(native.singleton_class, %i[fetch], read) if native.respond_to?(:fetch)
        end
      end
    end
  end

  Children.pin_recorder
  Patches.patch_core
  Patches.patch_loaded_libraries
  Tracing.catch_up

  TracePoint.new(:script_compiled) do |point|
    code = point.instruction_sequence
    file = Paths.relative(code.absolute_path || code.path)
    next unless file

    Tracing.loaded(file) unless point.eval_script
    Tracing.watch(code, file)
    Runners.wrap_all
  end.enable

  TracePoint.new(:class) { |point| EPOCH[0] += 1 if Paths.relative(point.path) }.enable

  TracePoint.new(:end) do |point|
    Patches.patch_library(point.self)
    Runners.wrap_all if Paths.relative(point.path)
  end.enable

  # A trace sees only the Ractor that started it.
  TracePoint.new(:call) { Tests.mark_partial }.enable(target: Ractor.method(:new)) if defined?(Ractor)
end
