# Runs a Rails app's Minitest files, and writes what they really execute to the file in OUT.
#
#   OUT=trace.json bundle exec ruby trace.rb test/**/*_test.rb
#
# tests:   for each file, its methods, views, CPU time and failures
# methods: for each method, the controller actions that ran it, and for each calling file one test that makes the call
require 'json'
$LOAD_PATH.unshift 'test'
require './test/test_helper'
Rails.application.eager_load!
ARGV.slice!(0..).each { |file| require "./#{file}" }

module Trace
  ROOT = "#{Dir.pwd}/".freeze
  TESTS = Hash.new { |all, file| all[file] = { methods: {}, views: {}, time: 0.0 } }
  METHODS = {}

  class << self
    attr_accessor :test, :current, :action

    def watch(method)
      path, line = method.source_location
      return unless path&.start_with?("#{ROOT}app/", "#{ROOT}lib/") && path.end_with?('.rb')

      id = "#{path.delete_prefix(ROOT)}:#{line}:#{method.original_name}"
      code = RubyVM::InstructionSequence.of(method)
      return if METHODS[id] || !code

      seen = METHODS[id] = { callers: {}, actions: {} }
      TracePoint.new(:call) do
        next unless test

        current[:methods][id] = true
        seen[:actions][action] = true if action
        from = caller_locations(2, 1)[0]&.path
        seen[:callers][from] ||= test if from
      end.enable(target: code)
    rescue ArgumentError
      # A method made from a block has no call event.
    end
  end

  def run
    file = Object.const_source_location(self.class.name)[0].delete_prefix(ROOT)
    Trace.test = [file, self.class.name, name]
    Trace.current = TESTS[file]
    Trace.action = nil
    start = Process.clock_gettime(Process::CLOCK_THREAD_CPUTIME_ID)
    result = super
    TESTS[file][:time] += Process.clock_gettime(Process::CLOCK_THREAD_CPUTIME_ID) - start
    (TESTS[file][:failed] ||= []) << name unless result.passed? || result.skipped?
    result
  ensure
    Trace.test = nil
  end
end

ObjectSpace.each_object(Module).to_a.each do |mod|
  (mod.instance_methods(false) + mod.private_instance_methods(false)).each { |name| Trace.watch(mod.instance_method(name)) }
end
ActiveSupport::Notifications.subscribe(/render_(template|partial|collection|layout)\.action_view/) do |*, event|
  Trace.current[:views][event[:identifier].to_s.delete_prefix(Trace::ROOT)] = true if Trace.test
end
ActiveSupport::Notifications.subscribe('start_processing.action_controller') do |*, event|
  Trace.action = "#{event[:controller]}##{event[:action]}"
end
ActiveSupport::Notifications.subscribe('process_action.action_controller') { Trace.action = nil }
Minitest::Test.prepend(Trace)
Minitest.after_run { File.write(ENV.fetch('OUT'), JSON.generate(tests: Trace::TESTS, methods: Trace::METHODS)) }
