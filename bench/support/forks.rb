# Runs a Rails app's Minitest files on request, each request in a fork that boots the app anew.
#
# A request is a line of JSON: { "tests": [...], "seconds": 5 }. The answer is a line with the files that failed. A file
# stops at its first failure, and none is begun after `seconds`.
require 'json'
require_relative 'broken_app'
answers = $stdout.dup
$stdout.reopen(File::NULL)
$LOAD_PATH.unshift 'test'
require './config/application'

def now = Process.clock_gettime(Process::CLOCK_MONOTONIC)

def passes?(file)
  known = Minitest::Runnable.runnables.dup
  require "./#{file}"
  (Minitest::Runnable.runnables - known).all? do |suite|
    suite.public_instance_methods.grep(/\Atest_/).sort.all? do |name|
      result = run_test(suite, name)
      result.passed? || result.skipped?
    end
  end
rescue ScriptError, StandardError
  false
end

def failing_among(tests, seconds)
  require './test/test_helper'
  deadline = now + (seconds || Float::INFINITY)
  tests.select { |file| now < deadline && !passes?(file) }
rescue ScriptError, StandardError
  tests
end

$stdin.each_line do |line|
  request = JSON.parse(line)
  Process.wait(fork do
    answers.syswrite("#{JSON.generate(failing_among(request['tests'], request['seconds']))}\n")
    exit!(0)
  end)
  answers.syswrite("#{JSON.generate(request['tests'])}\n") unless $?.success?
end
