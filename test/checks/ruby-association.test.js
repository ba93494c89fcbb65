// Ruby's `association` check.
import { expect, test } from 'vitest';
import { findingsOf, ruby, user } from '../support/ruby-findings.js';

const found = findingsOf('association');

const NOTE = 'app/models/note.rb';
const note = { [NOTE]: ruby('class Note < ActiveRecord::Base') };

test("an association's class", () => {
  expect(found({ ...note, ...user('has_many :notes') }, { [NOTE]: null })).toEqual(['user.rb:2 Note is gone']);
});

test('a polymorphic association may hold any other class', () => {
  const files = {
    [NOTE]: ruby('class Note < ActiveRecord::Base', 'has_many :users, as: :subject'),
    ...user('belongs_to :subject, polymorphic: true'),
  };
  expect(found(files, { [NOTE]: null })).toEqual([]);
});
