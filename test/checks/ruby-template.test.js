// Ruby's `template` check.
import { expect, test } from 'vitest';
import { findingsOf } from '../support/ruby-findings.js';

const found = findingsOf('template');

test('a partial', () => {
  const files = {
    'app/views/bills/_row.html.erb': '<td>',
    'app/views/bills/index.html.erb': "<%= render 'bills/row' %>",
  };
  expect(found(files, { 'app/views/bills/_row.html.erb': null })).toEqual([
    'index.html.erb:1 app/views/bills/_row.html.erb is gone',
  ]);
});

test('a gem has the view that the app stops overriding', () => {
  const files = {
    'Gemfile.lock': 'GEM\n  specs:\n    devise (4.9.0)\n    money (6.0.0)\n',
    'app/views/devise/shared/_links.html.erb': '<a>',
    'app/views/pages/home.html.erb': "<%= render 'devise/shared/links' %>",
  };
  expect(found(files, { 'app/views/devise/shared/_links.html.erb': null })).toEqual([]);
});

test('a new render of a partial that was never added', () => {
  const page = (text) => ({ 'app/views/bills/index.html.erb': text });
  expect(found(page(''), page("<%= render 'row' %>"))).toEqual(['index.html.erb:1 row has no partial']);
});
