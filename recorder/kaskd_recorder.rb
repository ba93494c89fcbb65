# frozen_string_literal: true

# Notes what each test file executes, for `kaskd record`. It is loaded before the app and requires nothing, so that it
# cannot clash with a bundle.
#
# Each process appends to a journal beside this file, a line for each fact, with tabs between the fields:
#
#   expect TEST COUNT               the file has this many tests (Minitest) or top-level groups (RSpec)
#   pass   TEST SECONDS             one of them ran to its end
#   run    TEST FILE NAME           TEST executed a method. With no name, it rendered or read the file
#   once   FILE NAME                it ran while code was loading, or outside any test
#   below  FILE NAME FILE NAME      the second was on the stack when the first ran
module KaskdRecorder
  ROOT = "#{File.realpath(File.read(File.join(__dir__, 'root')), __dir__)}/"
  FOREIGN = %r{\A(?:(?:.*/)?(?:vendor/bundle|node_modules|\.git|\.bundle)|tmp|log)/|[\t\n]}.freeze
  TEST_FILE = %r{_(?:test|spec)\.rb\z|/test_(?!helper)[^/]*\.rb\z}.freeze
  LOADING = /\A<(?:top|main|class:|module:)/.freeze
  NAME_OF = Module.instance_method(:name)
  LOCK = Thread::Mutex.new

  # A counter that goes up when the test file changes or a class is opened. A method is noted once for each value.
  EPOCH = [0] # rubocop:disable Style/MutableConstant

  @relative = {}
  @running = Hash.new(0)
  @written = {}
  @lines = []

  class << self
    def relative(path)
      @relative.fetch(path) do
        full = File.expand_path(path)
        full = File.realpath(full) if !full.start_with?(ROOT) && File.exist?(full)
        inside = full.start_with?(ROOT) && full[ROOT.size..-1]
        @relative[path] = inside && !FOREIGN.match?(inside.scrub) && inside
      end
    end

    # Only the project's own code is traced, so gems run at full speed. A template is compiled under its own path.
    def watch(code)
      file = relative(code.absolute_path || code.path)
      return unless file

      is_template = !file.end_with?('.rb', '.rake')
      noted = {}
      TracePoint.new(:call) do |point|
        name = point.method_id
        next if noted[name] == EPOCH[0]

        noted[name] = EPOCH[0]
        note(file, is_template ? '' : name)
      end.enable(target: code)
    rescue ArgumentError
      # It defines no method.
    end

    def read(path)
      path = path.to_path if path.respond_to?(:to_path)
      file = path.is_a?(String) && !path.include?("\0") && relative(path)
      note(file, '') if file && !file.end_with?('.rb')
    end

    def note(file, name)
      is_once = @running.empty?
      caller_locations(2).each do |frame|
        path = frame.absolute_path || frame.path
        above = path && relative(path)
        is_once ||= loads?(above, path, frame.label)
        add('below', file, name, above, frame.base_label) if above
      end
      is_once ? add('once', file, name) : @running.each_key.to_a.each { |test| add('run', test, file, name) }
    end

    # Whether a stack frame loads a class or the fixtures. That happens in the first test, but affects all of them. A
    # callback written in a class body has the label "block in <class:Order>", and does not count.
    def loads?(file, path, label)
      return path&.end_with?('/active_record/fixtures.rb') unless file

      LOADING.match?(label) && !TEST_FILE.match?(path) && !file.match?(%r{\A(?:bin/|exe/|Rakefile)})
    end

    def add(*fields)
      line = "#{fields.join("\t")}\n"
      @lines << line unless @written[line]
      @written[line] = true
    end

    # The block runs one test or group, and says whether that went to its end.
    def during(path)
      test = path && relative(path)
      return yield unless test

      start = Process.clock_gettime(Process::CLOCK_MONOTONIC)
      enter(test)
      is_whole = yield
    ensure
      leave(test, is_whole && (Process.clock_gettime(Process::CLOCK_MONOTONIC) - start)) if test
    end

    def enter(test)
      LOCK.synchronize do
        EPOCH[0] += 1 unless @last == test && @running.each_key.all?(test)
        @running[@last = test] += 1
      end
    end

    # A forked worker may end without running `at_exit`, so the journal is written after every test.
    def leave(test, seconds)
      LOCK.synchronize do
        @running.delete(test) if (@running[test] -= 1).zero?
        @lines << "pass\t#{test}\t#{seconds.round(4)}\n" if seconds
        File.binwrite(File.join(__dir__, "#{Process.pid}-#{START}.journal"), @lines.slice!(0..-1).join, mode: 'ab')
      end
    end

    def expect(paths)
      @expect ||= paths.call.compact.group_by { |path| relative(path) }.each do |test, all|
        add('expect', test, all.size) if test
      end
    end

    # A test that comes from a parent class or a macro belongs to the file of the class that runs it.
    def file_of(suite, name)
      method = suite.instance_method(name)
      own = method.source_location&.first
      return own if method.owner == suite && TEST_FILE.match?(own.to_s)

      Object.const_source_location(NAME_OF.bind(suite).call)&.first || own
    rescue NameError, TypeError
      own
    end
  end

  # Part of the journal's name, since containers reuse process ids.
  START = Random.new_seed.to_s(36)[0, 8]

  module MinitestRuns
    def run
      suites = -> { ::Minitest::Runnable.runnables.select { |suite| suite < ::Minitest::Test } }
      # Asking Minitest for its list would shuffle with the suite's own random numbers.
      tests = ->(suite) { suite.public_instance_methods.grep(/\Atest_/) }
      KaskdRecorder.expect(-> { suites.call.flat_map { |suite| tests.call(suite).map { |test| KaskdRecorder.file_of(suite, test) } } })
      result = nil
      KaskdRecorder.during(KaskdRecorder.file_of(self.class, name)) do
        result = super
        passed? || skipped?
      end
      result
    end
  end

  module RSpecGroups
    def run(*)
      return super unless superclass == ::RSpec::Core::ExampleGroup

      file_of = ->(group) { group.metadata[:rerun_file_path] || group.metadata[:file_path] }
      KaskdRecorder.expect(-> { ::RSpec.world.example_groups.map(&file_of) })
      result = nil
      KaskdRecorder.during(file_of.call(self)) do
        result = super
        descendants.flat_map(&:examples).all? { |example| %i[passed pending].include?(example.execution_result.status) }
      end
      result
    end
  end

  module Reads
    %i[read binread readlines foreach].each do |name|
      define_method(name) do |*arguments, &block|
        KaskdRecorder.read(arguments.first)
        super(*arguments, &block)
      end
      ruby2_keywords name
    end
  end

  module Opens
    ruby2_keywords def initialize(*arguments, &block)
      KaskdRecorder.read(arguments.first)
      super
    end
  end

  IO.singleton_class.prepend(Reads)
  File.prepend(Opens)
  TracePoint.new(:script_compiled) { |point| watch(point.instruction_sequence) }.enable
  TracePoint.new(:class) do |point|
    EPOCH[0] += 1 if relative(point.path)
    case NAME_OF.bind(point.self).call
    when 'Minitest::Test' then point.self.prepend(MinitestRuns)
    when 'RSpec::Core::ExampleGroup' then point.self.singleton_class.prepend(RSpecGroups)
    end
  end.enable
end
