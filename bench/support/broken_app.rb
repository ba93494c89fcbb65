# Keeps a broken app from stalling a run.
require 'timeout'

# A NoMethodError's message inspects its receiver, which for a controller or a view can take minutes.
class Object
  def inspect = "#<#{self.class}>"
end

# A test that loops fails.
def run_test(suite, name) = Timeout.timeout(60, RuntimeError) { Minitest.run_one_method(suite, name.to_s) }
