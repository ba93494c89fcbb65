# Reads mutations as JSON from the file in IN. For each it takes the method away in the booted app or gives it one more
# required argument, runs the mutation's tests, and writes to OUT the files from which the error came.
require 'json'
require_relative 'broken_app'
$LOAD_PATH.unshift 'test'
require './test/test_helper'
Rails.application.eager_load!

ROOT = "#{Dir.pwd}/".freeze
mutations = JSON.parse(File.read(ENV.fetch('IN')))
mutations.flat_map { |mutation| mutation['tests'].map(&:first) }.uniq.each { |file| require "./#{file}" }

owners = Hash.new { |all, id| all[id] = [] }
ObjectSpace.each_object(Module).to_a.each do |mod|
  (mod.instance_methods(false) + mod.private_instance_methods(false)).each do |name|
    method = mod.instance_method(name)
    path, line = method.source_location
    owners["#{path.delete_prefix(ROOT)}:#{line}:#{name}"] << mod if path&.start_with?(ROOT) && method.owner == mod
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

def mutated(owners, name, kind)
  originals = owners.map { |owner| [owner, owner.instance_method(name), owner.private_method_defined?(name)] }
  owners.each { |owner| kind == 'argument' ? need_one_more(owner, name) : owner.send(:remove_method, name) }
  yield
ensure
  originals.each do |owner, original, hidden|
    owner.define_method(name, original)
    owner.send(:private, name) if hidden
  end
end

def raisers_among(tests, name)
  files = []
  trace = TracePoint.new(:raise) do |point|
    error = point.raised_exception
    next unless error.is_a?(NameError) ? error.name.to_s == name : error.message == "#{name} got too few"

    files |= [error.backtrace.find { |line| line.start_with?(ROOT) }.to_s.delete_prefix(ROOT)[/[^:]*/]]
  end
  results = trace.enable { tests.map { |_, suite, test| run_test(Object.const_get(suite), test) } }
  results.all?(&:passed?) ? [] : files
end

results = mutations.map do |mutation|
  name = mutation['id'].split(':', 3).last
  mutated(owners[mutation['id']].uniq, name, mutation['kind']) { raisers_among(mutation['tests'], name) }
end
File.write(ENV.fetch('OUT'), JSON.generate(results))
exit!(0)
