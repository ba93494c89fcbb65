# A NoMethodError's message inspects its receiver, which for a controller or a view can take minutes.
class Object
  def inspect = "#<#{self.class}>"
end
