// Ruby's `translation` check. test/unit/ruby-translations.test.js has its rules.
import { expect, test } from 'vitest';
import { createRepo } from '../support/repo.js';

const texts = (key) => ({ 'config/locales/en.yml': `en:\r\n  bills:\r\n    show:\r\n      ${key}: Bill\r\n` });
const VIEW = { 'app/views/bills/show.html.haml': "%h1= t('.title')" };

test('a commit that only edits a locale file is told what it breaks', () => {
  const { stderr } = createRepo({ ...texts('title'), ...VIEW })
    .stage(texts('heading'))
    .kaskd(['pre-commit']);
  expect(stderr).toMatch(/bills\.show\.title is gone from the default locale\n +app\/views\/bills\/show\.html\.haml:1/);
});

test('audit finds a key that is missing', () => {
  expect(createRepo({ ...texts('heading'), ...VIEW }).json(['audit']).broken).toMatchObject([
    { check: 'translation', symbol: 'bills.show.title', certainty: 'certain' },
  ]);
});
