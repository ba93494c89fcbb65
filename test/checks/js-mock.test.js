import { expect, test } from 'vitest';
import { broken } from '../support/js-findings.js';

const FILES = {
  'package.json': '{}',
  'src/mailer.ts': 'export const send = (to: string) => to;\n',
  'src/signup.test.ts': "vi.mock('./mailer', () => ({ send: vi.fn() }));\n",
};

test('a commit that moves a module finds its mock in a test that it does not touch', () => {
  expect(broken(FILES, { 'src/mailer.ts': null, 'src/mail/mailer.ts': FILES['src/mailer.ts'] })).toEqual([
    'src/signup.test.ts:1 src/mailer.ts is gone (renamed to src/mail/mailer.ts?)',
  ]);
});

test('a commit that adds a mock of no file', () => {
  expect(broken(FILES, { 'src/a.test.ts': "jest.mock('./maler');\n" })).toEqual([
    'src/a.test.ts:1 ./maler leads to no file (did you mean ./mailer?)',
  ]);
});
