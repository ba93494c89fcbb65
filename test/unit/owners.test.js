import { expect, test } from 'vitest';
import { ownersOf } from '../../src/impact/owners.js';

const ownersIn = (path, text, file = 'app/[id]/tax.rb') =>
  ownersOf([file], { path, text })
    .map(({ owner, count }) => owner.repeat(count))
    .join(' ');

test.each([
  '/app/ billing team',
  '/app/ @billing team',
  '/app/ @billing, @tax',
  '/app/ @',
  '/app/ @org/team/sub',
  '/app/[id]/ @billing',
  '[a-z]pp/ @billing',
  '***/*.rb @billing',
  '!*.rb',
])('GitHub skips the line %j', (line) => expect(ownersIn('CODEOWNERS', `* @all\n${line}`)).toBe('@all'));

test('a file in .github has no sections, and takes escaped brackets', () => {
  expect(ownersIn('.github/CODEOWNERS', '* @all\n[Tax] @lead\n/app/\\[id\\] @a_corp @org/b.c')).toBe(
    '@a_corp @org/b.c',
  );
});

test.each([
  ['* @all\n[Back end] @back\n/app/\n[Security][2]\n*.rb @safe\n^[Style]\n*.rb @style', '@all @back @safe @style'],
  ['[A] @lead\n*\n*.rb @ruby', '@ruby'],
  ['[A]\n* @one\n[B]\n* @two\n[a]\n*.rb @three', '@three @two'],
  ['[A]\n* @same\n[B]\n* @same', '@same'],
  ['* @all\n[A]\n!*.rb\n/app/ @app', '@all'],
  ['[A]\n* @one\n[Unclosed\n*.rb @two', '@two'],
  ['* @@maintainer @org/team/sub nobody a@example.com', '@@maintainer @org/team/sub a@example.com'],
])('GitLab reads %j', (text, expected) => expect(ownersIn('CODEOWNERS', text)).toBe(expected));

test.each([
  ['models/tax.rb', true],
  ['/models/tax.rb', false],
  ['models/', true],
  ['/app', false],
  ['/app/*', false],
  ['/app/**', false],
  ['/app/**/*.rb', true],
  ['/', true],
  ['t[a-c]?.rb', true],
  ['t[!a]x.rb', false],
  ['t[z-a]x.rb', false],
])("GitLab's pattern %s", (pattern, matches) => {
  expect(ownersIn('.gitlab/CODEOWNERS', `${pattern} @a`, 'app/models/tax.rb')).toBe(matches ? '@a' : '');
});
