import { expect, test } from 'vitest';
import { brokenBy } from '../../src/languages/broken.ts';
import { comparison, linkedGraph } from '../support/in-memory.js';

const TAX = 'app/services/tax.rb';
const BILL = 'app/services/bill.rb';
const FILES = {
  [TAX]: 'class Tax\n  def self.rate = 1\nend\n',
  [BILL]: 'class Bill\n  def total = Tax.rate\nend\n',
  'src/tax.ts': 'export const rate = 1;\n',
  'src/bill.ts': "import { rate } from './tax.js';\nexport const total = rate;\n",
};

const targets = (graph, file) => [...new Set(graph.edges(file).map(({ to }) => to))];

test('a constant and an import each link to the file that declares them', () => {
  const graph = linkedGraph(FILES);
  expect(targets(graph, BILL)).toEqual([TAX]);
  expect(targets(graph, 'src/bill.ts')).toEqual(['src/tax.ts']);
});

test('an alias in the config resolves an import', () => {
  const files = { ...FILES, 'src/bill.ts': "import 'money/tax';" };
  expect(targets(linkedGraph(files), 'src/bill.ts')).toEqual([]);
  expect(targets(linkedGraph(files, { aliases: { money: 'src' } }), 'src/bill.ts')).toEqual(['src/tax.ts']);
});

test('a deleted file keeps its former users in the graph of both sides', () => {
  const { after, graph } = comparison(FILES, { [TAX]: null });
  expect(targets(after, BILL)).toEqual([]);
  expect(targets(graph, BILL)).toEqual([TAX]);
});

test('an edit links anew only the files that it concerns', () => {
  const { after } = comparison(FILES, { [TAX]: 'class Levy\nend\n' });
  expect([...after.relinked].toSorted()).toEqual([BILL, TAX]);
});

test.each([
  [TAX, 'class Tax\n  def self.percent = 1\nend\n', BILL],
  ['src/tax.ts', 'export const percent = 1;\n', 'src/bill.ts'],
])('a rename in %s breaks its user', (cause, source, file) => {
  expect(brokenBy(comparison(FILES, { [cause]: source }))).toMatchObject([{ file, cause, certainty: 'certain' }]);
});
