import { expect, test } from 'vitest';
import { withoutExamplesOf } from '../../src/languages/ruby/checks/test-excerpt.js';

const OLD = `describe Tax do
  let(:tax) { Tax.new }

  context 'abroad' do
    it 'is free' do
      tax.free

      tax.rate
    end
  end

  context 'at home' do
    it 'has a rate' do
      tax.rate
    end

    it 'rounds' do
      tax.round
      tax.total
    end
  end
end
`;

/** The numbers of the lines that hold code. */
const linesIn = (text) => text.split('\n').flatMap((line, at) => (line.trim() ? at + 1 : []));

test('an edited example stays on its lines, with the groups around it and their set-up', () => {
  expect(linesIn(withoutExamplesOf(OLD, OLD.replace('tax.round', 'tax.ruond')))).toEqual([
    1, 2, 12, 17, 18, 19, 20, 21, 22,
  ]);
});

test('an example that only loses a line counts as edited', () => {
  expect(withoutExamplesOf(OLD, OLD.replace('      tax.round\n', ''))).toContain('tax.total');
});

test('an example that loses its `end` stays, so that the syntax error does', () => {
  expect(withoutExamplesOf(OLD, OLD.replace('      tax.total\n    end\n', '      tax.total\n'))).toContain(
    "it 'rounds' do",
  );
});

test('an unchanged example stays if it uses a name that the change takes away', () => {
  expect(linesIn(withoutExamplesOf(OLD, OLD, ['free']))).toEqual([1, 2, 4, 5, 6, 8, 9, 10, 22]);
});
