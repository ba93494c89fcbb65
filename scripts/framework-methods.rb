# frozen_string_literal: true

# Lists the methods and constants of the Ruby that runs this script, and of the Rails that it loads, and adds
# them to src/languages/ruby/model/framework-methods.json.
#
#   gem install rails sidekiq
#   ruby scripts/framework-methods.rb
#
# To choose a version, run it with `bundle exec` and a Gemfile that has only those gems: any other gem's additions to
# Rails would be listed too. Sidekiq is optional. No database is needed.
#
# A run only adds names, because kaskd also reads apps on older versions. The file's `versions` lists the runs so far.
# To drop a version, delete the file and run the script once for each version that stays.
#
# The script boots an empty Rails app, since much of Rails is mixed in during boot, and then uses reflection.

require "json"
require "logger"
require "tmpdir"

# Everything is inside this module, because a top-level method or constant would be listed as one of Ruby's.
module FrameworkMethods
  FILE = File.expand_path("../src/languages/ruby/model/framework-methods.json", __dir__)
  LINE_WIDTH = 108

  # Standard libraries that add methods to Ruby's own classes, and that most apps load.
  CORE_EXTENSIONS = %w[bigdecimal/util delegate forwardable pathname pp set shellwords singleton time yaml].freeze
  # Libraries that come with Ruby or Rails, and that are not found by listing Ruby's folders.
  MORE_LIBRARIES = %w[builder matrix minitest net/http prime rake rexml/document rinda/rinda rss thor].freeze
  # Requiring one of these starts a program, or defines constants that no app would see.
  NOT_LIBRARIES = %w[bundled_gems debug irb mkmf profile un].freeze

  CLASSES = %w[
    Array Hash Set Range Struct Data String Symbol Integer Float BigDecimal Time Date DateTime Pathname
    Exception StandardError RuntimeError ArgumentError
    ActiveSupport::Duration ActiveSupport::TimeWithZone ActiveSupport::HashWithIndifferentAccess
    ActiveRecord::Relation ActiveRecord::Associations::CollectionProxy ActiveRecord::QueryMethods::WhereChain
  ].freeze
  # Rails adds methods to a subclass of these when it is defined.
  BASE_CLASSES = %w[
    ActiveRecord::Base ActionController::Base ActionController::API ActionMailer::Base ActiveJob::Base
  ].freeze
  MIXINS = %w[
    Comparable Enumerable Singleton Forwardable ActiveSupport::Concern ActiveSupport::Callbacks
    ActiveModel::Model ActiveModel::API ActiveModel::Attributes ActiveModel::Validations ActiveModel::Naming
    ActiveModel::Conversion ActiveModel::Dirty Sidekiq::Job
  ].freeze
  # The modules whose constants are listed, besides the base classes and the mixins.
  NAMESPACES = %w[
    AbstractController ActionController ActionDispatch ActionMailer ActionView ActiveJob ActiveModel ActiveRecord
    ActiveStorage ActiveSupport ActiveRecord::Migration
  ].freeze

  class << self
    def run
      Dir.mktmpdir do |root|
        boot_rails(root)
        table = File.exist?(FILE) ? JSON.parse(File.read(FILE)) : {}
        # The methods come first: the libraries that `top_level_constants` loads would add theirs to Object.
        found = { "methods" => methods_by_owner, "nestedConstants" => nested_constants }
        found["constants"] = top_level_constants
        write(merge(table.slice(*found.keys), found), (table["versions"].to_a | [versions]).sort)
      end
    end

    private

    def boot_rails(root)
      CORE_EXTENSIONS.each { |library| require library }
      require "rails/all"
      require "active_support/all"
      try_require "sidekiq"
      # Sprockets does not boot without its manifest.
      FileUtils.mkdir_p("#{root}/app/assets/config")
      FileUtils.touch("#{root}/app/assets/config/manifest.js")

      app = const_set(:App, Class.new(Rails::Application))
      # Neither connect to a database nor load its driver.
      connect = ActiveRecord::Railtie.initializers.find { |step| step.name == "active_record.initialize_database" }
      connect.instance_variable_set(:@block, proc {})
      app.config.active_record.use_schema_cache_dump = false
      app.config.root = root
      app.config.load_defaults Rails::VERSION::STRING.to_f
      app.config.eager_load = false
      app.config.logger = Logger.new(nil)
      app.config.secret_key_base = "unused"
      app.initialize!
      app.instance.reload_routes!
    end

    def try_require(library)
      require library
    rescue LoadError
      warn "Skipped #{library}, which cannot be loaded."
    end

    def versions
      sidekiq = "Sidekiq #{Sidekiq::VERSION}" if defined?(Sidekiq)
      ["Rails #{Rails.version}", "Ruby #{RUBY_VERSION}", *sidekiq].join(", ")
    end

    # Each name in the table, with a class that has its methods. A name that this version lacks is left out.
    def example_classes
      existing = ->(names) { names.to_h { |name| [name, name.safe_constantize] }.compact }
      {
        **existing.call(CLASSES),
        **existing.call(BASE_CLASSES).transform_values { |base| Class.new(base) },
        **existing.call(MIXINS).transform_values { |mixin| Class.new { include mixin } },
        "ActionView::Base" => Class.new(ActionController::Base).view_context_class,
        "ActiveRecord::Migration" => Class.new(ActiveRecord::Migration::Current)
      }
    end

    def methods_by_owner
      owners = example_classes.transform_values do |example|
        { "instance" => methods_of(example, Object), "class" => methods_of(example.singleton_class, Class) }
      end
      owners["ActiveRecord::Migration"]["instance"]["public"] |= connection_methods
      owners["Object"] = { "instance" => methods_of(Object), "class" => methods_of(Object.singleton_class, Object) }
      # A module has `refine` and `module_function`, which a class lacks.
      owners["Object"]["class"] = merge(owners["Object"]["class"], methods_of(Module, Object))
      # The top level of a file has `include` and `using`.
      owners["Object"]["instance"]["private"] |= TOPLEVEL_BINDING.receiver.private_methods(false).map(&:to_s)
      owners
    end

    # Leaves out what `base` has too. Protected methods are listed as private.
    def methods_of(owner, base = nil)
      visible = owner.public_instance_methods
      hidden = owner.private_instance_methods + owner.protected_instance_methods
      if base
        visible -= base.public_instance_methods
        hidden -= base.instance_methods + base.private_instance_methods
      end
      { "public" => visible.map(&:to_s), "private" => hidden.map(&:to_s) }
    end

    # A migration passes the calls that it does not know, such as `add_column`, to the database connection.
    def connection_methods
      adapters = ActiveRecord::ConnectionAdapters
      parts = [adapters::AbstractAdapter]
      # The adapters themselves need their database's driver. Their schema statements do not.
      %w[PostgreSQL MySQL SQLite3].each do |database|
        require "active_record/connection_adapters/#{database.downcase}/schema_statements"
        parts << adapters.const_get(database)::SchemaStatements
      end
      parts.flat_map { |part| methods_of(part, Object)["public"] }
    end

    def nested_constants
      owners = (NAMESPACES + BASE_CLASSES + MIXINS.grep(/\AActive/)).to_h { |name| [name, name.safe_constantize] }
      owners.compact.transform_values { |owner| owner.constants.map(&:to_s) }
    end

    def top_level_constants
      files = RbConfig::CONFIG.values_at("rubylibdir", "rubyarchdir").flat_map { |folder| Dir.children(folder) }
      libraries = files.grep(/\.(rb|so|bundle)\z/).map { |file| File.basename(file, ".*") }
      # Newer versions of Ruby ship part of the standard library as gems.
      libraries += Gem::BUNDLED_GEMS::SINCE.keys if defined?(Gem::BUNDLED_GEMS::SINCE)
      silence_warnings { (libraries + MORE_LIBRARIES - NOT_LIBRARIES).each { |name| try_require(name) } }
      Object.constants.map(&:to_s) - [name]
    end

    # Joins two tables of the same shape. A list may hold names, or lines of names.
    def merge(old, new)
      return (old + new).flat_map(&:split).uniq if new.is_a?(Array)

      old.merge(new) { |_key, old_value, new_value| merge(old_value, new_value) }
    end

    # Sorts each list and packs its names into lines, which keeps the file small. The lookup relies on the order.
    def pack(value)
      return value.sort.to_h.transform_values { |inner| pack(inner) } if value.is_a?(Hash)

      value.flat_map(&:split).sort.join(" ").scan(/\S.{0,#{LINE_WIDTH - 1}}(?= |\z)/)
    end

    def write(table, all_versions)
      header = { "generated" => "By scripts/framework-methods.rb. Do not edit.", "versions" => all_versions }
      File.write(FILE, "#{JSON.pretty_generate(header.merge(pack(table))).gsub(/\[\s+\]/, "[]")}\n")
      puts "Added #{versions}."
    end
  end
end

FrameworkMethods.run
