import { expect, test } from 'vitest';
import {
  gemAnswers,
  hasUrlHelpers,
  isDistinctive,
  isFrameworkConstant,
  isOfCollections,
  isOfEveryObject,
  isOfModels,
  isOfRecords,
  isOfViews,
} from '../../src/languages/ruby/model/framework-methods.js';
import table from '../../src/languages/ruby/model/framework-methods.json';

test('every name in the table is found', () => {
  const missing = Object.entries(table.methods).flatMap(([owner, sides]) =>
    Object.values(sides)
      .flatMap((methods) => [...methods.public, ...methods.private])
      .flatMap((line) => line.split(' '))
      .filter((name) => !gemAnswers(owner, name)),
  );
  expect(missing).toEqual([]);
});

test.each([
  ['ActiveRecord::Base', 'save!'],
  ['ActiveRecord::Base', 'create_or_update'],
  ['ActiveRecord::Base', 'update_attribute!'],
  ['ActiveRecord::Base', 'to_global_id'],
  ['ActiveModel::Model', 'valid?'],
  ['ActionController::Base', 'cookies'],
  ['ActionController::API', 'head'],
  ['ActionView::Helpers::TagHelper', 'content_tag'],
  ['ActionMailer::Base', 'mail'],
  ['ActiveJob::Base', 'retry_job'],
  ['ActiveRecord::Migration', 'add_column'],
  ['ActiveRecord::Migration', 'validate_check_constraint'],
  ['Sidekiq::Worker', 'jid'],
  ['Comparable', 'clamp'],
])('an instance of %s has %s', (ancestor, method) => {
  expect(gemAnswers(ancestor, method, true)).toBe(true);
  expect(gemAnswers(ancestor, `${method}_nonsense`, true)).toBe(false);
});

test.each([
  ['ActiveRecord::Base', 'has_many'],
  ['ActionController::Base', 'rate_limit'],
  ['ActiveJob::Base', 'perform_later'],
])('%s has the class method %s, and its instances do not', (ancestor, method) => {
  expect([gemAnswers(ancestor, method), gemAnswers(ancestor, method, true)]).toEqual([true, false]);
});

test('an ancestor has only its own methods', () => {
  expect(gemAnswers('ActionController::API', 'link_to')).toBe(false);
  expect(gemAnswers('ActiveModel::Model', 'save')).toBe(false);
  expect(gemAnswers('Comparable', 'upcase')).toBe(false);
});

test.each(['Devise::Mailer', 'constructor'])('nothing is known about %s', (ancestor) => {
  expect(gemAnswers(ancestor, 'mail')).toBeUndefined();
});

test('methods of both the oldest and the newest Rails are listed', () => {
  expect(['arel_attribute', 'normalizes', 'with_recursive'].filter((name) => !isOfModels(name))).toEqual([]);
  expect(['text_area_tag', 'textarea_tag'].filter((name) => !isOfViews(name))).toEqual([]);
});

test('a record lacks the methods of a relation', () => {
  expect([isOfModels('where'), isOfRecords('where')]).toEqual([true, false]);
});

test('a private method of Kernel cannot be called from outside', () => {
  expect([isOfEveryObject('puts'), isOfEveryObject('puts', true)]).toEqual([true, false]);
  expect(isOfEveryObject('presence', true)).toBe(true);
});

test("a collection's public method counts though Kernel has a private one of that name", () => {
  expect([isOfCollections('select'), isOfCollections('puts')]).toEqual([true, false]);
});

test('controllers and views have URL helpers, and jobs do not', () => {
  const ancestors = ['ActionController::API', 'ActionView::Helpers', 'ActiveJob::Base'];
  expect(ancestors.map(hasUrlHelpers)).toEqual([true, true, false]);
});

test('a name is distinctive if it is long or compound, and not from Ruby or Rails', () => {
  expect(['gross_total', 'total', 'each_slice', 'table_name='].filter(isDistinctive)).toEqual(['gross_total']);
});

test('top-level constants are those of Ruby, its standard library and Rails', () => {
  const known = ['Comparable', 'CSV', 'Net', 'SecureRandom', 'ActiveStorage', 'I18n'];
  expect([...known, 'Invoice', 'FrameworkMethods', ''].filter(isFrameworkConstant)).toEqual(known);
});
