// The model of a Ruby program: ancestors, the types of receivers, and what a call means.
import { describe, expect, test } from 'vitest';
import { modelOf } from '../../src/languages/ruby/model/classes.ts';
import { resolveMethod } from '../../src/languages/ruby/model/methods.ts';
import { receiverOf } from '../../src/languages/ruby/model/types.ts';
import { linkedGraph } from '../support/in-memory.js';

const modelFor = (files) => modelOf(linkedGraph(files));
const classIn = (source, name) => modelFor({ 'lib/a.rb': source }).classNamed(name);

describe('ancestors', () => {
  test("are in Ruby's order", () => {
    const source = `module A; end; module B; end; module P; end; module Q; end
      class Base; include Q; end
      class Tax < Base; include A; prepend P; include B; include Q; end`;
    expect(classIn(source, 'Tax').ancestors).toEqual(['P', 'Tax', 'B', 'A', 'Base', 'Q']);
  });

  test("include what the project's own macro mixes in, at the place of its call", () => {
    const source = `module A; end; module B; end; module Priced; end
      module Macros; def priced = include(Priced); end
      class Book; extend Macros; include A; priced; include B; end
      class Pen; extend Macros; end`;
    expect(classIn(source, 'Book').ancestors).toEqual(['Book', 'B', 'Priced', 'A']);
    expect(classIn(source, 'Pen').ancestors).toEqual(['Pen']);
  });

  test("include what the project adds to a gem's class", () => {
    const source = 'module Stamped; end; ActiveRecord::Base.include(Stamped); class Book < ActiveRecord::Base; end';
    expect(classIn(source, 'Book').ancestors).toEqual(['Book', 'ActiveRecord::Base', 'Stamped']);
  });

  test("of a gem's are listed apart", () => {
    const type = classIn('class Base < Gem::Thing; end; class Tax < Base; include Comparable; end', 'Tax');
    expect(type.unknownAncestors()).toEqual(['Comparable', 'Gem::Thing']);
  });
});

test.each([
  ['lib/tax.rb', 'class Tax < ActiveRecord::Base; end', true],
  ['lib/tax.rb', 'class Tax; include Mongoid::Document; end', true],
  ['lib/tax.rb', 'class Tax < Gem::Record; belongs_to :zone; end', true],
  ['app/models/tax.rb', 'module Shop; end; class Tax < Shop.base_class; end', true],
  ['app/models/tax.rb', 'class Tax; include Interactor; end', false],
  ['app/models/tax.rb', 'class Tax < StandardError; end', false],
])('is %s with %s a model: %s', (file, source, isModel) => {
  expect(
    modelFor({ [file]: source })
      .classNamed('Tax')
      .isModel(),
  ).toBe(isModel);
});

const SHOP = {
  'app/models/order.rb': `class Order < ActiveRecord::Base
    belongs_to :buyer, class_name: 'Customer'
    has_many :lines
    scope :open, -> { all }
    def self.current = first
  end`,
  'app/models/line.rb': 'class Line < ActiveRecord::Base; end',
  'app/models/customer.rb': 'class Customer < ActiveRecord::Base; def discount = 1; end',
  'lib/tax.rb': 'class Tax; def rate = 1; end',
};

test.each([
  ['Order.find(1).x', 'instance Order'],
  ['Order.open.where(a: 1).x', 'relation Order'],
  ['Order.find(1).buyer.x', 'instance Customer'],
  ['order = Order.first; order.lines.each { |each| each.x }', 'instance Line'],
  ['Order.new.lines.map(&:x)', 'instance Line'],
  ['Tax.new.class.x', 'class Tax'],
  ['Order.current.x', 'instance Order?'],
  ['@old_order.buyer.x', 'instance Customer?'],
  ['thing.customers.x', 'relation Customer?'],
  ['it = Order.first; it = Line.first; it.x', 'unknown'],
  ['Stripe::Order.retrieve.x', 'gem'],
  ['helpers.x', 'view'],
])('the receiver in %s is %s', (code, expected) => {
  const file = 'app/services/run.rb';
  const model = modelFor({ ...SHOP, [file]: `class Run; def call(thing); ${code}; end; end` });
  const facts = model.graph.facts(file);
  const { kind, name, isGuess } = receiverOf(
    { file, facts },
    facts.calls.find((call) => call.name === 'x'),
    model.snapshot,
  );
  expect(name ? `${kind} ${name}${isGuess ? '?' : ''}` : kind).toBe(expected);
});

test.each([
  ['class Tax; def rate = 1; end', 'found Tax'],
  ['module Rated; def rate = 1; end; class Tax; include Rated; def rate = 2; end', 'found Tax'],
  ['module Rated; def rate = 1; end; class Tax; prepend Rated; def rate = 2; end', 'found Rated'],
  ['class Tax; def self.rate = 1; end', 'missing certain'],
  ['class Tax; setting :rate; end', 'missing likely'],
  ['class Tax; def method_missing(*) = 1; end', 'unknown'],
  ['class Tax < Gem::Thing; end', 'unknown'],
])('in %s, Tax#rate is %s', (source, expected) => {
  const receiver = { kind: 'instance', name: 'Tax', isExact: true };
  const { status, definition, certainty } = resolveMethod(receiver, 'rate', modelFor({ 'lib/tax.rb': source }));
  expect([status, definition?.owner ?? certainty].filter(Boolean).join(' ')).toBe(expected);
});
