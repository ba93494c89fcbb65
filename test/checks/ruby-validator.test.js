// Ruby's `validator` check.
import { expect, test } from 'vitest';
import { findingsOf, ruby, user } from '../support/ruby-findings.js';

const found = findingsOf('validator');

test('a validator, which a gem may have too', () => {
  const validator = 'app/validators/email_format_validator.rb';
  const files = { [validator]: ruby('class EmailFormatValidator'), ...user('validates :email, email_format: true') };
  expect(found(files, { [validator]: null })).toEqual(['? user.rb:2 EmailFormatValidator is gone']);
});
