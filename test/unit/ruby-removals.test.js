// Less common ways in which a Ruby method goes away, and edits that only look like one.
import { expect, test } from 'vitest';
import { brokenBy } from '../../src/languages/broken.ts';
import { comparison } from '../support/in-memory.js';

const SCHEMA = { 'db/schema.rb': "create_table('notes') { |t| t.string 'topic', 'state' }" };

/** What breaks when a file goes from one text to another, and a job runs `code`. */
function found(file, [old, now], code, others = {}) {
  const files = { ...SCHEMA, ...others, [file]: old, 'app/jobs/job.rb': `class Job; def run; ${code}; end; end` };
  return brokenBy(comparison(files, { [file]: now })).map(({ symbol, reason }) => `${symbol} ${reason}`);
}
const ledger = (...bodies) => bodies.map((body) => `class Ledger; ${body}; end`);
const note = (...bodies) => bodies.map((body) => `class Note < ActiveRecord::Base; ${body}; end`);

test.each([
  [
    ['module Ledger; module_function; def sum = 1; end', 'module Ledger; def sum = 1; end'],
    'Ledger.sum',
    'Ledger.sum is gone',
  ],
  [ledger('def a = 1', 'def a = 1; private_class_method :new'), 'Ledger.new', 'Ledger.new is private now'],
  [ledger('def rank = 1', 'protected def rank = 1'), 'Ledger.new.rank', 'Ledger#rank is protected now'],
  [ledger('def sum = 1; alias tally sum', 'alias tally sum'), '', 'Ledger#sum is gone'],
  [['Ledger = Data.define(:from, :to)', 'Ledger = Data.define(:from)'], 'Ledger.new.to', 'Ledger#to is gone'],
  [ledger('include Singleton; def tick = 1', 'include Singleton'), 'Ledger.instance.tick', 'Ledger#tick is gone'],
  [
    ledger('def self.sum(a) = 1', 'def self.sum(a:, b:) = 1'),
    'Ledger.sum(1)',
    'Ledger.sum now takes only keywords (a:, b:)',
  ],
])('%j, called as %s', (versions, code, expected) => {
  expect(found('app/lib/ledger.rb', versions, code)).toEqual([expected]);
});

test.each([
  [note('has_many_attached :scans', ''), 'Note.with_attached_scans', 'Note.with_attached_scans is gone'],
  [note('enum :state, %i[shut]', 'enum :state, %i[shut], scopes: false'), 'Note.shut.first.shut?', 'Note.shut is gone'],
  [note('', 'self.ignored_columns += %w[topic]'), 'Note.first.topic', 'notes.topic is gone'],
  [
    note('scope :live, -> { all }; has_many :notes, -> { live }', 'has_many :notes, -> { live }'),
    '',
    'Note.live is gone',
  ],
])('%j, called as %s', (versions, code, expected) => {
  expect(found('app/models/note.rb', versions, code)).toEqual([expected]);
});

test('a view loses what is no longer a helper_method', () => {
  const versions = ['helper_method :current_shop', ''].map(
    (line) => `class Base; ${line}; private def current_shop = 1; end`,
  );
  const view = { 'app/views/maps/index.html.erb': '<%= current_shop %>' };
  expect(found('app/controllers/base.rb', versions, '', view)).toEqual(['Base#current_shop is gone']);
});

test("a component's template calls the component", () => {
  const versions = ['def heading = 1', ''].map((line) => `class CardComponent < ViewComponent::Base; ${line}; end`);
  const template = { 'app/components/card_component.html.erb': '<%= heading %>' };
  expect(found('app/components/card_component.rb', versions, '', template)).toEqual(['CardComponent#heading is gone']);
});

test.each([
  [
    ['class Ledger; def dump_all = 1; end', 'class Ledger; end; module R; refine(Ledger) { def dump_all = 1 }; end'],
    'Ledger.new.dump_all',
  ],
  [['class Ledger; def self.wipe = 1; end', 'class Ledger; end; class << Ledger; def wipe = 1; end'], 'Ledger.wipe'],
  [
    ['class Ledger; def dump_all = 1; end', 'class Ledger; end; module Kernel; def dump_all = 1; end'],
    'Ledger.new.dump_all',
  ],
  [ledger('def dump_all = 1', ''), 'it = Ledger.new; def it.dump_all = 1; it.dump_all'],
  [ledger('def tag = 1; def a = Class.new { def b = tag }', 'def a = Class.new { def b = tag }'), ''],
  [
    ['def self.all = 1; ', ''].map(
      (own) => `class Ledger; ${own}def all = 1; def self.a = define_method(:b) { all }; end`,
    ),
    '',
  ],
])('%j breaks nothing', (versions, code) => {
  expect(found('app/lib/ledger.rb', versions, code)).toEqual([]);
});
