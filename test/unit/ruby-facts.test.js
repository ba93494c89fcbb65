// A small run reads a file once, for its facts and its call sites together. The facts must not show it.
import { expect, test, vi } from 'vitest';

const SOURCES = [
  ['class Bill\n  def a = Tax.rate; def b = Tax.rate\n  def c\n    Tax.rate\n    Tax.rate\n  end\nend', 'ruby'],
  ['class Bill\n  has_many :notes, -> { recent.limit(1) }\n  def a(x) = x.instance_eval { total.round }\nend', 'ruby'],
  ['<p data-controller="cart"><%= Tax.rate %></p>\n<p data-controller="cart"><%= Tax.rate %></p>', 'erb'],
];

test('the facts are the same in a small run and in a large one', async () => {
  // Other tests in this process have parsed many files.
  vi.resetModules();
  const { isSmallRun } = await import('../../src/languages/kept-trees.ts');
  const { extractRuby } = await import('../../src/languages/ruby/extract/index.ts');
  const read = () => JSON.stringify(SOURCES.map(([source, dialect]) => extractRuby(source, dialect)));
  expect(isSmallRun()).toBe(true);
  const inSmallRun = read();
  while (isSmallRun()) extractRuby('', 'ruby');
  expect(read()).toBe(inSmallRun);
});
