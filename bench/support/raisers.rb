# Reads mutations as JSON from the file in IN. For each it forks the booted app, takes the method away or gives it one
# more required argument, runs the mutation's tests, and writes to OUT the files from which the error came.
require 'json'
$LOAD_PATH.unshift 'test'
require './test/test_helper'
Rails.application.eager_load!

ROOT = "#{Dir.pwd}/".freeze
mutations = JSON.parse(File.read(ENV.fetch('IN')))
mutations.flat_map { |mutation| mutation['tests'].map(&:first) }.uniq.each { |file| require "./#{file}" }

owners = Hash.new { |all, id| all[id] = [] }
ObjectSpace.each_object(Module).to_a.each do |mod|
  (mod.instance_methods(false) + mod.private_instance_methods(false)).each do |name|
    path, line = mod.instance_method(name).source_location
    owners["#{path.delete_prefix(ROOT)}:#{line}:#{name}"] << mod if path&.start_with?(ROOT)
  end
end

def need_one_more(owner, name)
  original = owner.instance_method(name)
  needed = original.parameters.count { |kind, _| kind == :req } + 1
  takes_keywords = original.parameters.any? { |kind, _| kind.start_with?('key') }
  owner.define_method(name) do |*given, **keywords, &block|
    count = given.size + (keywords.empty? || takes_keywords ? 0 : 1)
    raise ArgumentError, "#{name} got too few", caller if count < needed

    original.bind_call(self, *given, **keywords, &block)
  end
end

def raisers_of(mutation, owners)
  name = mutation['id'].split(':', 3).last
  owners.each { |owner| mutation['kind'] == 'argument' ? need_one_more(owner, name) : owner.send(:remove_method, name) }
  files = []
  TracePoint.new(:raise) do |point|
    error = point.raised_exception
    next unless error.is_a?(NameError) ? error.name.to_s == name : error.message == "#{name} got too few"

    raised = [error.backtrace.find { |line| line.start_with?(ROOT) }.to_s.delete_prefix(ROOT)[/[^:]*/]]
    files |= raised
  end.enable do
    failed = mutation['tests'].reject { |_, suite, test| Minitest.run_one_method(Object.const_get(suite), test).passed? }
    return failed.empty? ? [] : files
  end
end

# Fixtures that are loaded before the fork are not loaded again.
mutations.flat_map { |mutation| mutation['tests'] }.uniq(&:first).each do |_, suite, test|
  Minitest.run_one_method(Object.const_get(suite), test)
end
results = mutations.map do |mutation|
  IO.popen('-') do |child|
    next JSON.parse(child.read.lines.last) if child

    puts "\n#{JSON.generate(raisers_of(mutation, owners[mutation['id']]))}"
    $stdout.flush
    exit!
  end
end
File.write(ENV.fetch('OUT'), JSON.generate(results))
exit!(0)
