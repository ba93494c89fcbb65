import { expect, test } from 'vitest';
import { rubyOf } from '../../src/languages/ruby/extract/templates.js';

/** The Ruby on each line of a template. */
const linesOf = (source, dialect) =>
  rubyOf(source, dialect)
    .code.split('\n')
    .map((line) => line.replace(/ *; */g, ';').trim());

test.each([
  ['<p>\n<%= total %></p>\n', ['', 'total;', '']],
  ['<%- if a -%><%== b %><% end %>', ['if a;b;end;']],
  ['<%# a\nb %><%= c %>', ['', 'c;']],
  ['<% a # note %><%= b %>', ['a;b;']],
  ['<%%= a %><%= "#{b}" %>', ['"#{b}";']],
])('ERB %j', (source, lines) => {
  expect(linesOf(source, 'erb')).toEqual(lines);
});

test.each([
  ['%p= total', ['total']],
  ['%a{ href: url }(title=name) Hi #{user}', ['({ href: url });(name);(user)']],
  ['- items.each do |item|\n  = item', ['items.each do |item|;end', 'item']],
  ['- if a\n- elsif b\n- else', ['if a;end', 'if b;end', '']],
  ['= link_to a,\n  b\n= c', ['link_to a,', 'b', 'c']],
  ['= link_to(a, |\n  b) |\n= c', ['link_to(a,', 'b)', 'c']],
  ['- a.each do | b |\n  = b', ['a.each do | b |;end', 'b']],
  ['-# gone\n:ruby\n  a = 1\n%p text', ['', '', 'a = 1', '']],
])('Haml %j', (source, lines) => {
  expect(linesOf(source, 'haml')).toEqual(lines);
});

test.each([
  ['li: a.link href=url(1) = name', ['(url(1));name']],
  ['a(href=url title="x y")', ['(url);("x y")']],
  ['/ gone\nruby:\n  a = 1', ['', '', 'a = 1']],
])('Slim %j', (source, lines) => {
  expect(linesOf(source, 'slim')).toEqual(lines);
});

test('a schedule calls its jobs and commands', () => {
  const schedule = 'bill:\n  class: BillJob\n  command: "Bill.sweep"\nSweepJob:';
  expect(linesOf(schedule, 'schedule')).toEqual([
    '',
    'BillJob.perform_later(*nil)',
    'Bill.sweep',
    'SweepJob.perform_later(*nil)',
  ]);
});
