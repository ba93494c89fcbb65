// Ruby's `column` check.
import { expect, test } from 'vitest';
import { findingsOf, job, schema, user } from '../support/ruby-findings.js';

const found = findingsOf('column');

const dump = (...columns) => ({
  'db/structure.sql': `CREATE TABLE public.users (\n${columns.map((name) => `  ${name} numeric(8,2) DEFAULT 'a,b'`).join(',\n')}\n);\n`,
});
test.each([
  ['schema.rb', schema],
  ['structure.sql', dump],
])('a column of %s', (_, tables) => {
  const files = {
    ...tables('email', 'nickname'),
    ...user('validates :nickname, presence: true', 'def shout = nickname_changed?', 'def mail = email'),
    ...job('User.where(nickname: 1)', 'User.first.nickname = 1', 'thing.where(nickname: 1)'),
  };
  expect(found(files, tables('email'))).toEqual(
    ['bill_job.rb:3', 'bill_job.rb:4', 'user.rb:2', 'user.rb:3'].map((place) => `${place} users.nickname is gone`),
  );
});
