// Marks give the same step whether they arrive together or one by one, and whether or not tests are parsed.
import { expect, test } from 'vitest';
import { js } from '../../src/languages/js/index.ts';
import { comparison } from '../support/in-memory.js';

const FILES = {
  'cart.ts':
    'export class Cart { total() {} applyTax() {} } export const rate = 1; export const make = () => new Cart();',
  'typed.ts': "import type { Cart } from './cart'; export const f = (cart: Cart) => cart.total();",
  'context.ts': "import type { Cart } from './cart'; export interface Context { cart: Cart }",
  'effect.ts': "import { rate, make } from './cart'; console.log(rate); export const f = () => make().total();",
  'barrel.ts': "export * from './cart';",
  'guess.js': 'export const f = (any) => any.applyTax();',
};
const MARKS = [
  '*',
  'value  rate',
  'type  Cart',
  'value guarded make',
  'value  Cart.prototype.total',
  'value  Cart.prototype.applyTax',
  JSON.stringify({ file: 'cart.ts', kind: 'value', name: 'Cart.prototype.total' }),
];

const outcomeOf = (steps) => ({
  hit: steps.some(({ hit }) => hit),
  onward: new Set(steps.flatMap(({ onward = [] }) => [...onward])),
  passes: new Set(steps.flatMap(({ passes = [] }) => [...passes])),
});

test.each(Object.keys(FILES).slice(1))('every set of marks takes into %s the steps that its members take', (file) => {
  const propagate = js.impact.propagate(comparison(FILES, {}));
  const step = (marks) => propagate('cart.ts', new Set(marks), file);
  for (let bits = 1; bits < 2 ** MARKS.length; bits++) {
    const marks = MARKS.filter((_, at) => bits & (1 << at));
    expect(outcomeOf([step(marks.toReversed())])).toEqual(outcomeOf(marks.map((mark) => step([mark]))));
  }
  expect(outcomeOf([step(MARKS)])).not.toEqual(outcomeOf([]));
});

test('a barrel that exports a test helper passes on the same marks with tests parsed and without', () => {
  const files = {
    'test/help.ts': 'export const help = 1;',
    'inner.ts': "export * from './test/help'; export const rate = 1;",
    'outer.ts': "export * from './inner';",
  };
  const pushed = comparison(files, {});
  const unparsed = (graph) => ({
    ...graph,
    facts: (file) => (file.startsWith('test/') ? undefined : graph.facts(file)),
  });
  const committed = {
    ...pushed,
    before: unparsed(pushed.before),
    after: unparsed(pushed.after),
    graph: unparsed(pushed.graph),
  };
  const [onPush, onCommit] = [pushed, committed].map((sides) =>
    js.impact.propagate(sides)('inner.ts', new Set(['*']), 'outer.ts'),
  );
  expect(onPush).toEqual(onCommit);
  expect(onPush.passes).toEqual(new Set(['*']));
});
