// What a name means in one snapshot of a JS or TS program.
import { describe, expect, test } from 'vitest';
import { codeModelsOf, modelsOf, quickModelsOf } from '../../src/languages/js/model/index.ts';
import { comparison } from '../support/in-memory.js';

const modelOf = (files) => modelsOf(comparison(files, {})).after;

/** `found tax.ts rate`, `missing`, `missing (likely)` or `unknown`. */
function summary({ status, certainty, definition = [] }) {
  const places = [definition].flat().map((each) => (each.name ? `${each.module ?? each.file} ${each.name}` : each));
  return [status, ...places, ...(certainty === 'likely' ? ['(likely)'] : [])].join(' ');
}

test.each([
  ["import './tax';", './tax', 'found tax.ts'],
  ["import './nothing';", './nothing', 'missing'],
  ["import 'react';", 'react', 'unknown'],
  ["new URL('./built.wasm', import.meta.url);", './built.wasm', 'missing (likely)'],
])('the file behind %s', (source, specifier, expected) => {
  const model = modelOf({ 'tax.ts': '', 'a.ts': source });
  expect(summary(model.resolveImport({ importer: 'a.ts', specifier }))).toBe(expected);
});

describe('exports', () => {
  const TAX = { 'tax.ts': 'export const rate = 1; export default function round() {}' };

  test.each([
    ["export * from './tax';", 'rate', 'found tax.ts rate'],
    ["export * from './tax';", 'default', 'missing'],
    ["export * from './tax';", 'other', 'missing'],
    ["export * from './tax'; export const rate = 2;", 'rate', 'found index.ts rate'],
    ["export { default as vat } from './tax';", 'vat', 'found tax.ts round'],
    ["export { other } from './tax';", 'other', 'missing'],
    ["export * as tax from './tax';", 'tax', 'found tax.ts *'],
    ["export { useState } from 'react';", 'useState', 'found react useState'],
    ["export * from 'react'; export * from './tax';", 'rate', 'found tax.ts rate'],
    ["export * from 'react';", 'rate', 'unknown'],
    ["export * from './generated';", 'rate', 'missing (likely)'],
    ["export { rate } from './circle';", 'rate', 'missing'],
    ['Object.assign(exports, load());', 'rate', 'unknown'],
    ['export const = ;', 'rate', 'unknown'],
  ])('in `%s`, %s is %s', (source, name, expected) => {
    const model = modelOf({
      ...TAX,
      'circle.ts': "export * from './index';",
      'index.ts': source,
      'a.ts': "import './index';",
    });
    expect(summary(model.resolveImportedName({ importer: 'a.ts', specifier: './index' }, name))).toBe(expected);
  });

  test('barrels that export each other list each name once', () => {
    const files = { ...TAX, 'a.ts': "export * from './b';", 'b.ts': "export * from './a'; export * from './tax';" };
    expect(modelOf(files).exportedNames('a.ts')).toEqual({ names: ['rate'], isComplete: true });
  });

  test('the count does not look into a test helper, and the checks do', () => {
    const sides = comparison({ 'test/help.ts': 'export const h = 1;', 'a.ts': "export * from './test/help';" }, {});
    expect(codeModelsOf(sides).after.exportedNames('a.ts')).toEqual({ names: [], isComplete: false });
    expect(modelsOf(sides).after.exportedNames('a.ts')).toEqual({ names: ['h'], isComplete: true });
  });
});

describe('members', () => {
  const SHOP = {
    'base.ts': 'export class Base { id() {} total() {} }',
    'cart.ts': `import { Base } from './base'; import { Widget } from 'ui';
      export class Cart extends Base { total() {} size = 1; static empty = () => new Cart(); }
      export class Panel extends Widget {}
      export declare function find(id: number): Cart; export declare function find(): unknown;`,
  };
  const using = (code) => modelOf({ ...SHOP, 'a.ts': `import { Cart, Panel, find } from './cart';\n${code}` });
  const lastReceiver = (model) => {
    const { of, name } = model.sitesOf('a.ts').members.at(-1);
    return [model.valueOf('a.ts', of), name];
  };

  test.each([
    ['new Cart().total()', 'found cart.ts Cart.prototype.total'],
    ['new Cart().id()', 'found base.ts Base.prototype.id'],
    ['Cart.empty().size', 'found cart.ts Cart.prototype.size'],
    ['(all: Cart[]) => all.map((each) => each.size)', 'found cart.ts Cart.prototype.size'],
    ['async (load: () => Promise<Cart>) => (await load()).size', 'found cart.ts Cart.prototype.size'],
    ["(cart: Pick<Cart, 'total'>) => cart.total()", 'found cart.ts Cart.prototype.total'],
    ['find(1).size', 'found cart.ts Cart.prototype.size (likely)'],
    ['new Cart().totl()', 'missing'],
    ['find(1).totl()', 'missing (likely)'],
    ['new Cart().toString()', 'unknown'],
    ['new Panel().open()', 'unknown'],
    ['(cart: any) => cart.total()', 'unknown'],
  ])('%s is %s', (code, expected) => {
    const model = using(code);
    expect(summary(model.resolveMember(...lastReceiver(model)))).toBe(expected);
  });

  test('the quick model does not parse a very large module for its call sites', () => {
    const fields = Array.from({ length: 700 }, (_, at) => `field${at}: 1`);
    const caller = "import { Cart } from './cart'; Cart.empty().total();";
    const sides = comparison({ ...SHOP, 'small.ts': caller, 'large.ts': `${caller} const all = { ${fields} };` }, {});
    const filesBy = (models) =>
      models(sides)
        .after.referencesTo({ file: 'cart.ts', name: 'Cart.prototype.total' })
        .map(({ file }) => file);
    expect(filesBy(codeModelsOf)).toEqual(['large.ts', 'small.ts']);
    expect(filesBy(quickModelsOf)).toEqual(['small.ts']);
  });

  test('the ancestors of a class come nearest first', () => {
    const model = using('class Gift extends Cart {} new Gift().size');
    const owners = [...model.ancestorsOf(lastReceiver(model)[0])].map(({ owner }) => owner);
    expect(owners).toEqual(['Gift.prototype', 'Cart.prototype', 'Base.prototype']);
  });

  test.each([
    ['written', 'export const f = (cart: Cart) => cart.total();', [{ declaration: 'f' }]],
    [
      'inferred',
      'export class A { f(on) { if (on) Cart.empty().total(); } }',
      [{ declaration: 'A.prototype.f', conditions: 1 }],
    ],
    ['in a type', "export type T = Cart['total'];", [{ declaration: 'T', isType: true }]],
    ['another class', 'class B { total() {} } export const f = (b: B) => b.total();', []],
  ])('the references to a method, where the receiver is %s', (_, code, expected) => {
    expect(using(code).referencesTo({ file: 'cart.ts', name: 'Cart.prototype.total' })).toMatchObject(expected);
  });
});
