// The checks of names in strings and settings: mocks, files, subpaths, CSS modules, lazy components and translations.
import { describe, expect, test } from 'vitest';
import { auditOf } from '../../src/engine/audit.ts';
import { brokenBy } from '../../src/languages/broken.ts';
import { analysis, comparison } from '../support/in-memory.js';

const lineOf = ({ check, file, line, certainty }) => `${check} ${file}:${line}${certainty === 'likely' ? '?' : ''}`;
const broken = (files, edits) => brokenBy(comparison({ 'package.json': {}, ...files }, edits)).map(lineOf);

/** The findings once `target` is deleted, which must be in the same places as those for a new `user` without it. */
function bothSides(user, content, target, files = {}) {
  const sibling = target.replace(/[^/]*?(\.\w+)$/, 'other$1');
  const removed = broken({ ...files, [sibling]: '', [user]: content, [target]: '' }, { [target]: null });
  return [removed, broken({ ...files, [sibling]: '' }, { [user]: content })].map(String);
}

describe('mocks', () => {
  test.each([
    ["jest.mock('./mail');", 'mock a.test.js:1'],
    ["jest.requireActual('./mail');", 'mock a.test.js:1'],
    ["vi.doMock('./mail');", 'mock a.test.js:1'],
    ["vi.mock('./mail', () => ({}));", 'mock a.test.js:1?'],
    ["jest.mock('./mail', () => ({}), { virtual: true });", ''],
    ['vi.mock(name);', ''],
    ["vi.mock('mail');", ''],
  ])('%s', (source, finding) => {
    expect(bothSides('a.test.js', source, 'mail.js')).toEqual([finding, finding]);
  });
});

describe('files', () => {
  test.each([
    [{ main: 'src/a' }],
    [{ exports: { '.': { import: './src/a.js' } } }],
    [{ bin: { a: 'src/a.js' } }],
    [{ scripts: { a: 'cross-env A=1 node --max-old-space-size 99 -r dotenv/config src/a.js out.json' } }],
    [{ scripts: { a: 'tsc && ./src/a.js' } }],
    [{ scripts: { a: 'concurrently "node src/a.js" vite' } }],
    [{ scripts: { a: 'vite build --config=src/a.js' } }],
  ])('package.json: %j', (manifest) => {
    expect(bothSides('package.json', manifest, 'src/a.js')).toEqual(['file package.json:1', 'file package.json:1']);
  });

  test.each([
    'rm -f src/a.js',
    'cd web && node src/a.js',
    'esbuild in.ts --outfile=src/a.js && node src/a.js',
    'test -f src/a.js && node src/a.js',
    'node $DIR/src/a.js',
    'eslint . --ignore-pattern src/a.js',
    'pnpm --filter web exec node src/a.js',
  ])('a script that needs no such file: %s', (script) => {
    expect(bothSides('package.json', { scripts: { script } }, 'src/a.js')).toEqual(['', '']);
  });

  test('build output need not be tracked', () => {
    const manifest = { main: 'lib/a.js', types: 'dist/a.d.ts', scripts: { build: 'tsc' } };
    expect(broken({}, { 'package.json': manifest })).toEqual([]);
    expect(broken({ 'package.json': manifest, 'lib/a.js': '' }, { 'lib/a.js': null, 'lib/a.ts': '' })).toEqual([]);
    expect(bothSides('package.json', { bin: 'out.js' }, 'out.js', { '.gitignore': 'out.js' })).toEqual(['', '']);
  });

  test.each([
    ['index.html', '<script type="module" src="/src/a.ts"></script>', 'src/a.ts', ':1', ':1'],
    ['index.html', '<link rel=icon href="/a.svg">', 'public/a.svg', ':1', ''],
    ['index.html', '<!-- <img src="./a.svg"> -->', 'a.svg', '', ''],
    ['src/a.css', "a {}\nb { background: url('./a.svg#b') }", 'src/a.svg', ':2', ':2'],
    ['src/a.scss', '@font-face { src: url(../fonts/a.woff2?v=2) }', 'fonts/a.woff2', ':1', ':1?'],
    ['src/a.scss', '// url(a.svg)\n/* url(a.svg) */ a { b: url("#{$dir}/a.svg") }', 'src/a.svg', '', ''],
    ['src/A.vue', '<template />\n<style>a { b: url(./a.svg) }</style>', 'src/a.svg', ':2', ':2'],
    ['webpack.config.js', "export default { entry: { app: './src/a' } };", 'src/a.js', ':1', ':1?'],
    ['vite.config.ts', "export default { input: resolve(__dirname, 'src/a.ts') };", 'src/a.ts', ':1', ':1'],
    ['tsup.config.ts', "export default { entry: ['src/*.ts', '!src/a.ts'] };", 'src/a.ts', '', ''],
    ['src/a.js', "const dir = join(__dirname, 'sql');\nreadFileSync(`${dir}/a.sql`);", 'src/sql/a.sql', ':2', ':2?'],
    ['src/a.js', "fs.readFile('data/a.csv');", 'data/a.csv', ':1?', ''],
    ['src/a.js', "try { readFileSync(join(__dirname, 'a.txt')); } catch {}", 'src/a.txt', '', ''],
    ['src/a.js', "const a = join(__dirname, 'a.txt'); if (existsSync(a)) readFileSync(a);", 'src/a.txt', '', ''],
  ])('%s: %s', (user, content, target, ...places) => {
    expect(bothSides(user, content, target)).toEqual(places.map((place) => place && `file ${user}${place}`));
  });

  test('a page may name a TypeScript file by its compiled name', () => {
    const page = '<script type="module" src="/src/main.jsx"></script>';
    expect(broken({ 'src/main.tsx': '' }, { 'index.html': page })).toEqual([]);
  });

  test('a new @use of a sheet that is not there', () => {
    const files = { 'src/_colors.scss': '' };
    expect(broken(files, { 'src/a.scss': "@use './colrs';" })).toEqual(['import src/a.scss:1']);
    expect(broken(files, { 'src/a.scss': "@use 'colors';\n@use 'sass:math';\n@import 'bootstrap';" })).toEqual([]);
  });

  test('an audit examines settings, pages and style sheets', () => {
    const files = {
      'package.json': { bin: 'cli.js' },
      'index.html': '<script type="module" src="./main.ts"></script>',
      'a.css': 'a { b: url(./a.png) }',
    };
    const found = auditOf(analysis(files, {}), Object.keys(files)).broken.map(lineOf);
    expect(found.toSorted()).toEqual(['file a.css:1', 'file index.html:1', 'file package.json:1']);
  });
});

describe('packages', () => {
  const ui = (exports) => ({ name: 'ui', exports });
  const files = {
    'package.json': { workspaces: ['ui', 'web'] },
    'ui/package.json': ui({ './button': './src/button.js' }),
    'ui/src/button.js': '',
    'ui/src/card.js': '',
    'web/package.json': { dependencies: { ui: '*' } },
    'web/a.js': "import 'ui/button';",
  };

  test('a subpath that exports do not have', () => {
    expect(broken(files, { 'ui/package.json': ui({ './b': './src/button.js' }) })).toEqual(['import web/a.js:1']);
    expect(broken(files, { 'ui/package.json': ui({ './*': { worker: './src/*.js' } }) })).toEqual([]);
    expect(broken(files, { 'web/b.js': "import 'ui/card';" })).toEqual(['import web/b.js:1?']);
  });

  test('a key that leaves imports', () => {
    const own = { 'package.json': { imports: { '#db': './db.js' } }, 'db.js': '', 'a.js': "import '#db';" };
    expect(broken(own, { 'package.json': {} })).toEqual(['import a.js:1']);
  });

  test("under pnpm, a sibling's dependency is out of reach", () => {
    const manifest = { dependencies: { dayjs: '1' } };
    const both = { 'a/package.json': manifest, 'b/package.json': manifest, 'a/a.ts': "import 'dayjs';" };
    expect(broken(both, { 'a/package.json': {} })).toEqual([]);
    expect(broken({ ...both, 'pnpm-workspace.yaml': '' }, { 'a/package.json': {} })).toEqual(['package a/a.ts:1?']);
  });
});

describe('CSS modules', () => {
  const user = "import styles from './a.module.scss';\nexport const a = styles.cardTitle;";
  const files = { 'a.module.scss': '.cardTitle {}', '_b.scss': '.cardTitle {}' };

  test.each([
    ['.heading {}', 'style a.js:2'],
    ['// .cardTitle {}\n:global(.cardTitle) { content: ".cardTitle" }', 'style a.js:2'],
    ['.a > .cardTitle:hover {}', ''],
    ['.card { &-title {} }', ''],
    ['.card#{$part} {}', ''],
    [':export { cardTitle: 1 }', ''],
    ["@use './b';", ''],
  ])('%s', (sheet, finding) => {
    expect(String(broken({ ...files, 'a.js': user }, { 'a.module.scss': sheet }))).toBe(finding);
    expect(String(broken({ ...files, 'a.module.scss': sheet }, { 'a.js': user }))).toBe(finding);
  });

  test.each([
    "import * as css from './a.module.scss'; css['cardTitle'];",
    "const { cardTitle } = require('./a.module.scss'); use(cardTitle);",
    "import { cardTitle } from './a.module.scss';",
  ])('%s', (source) => {
    expect(broken({ ...files, 'a.js': source }, { 'a.module.scss': '' })).toEqual(['style a.js:1']);
  });
});

describe('lazy components', () => {
  test.each([
    ["import React from 'react'; React.lazy(() => import('./b'));", 'export a.js:1'],
    ["import dynamic from 'next/dynamic'; dynamic(() => import('./b'), { ssr: false });", 'export a.js:1'],
    ["import { lazy } from 'react'; lazy(() => import('./b').then((b) => ({ default: b.B })));", ''],
    ["import { lazy } from 'memo'; lazy(() => import('./b'));", ''],
  ])('%s', (source, finding) => {
    const named = { 'b.js': 'export const B = 1;' };
    const old = { 'package.json': { dependencies: { react: '1', next: '1', memo: '1' } } };
    expect(String(broken({ ...old, 'a.js': source, 'b.js': 'export default 1; export const B = 1;' }, named))).toBe(
      finding,
    );
    expect(String(broken({ ...old, ...named }, { 'a.js': source }))).toBe(finding);
  });
});

describe('translations', () => {
  const EN = 'locales/en/shop.json';
  const [old, now] = [{ cart: { empty: 'a', full: 'b' } }, { cart: { full: 'b' } }];

  test.each([
    ['a.jsx', "const { t } = useTranslation('shop'); t('cart.empty');", ':1'],
    ['a.jsx', "const { t } = useTranslation('shop', { keyPrefix: 'cart' }); t('empty');", ':1'],
    ['a.jsx', "const tCart = await getTranslations('shop.cart'); tCart.rich('empty');", ':1'],
    ['a.jsx', "i18next.t(a ? 'shop:cart.full' : 'shop:cart.empty');", ':1'],
    ['a.jsx', '<Trans i18nKey="cart.empty" />;', ':1'],
    ['a.jsx', '<FormattedMessage id="cart.empty" />;', ':1'],
    ['a.jsx', "({ t }) => t('cart.empty');", ':1?'],
    ['a.vue', "<script>\n</script>\n<template>{{ $t('cart.empty') }}</template>", ':3'],
    ['a.jsx', "t('cart.empty', 'Empty'); t('cart.empty', { defaultValue: 'Empty' });", ''],
    ['a.jsx', "const t = useTranslations(name); t('cart.empty'); t(`cart.${state}`);", ''],
    ['a.jsx', "if (i18n.exists('cart.empty')) t('cart.empty');", ''],
  ])('%s: %s', (file, source, place) => {
    const finding = place && `translation ${file}${place}`;
    expect(String(broken({ [EN]: old, [file]: source }, { [EN]: now }))).toBe(finding);
    expect(String(broken({ [EN]: now }, { [file]: source }))).toBe(finding);
  });

  test('plural forms and contexts supply a key', () => {
    const files = { [EN]: old, 'a.js': "t('cart.empty', { count }); t('cart.full', { context });" };
    expect(broken(files, { [EN]: { cart: { empty_other: 'a', full_male: 'b' } } })).toEqual([]);
  });

  test('only the default language is judged', () => {
    const files = { 'locales/en.json': old, 'locales/de.json': old, 'a.js': "t('cart.empty');" };
    const german = { ...files, 'i18n.js': "init({ fallbackLng: 'de' });" };
    expect(broken(files, { 'locales/de.json': now })).toEqual([]);
    expect(broken(german, { 'locales/en.json': now })).toEqual([]);
    expect(broken(german, { 'locales/de.json': now })).toEqual(['translation a.js:1']);
  });

  test('a catalogue that is not JSON may have any key', () => {
    const files = { [EN]: old, 'a.js': "t('cart.empty');" };
    expect(broken(files, { [EN]: now, 'locales/en/cart.ts': 'export default {};' })).toEqual([]);
  });
});
