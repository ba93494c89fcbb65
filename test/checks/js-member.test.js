// The `member` check: members that a class no longer has.
import { expect, test } from 'vitest';
import { broken, findings, named } from '../support/js-findings.js';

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

test('a finding has the id of its check', () => {
  expect(
    findings({ 'a.ts': 'class A { run() {} } new A().run();' }, { 'a.ts': 'class A {} new A().run();' }),
  ).toMatchObject([{ check: 'member' }]);
});

test('a receiver that only a global declaration in another file gives a type is likely', () => {
  const files = {
    'app.ts': APP,
    'global.ts': user('declare global { interface Window { app: App } }'),
    'use.ts': 'export const f = window.app.setTool;',
  };
  expect(named(files, renamed)).toEqual(['use.ts?']);
});
