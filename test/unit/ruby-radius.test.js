// What the count follows in Ruby, where the model knows a receiver's class.
import { expect, test } from 'vitest';
import { verdictRules } from '../../src/engine/verdict.ts';
import { verdictOf } from '../../src/impact/verdict.ts';
import { analysis } from '../support/in-memory.js';

/** The services that an edit of the first `= 1` in a file reaches. */
function reached(files, file) {
  const change = analysis(files, { [file]: files[file].replace('= 1', '= 2') });
  const rules = verdictRules(change, change.project.config.preCommit, true);
  return verdictOf(change.graph, change.changes, rules).affected.map(({ name }) => name);
}
const service = (name, code) => ({
  [`app/services/${name.toLowerCase()}.rb`]: `class ${name}; def self.call(id) = ${code}; end`,
});
const model = (name, body = 'def discount = 1') => ({
  [`app/models/${name.toLowerCase()}.rb`]: `class ${name} < ActiveRecord::Base; ${body}; end`,
});

const SHOP = {
  ...model('Customer'),
  ...model('Vendor'),
  ...model('Coupon'),
  ...model('Order', "belongs_to :buyer, class_name: 'Customer'"),
  ...service('Quote', 'Order.find(id).buyer.discount'),
  ...service('Checkout', 'Quote.call(id)'),
};

test('a call through an association reaches that class alone, and the walk goes on from it', () => {
  expect(reached(SHOP, 'app/models/customer.rb')).toEqual(['Quote', 'Checkout']);
  expect(reached(SHOP, 'app/models/vendor.rb')).toEqual([]);
});

test("a file that uses a model is not reached by a call on another class's record", () => {
  const files = { ...SHOP, ...service('Quote', '[Vendor.count, Customer.find(id).discount]') };
  expect(reached(files, 'app/models/vendor.rb')).toEqual([]);
});

test.each([
  ['include Rated', ['Bill']],
  ['include Rated; def rate = 5', []],
  ['include Rated; def rate = super + 5', ['Bill']],
  ['include Rated; alias old_rate rate; def rate = old_rate + 5', ['Bill']],
  ['prepend Rated; def rate = 5', ['Bill']],
  ['include Rated; include Flat', []],
  ['include Flat; include Rated', ['Bill']],
])("a mixin's method, in a class that says %s", (body, expected) => {
  const files = {
    'lib/rated.rb': 'module Rated; def rate = 1; end',
    'lib/flat.rb': 'module Flat; def rate = 0; end',
    'lib/tax.rb': `class Tax; ${body}; end`,
    ...service('Bill', 'Tax.new.rate'),
  };
  expect(reached(files, 'lib/rated.rb')).toEqual(expected);
});

test.each(['app/models', 'app/lib', 'lib'])('a class in %s reaches the same services', (folder) => {
  const files = {
    [`${folder}/tax.rb`]: 'class Tax; include Interactor; def call = 1; end',
    ...service('Sell', 'Tax.call(id:)'),
  };
  expect(reached(files, `${folder}/tax.rb`)).toEqual(['Sell']);
});

test('code in a string uses the methods that it names', () => {
  const body =
    'def self.[](key) = 1; def self.define(key) = class_eval("def self.#{key} = self[:#{key}]"); define :host';
  expect(reached({ ...model('Setting', body), ...service('Link', 'Setting.host') }, 'app/models/setting.rb')).toEqual([
    'Link',
  ]);
});
