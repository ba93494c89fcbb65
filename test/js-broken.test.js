import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { createRepo } from './support/repo.js';

const lineOf = ({ file, line, symbol, reason, certainty }) =>
  `${file}:${line} ${symbol} ${reason}${certainty === 'likely' ? ' (likely)' : ''}`;
const findings = (files, edit) => createRepo(files).stage(edit).json(['check', '--staged']).broken;
const broken = (files, edit) => findings(files, edit).map(lineOf);
/** The files with a finding. A likely one ends in `?`. */
const named = (files, edit) =>
  findings(files, edit)
    .map(({ file, certainty }) => (certainty === 'likely' ? `${file}?` : file))
    .toSorted();

describe('files', () => {
  const TAX = 'export const rate = () => 20;\nexport const other = () => 0;\n';

  test('a deleted file breaks each way to load it, unless the load may fail', () => {
    const files = {
      'tax.js': TAX,
      'import.js': "import './tax';",
      'lazy.js': "export const load = () => import('./tax.js');",
      'require.cjs': "require('./tax');",
      'caught.js': "export const load = () => import('./tax.js').catch(() => null);",
      'tried.cjs': "try { require('./tax'); } catch {}",
      'never-worked.js': "import './nothing';",
    };
    expect(named(files, { 'tax.js': null })).toEqual(['import.js', 'lazy.js', 'require.cjs']);
  });

  test('a moved file breaks its importers and its own relative imports', () => {
    const tax = `import './round';\n${TAX}`;
    const files = { 'tax.ts': tax, 'round.ts': '', 'bill.ts': "// Bills\nimport { rate } from './tax';" };
    expect(broken(files, { 'tax.ts': null, 'lib/tax.ts': tax })).toEqual([
      'lib/tax.ts:1 ./round no longer leads to round.ts',
      'bill.ts:2 tax.ts is gone (renamed to lib/tax.ts?)',
    ]);
  });

  test('not a file that becomes a link', () => {
    const repo = createRepo({ 'tax.js': TAX, 'copy.js': TAX, 'bill.js': "import { rate } from './tax';" });
    repo.write({ 'tax.js': null });
    symlinkSync('copy.js', join(repo.dir, 'tax.js'));
    expect(repo.stage().json(['check', '--staged']).broken).toEqual([]);
  });

  test.each([
    ['is ignored from now on', { '.gitignore': '/tax.*\n' }],
    ['becomes a folder', { 'tax/index.ts': TAX }],
    ['is built from another language', { 'tax.coffee': 'rate = 1' }],
  ])('not a file that %s', (_, edit) => {
    const files = { 'tax.js': TAX, 'bill.js': "import { rate } from './tax';" };
    expect(broken(files, { 'tax.js': null, ...edit })).toEqual([]);
  });
});

describe('exports', () => {
  const TAX = 'export const rate = () => 20;\nexport type Rate = number;\nexport default 1;\n';
  const files = {
    'tax.ts': TAX,
    'index.ts': "export * from './tax';\nexport * as tax from './tax';",
    'barrel.ts': "export { rate as vat } from './tax';",
    'bill.ts': "import {\n  type Rate,\n  rate,\n} from './index';",
    'space.ts': "import { tax } from './index';\ntax.rate();",
    'lazy.ts': "const { rate } = await import('./tax');\nrate();",
    'shadow.ts': "import * as tax from './tax';\nexport const f = (tax: any) => tax.rate();",
    'guard.js': "import * as tax from './tax';\nif (tax.rate) tax.rate();",
    'plain.ts': "import one from './tax';",
  };

  test('a renamed export, through barrels and namespaces', () => {
    expect(broken(files, { 'tax.ts': TAX.replace('rate', 'percent') })).toEqual(
      ['barrel.ts:1', 'bill.ts:3', 'lazy.ts:1', 'space.ts:2'].map((at) => `${at} rate is gone (renamed to percent?)`),
    );
  });

  test('a barrel that names the export is broken, and so are those who take it from there', () => {
    const through = {
      'tax.ts': TAX,
      'index.ts': "export { rate } from './tax';",
      'bill.ts': "import { rate } from '.';",
    };
    expect(named(through, { 'tax.ts': '' })).toEqual(['bill.ts', 'index.ts']);
  });

  test('a type and a default export', () => {
    expect(broken(files, { 'tax.ts': 'export const rate = () => 20;' })).toEqual([
      'bill.ts:2 Rate is gone',
      'plain.ts:1 the default export of tax.ts is gone',
    ]);
  });

  test('a dropped `export *`, with the changed file as the cause', () => {
    expect(findings(files, { 'index.ts': "export * as tax from './tax';" })).toMatchObject([
      { file: 'bill.ts', symbol: 'Rate', cause: 'index.ts' },
      { file: 'bill.ts', symbol: 'rate', cause: 'index.ts' },
    ]);
  });

  test('not a name that a package may give', () => {
    expect(broken(files, { 'tax.ts': "export * from 'taxes'; export default 1;" })).toEqual([]);
  });

  test('CommonJS', () => {
    const old = {
      'tax.js': 'module.exports = { rate() { return 20; }, other: 1 };',
      'picked.js': "const { rate } = require('./tax');\nrate();",
      'whole.js': "const tax = require('./tax');\ntax.rate();",
      'unused.js': "const { rate } = require('./tax');",
    };
    expect(named(old, { 'tax.js': 'exports.other = 1;' })).toEqual(['picked.js', 'whole.js']);
    expect(named(old, { 'tax.js': "Object.assign(exports, require('taxes'));" })).toEqual([]);
  });
});

describe('members of a class', () => {
  const APP =
    'export class App {\n  setTool(name: string) { return name; }\n  static open = () => new App(); [KEY]() {}\n}\n';
  const renamed = { 'app.ts': APP.replace('setTool', 'pickTool') };
  const user = (code) => `import { App } from './app';\n${code}`;

  test('each way to know the receiver', () => {
    const users = {
      'alias.ts': user("type Tools = Pick<App, 'setTool'>;"),
      'awaited.ts': user("const get = async () => App.open(); (await get()).setTool('a');"),
      'callback.ts': user("declare function on(o: { run(app: App): void }): void; on({ run: (a) => a.setTool('a') });"),
      'field.ts': user("class A { constructor(private app: App) {} f() { this.app.setTool('a'); } }"),
      'list.ts': user("export const f = (all: App[]) => all.forEach((app) => app.setTool('a'));"),
      'local.js': user("const app = new App(); app.setTool('a');"),
      'narrowed.ts': user("export function f(a: any) { if (a.b instanceof App) a.b.setTool('a'); }"),
      'props.tsx': user('interface P { app?: App } export const C = ({ app }: P) => <a onClick={app?.setTool} />;'),
      'sub.ts': user("class Sub extends App { f() { this.setTool('a'); } }"),
      'window.ts': user("declare global { interface Window { app: App } } window.app.setTool('a');"),
    };
    expect(named({ 'app.ts': APP, ...users }, renamed)).toEqual(Object.keys(users));
  });

  test('the reason suggests the new name, also in the changed file', () => {
    const files = { 'app.ts': `${APP}App.open().setTool('a');`, 'use.ts': user('App.open();') };
    expect(broken(files, { 'app.ts': files['app.ts'].replace('setTool', 'pickTool') })).toEqual([
      'app.ts:5 App#setTool is gone (renamed to #pickTool?)',
    ]);
    expect(broken(files, { 'app.ts': APP.replace('open', 'start') })).toEqual([
      'use.ts:2 App.open is gone (renamed to .start?)',
    ]);
  });

  test('an unknown receiver is likely, if the name is distinctive and nothing has it any more', () => {
    const files = { 'app.ts': APP, 'any.js': "export const f = (app) => app.setTool('a');" };
    expect(named(files, renamed)).toEqual(['any.js?']);
    expect(named({ ...files, 'other.js': 'export default { setTool() {} };' }, renamed)).toEqual([]);
    const plain = { 'app.ts': 'export class App { run() {} }', 'any.js': 'export const f = (app) => app.run();' };
    expect(named(plain, { 'app.ts': 'export class App {}' })).toEqual([]);
  });

  test('in TypeScript, an assignment does not declare a field', () => {
    const app = 'export class App { url: string; constructor() { this.url = "/"; } }';
    const files = { 'app.ts': app, 'use.ts': user('new App().url;') };
    expect(named(files, { 'app.ts': app.replace('url: string;', '') })).toEqual(['app.ts', 'use.ts']);
  });

  test('`super` and `override` need the superclass to have it, and so does a file that knows no subclass', () => {
    const users = {
      'override.ts': user('class A extends App { override setTool() {} }'),
      'plain.ts': user("export const f = (app: App) => app.setTool('a');"),
      'super.js': user("class A extends App { setTool() { super.setTool('a'); } }"),
    };
    expect(named({ 'app.ts': APP, ...users }, renamed)).toEqual(Object.keys(users));
  });

  test('not behind a guard', () => {
    const users = {
      'optional.js': user('new App().setTool?.();'),
      'typeof.js': user("const a = new App(); if (typeof a.setTool === 'function') a.setTool();"),
      'in.ts': user("const a = new App(); if ('setTool' in a) a.setTool();"),
      'truth.js': user('const a = new App(); a.setTool && a.setTool();'),
      'excused.ts': user('// @ts-expect-error\nnew App().setTool();'),
    };
    expect(named({ 'app.ts': APP, ...users }, renamed)).toEqual([]);
  });

  test.each([
    ['a superclass', 'class Base { setTool() {} } export class App extends Base {}'],
    ['a superclass from a package', "import { Base } from 'ui'; export class App extends Base {}"],
    ['a merged interface', 'export class App {} export interface App { setTool(): void }'],
    ['an index signature', 'export class App { [key: string]: any }'],
    ['a subclass', 'export class App {} export class Editor extends App { setTool() {} }'],
    ['a parameter property', 'export class App { constructor(public setTool = () => 1) {} }'],
  ])('not when %s could answer', (_, app) => {
    const files = { 'app.ts': APP, 'use.ts': user('export const f = (a: App, b: any) => a.setTool() + b.setTool();') };
    expect(named(files, { 'app.ts': app })).toEqual([]);
  });

  test.each([
    ['an assignment', 'class App { constructor() { this.run = () => 1; } }', []],
    ['the prototype', 'class App {}\nApp.prototype.run = () => 1;', []],
    ['a mixin', "class App {}\nObject.assign(App.prototype, require('runs'));", []],
    ['nothing', 'class App {}', ['use.js']],
  ])('JavaScript may get the member from %s', (_, app, expected) => {
    const files = {
      'app.js': 'class App { run() {} }\nmodule.exports = App;',
      'use.js': "const App = require('./app'); new App().run();",
    };
    expect(named(files, { 'app.js': `${app}\nmodule.exports = App;` })).toEqual(expected);
  });

  test('not a member that another file declares for the class', () => {
    const more = user("declare module './app' { interface App { setTool(): void } }");
    const files = { 'app.ts': APP, 'more.ts': more, 'use.ts': user('new App().setTool();') };
    expect(named(files, renamed)).toEqual([]);
  });

  test('not a member that another file may mix in', () => {
    const files = { 'app.js': 'export class App { run() {} }', 'use.js': user('new App().run();') };
    const patch = user("import runs from 'runs'; Object.assign(App.prototype, runs);");
    expect(named(files, { 'app.js': 'export class App {}', 'patch.js': patch })).toEqual([]);
  });

  test("React's members are known", () => {
    const view = (members) =>
      `import React from 'react';\nexport class View extends React.Component {\n${members}\nrender() { this.forceUpdate(); return <a onClick={this.open} />; } }`;
    expect(broken({ 'view.jsx': view('open = () => 1; forceUpdate() {}') }, { 'view.jsx': view('') })).toEqual([
      'view.jsx:4 View#open is gone',
    ]);
  });
});

describe('a new required parameter', () => {
  const LIB = `export default function clamp(n: number) { return n; }
export class Store {
  constructor(size: number) {}
  get = (key: string) => key;
}`;
  const files = {
    'lib.ts': LIB,
    'index.ts': "export { default as limit, Store } from './lib';",
    'renamed.ts': "import { limit as cap } from './index';\ncap(1);",
    'loose.js': "import clamp from './lib';\nclamp(1);",
    'spread.ts': "import clamp from './lib';\nclamp(...all);",
    'sub.ts':
      "import { Store } from './lib';\nexport class A extends Store { constructor() { super(1); } }\nexport class B extends Store {}",
    'maker.ts': "import { A, B } from './sub';\nnew A().get('a');\nnew B(1);",
  };

  test.each([
    [
      'a function',
      'n: number',
      ['renamed.ts:2 clamp now needs 2 arguments', 'loose.js:2 clamp now needs 2 arguments (likely)'],
    ],
    ['a method', 'key: string', ['maker.ts:2 Store#get now needs 2 arguments']],
    ['a constructor', 'size: number', ['maker.ts:3', 'sub.ts:2'].map((at) => `${at} new Store now needs 2 arguments`)],
  ])('of %s', (_, parameter, expected) => {
    expect(broken(files, { 'lib.ts': LIB.replace(parameter, `${parameter}, more: number`) })).toEqual(expected);
  });

  test.each([
    ['optional', 'clamp(n: number, max?: number)'],
    ['has a default', 'clamp(n: number, max = 1)'],
    ['`this`', 'clamp(this: void, n: number)'],
    ['in one overload', 'clamp(n: number): number;\nexport default function clamp(n: number, max: number)'],
  ])('not one that is %s', (_, signature) => {
    expect(broken(files, { 'lib.ts': LIB.replace('clamp(n: number)', signature) })).toEqual([]);
  });

  test('one that pushes an optional parameter back takes the argument of an unedited call', () => {
    const lib = (parameters) => `export function pad(${parameters}) {}`;
    const calls = (edited) => `import { pad } from './lib';\npad('a', 2);\npad(${edited});`;
    const old = { 'lib.ts': lib('text: string, width = 1'), 'use.ts': calls("'b'") };
    const edit = { 'lib.ts': lib('text: string, fill: string, width = 1'), 'use.ts': calls("'b', ' '") };
    expect(broken(old, edit)).toEqual(['use.ts:2 pad has a new parameter in position 2 (likely)']);
    expect(broken(old, { ...edit, 'lib.ts': lib('text: string, size: number') })).toEqual([]);
  });

  test('not a call that the change brings up to date', () => {
    const edit = {
      'lib.ts': LIB.replace('key: string', 'key: string, fresh: boolean'),
      'maker.ts': files['maker.ts'].replace("'a'", "'a', true"),
    };
    expect(broken(files, edit)).toEqual([]);
  });
});
