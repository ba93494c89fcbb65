// What bundlers and frameworks wire by their config or by convention.
import { expect, test } from 'vitest';
import { graphOf } from './support/graph.js';
import { createRepo, temporaryFolder } from './support/repo.js';

const empty = (...files) => Object.fromEntries(files.map((file) => [file, '']));
const inFolder = (folder, files) => Object.entries(files).map(([file, text]) => [`${folder}/${file}`, text]);
const affected = (repo) => repo.json(['check']).affected.map(({ file }) => file);
const testsOf = (repo) => repo.json(['tests']).tests.map(({ path }) => path);

test('an alias is read from each config, however its path is spelled', () => {
  const vite = (alias, before = '') => ({
    'vite.config.ts': `${before}; export default defineConfig(() => ({ resolve: { alias: ${alias} } }))`,
  });
  const forms = [
    ['@/lib/t', vite("{ '@': path.resolve(__dirname, './src') }")],
    ['@/lib/t', vite("{ '@': fileURLToPath(new URL('./src', import.meta.url)) }")],
    ['@/lib/t', vite("{ '@/': `${import.meta.dirname}/src/` }")],
    ['@/lib/t', vite("{ '@': '/src' }")],
    ['~lib/t', vite("[{ find: /^~(.+)/, replacement: join(process.cwd(), 'src/$1') }]")],
    ['lib', vite("[{ find: 'lib', replacement: r('lib/t.ts') }]", "const r = (p) => resolve(__dirname, 'src', p)")],
    [
      '#lib/t',
      vite('{ ...shared }', "const at = dirname(fileURLToPath(import.meta.url)), shared = { '#lib': at + '/src/lib' }"),
    ],
    [
      'Lib/t',
      { 'config/webpack/base.js': "exports.resolve = { alias: { Lib: path.join(__dirname, '../../src/lib') } }" },
    ],
    ['t', { 'webpack.prod.js': "module.exports = { resolve: { alias: { t$: require.resolve('./src/lib/t') } } }" }],
    [
      'lib/t',
      { 'webpack.config.js': "module.exports = { resolve: { modules: [path.resolve('src'), 'node_modules'] } }" },
    ],
    [
      '@/lib/t',
      { 'next.config.js': "exports.webpack = (c) => { c.resolve.alias['@'] = path.join(__dirname, 'src') }" },
    ],
    [
      'b/t',
      { 'vue.config.js': "exports.chainWebpack = (c) => c.resolve.alias.set('a', 'x').set('b', resolve('src/lib'))" },
    ],
    [
      '@lib/t',
      {
        'jest.config.js': "module.exports = { rootDir: 'src', moduleNameMapper: { '@lib/(.*)': '<rootDir>/lib/$1' } }",
      },
    ],
    ['lib/t', { 'jest.config.json': { modulePaths: ['<rootDir>/src'] } }],
    [
      '~/lib/t',
      { 'package.json': { jest: { moduleNameMapper: { '^~/(.*)$': ['<rootDir>/no/$1', '<rootDir>/src/$1'] } } } },
    ],
    ['@lib/t', { 'package.json': { _moduleAliases: { '@lib': 'src/lib' } } }],
    ['lib/t', { 'package.json': { alias: { 'lib/*': './src/lib/$1' } } }],
    ['$ui/t', { 'svelte.config.js': "export default { kit: { alias: { '$ui/*': 'src/lib/*' } } }" }],
    ['@/lib/t.ts', { 'deno.jsonc': '// map\n{ "imports": { "@/": "./src/", "std/": "jsr:@std/" } }' }],
    ['t', { 'deno.json': { importMap: 'maps/main.json' }, 'maps/main.json': { imports: { t: '../src/lib/t.ts' } } }],
    ['@acme/t', { 'src/lib/deno.json': { name: '@acme/t', exports: './t.ts' } }],
    ['lib/t', { '.babelrc': { plugins: [['module-resolver', { root: ['./src'] }]] } }],
    ['~/lib/t', { 'config/vite.json': { all: { sourceCodeDir: 'src' } } }],
    ['lib/t', { 'config/shakapacker.yml': 'default:\n  source_path: src\n' }],
    ['mine/t', { 'config/importmap.rb': "pin_all_from 'src/lib', under: 'mine'" }],
  ];
  const graph = graphOf(
    Object.fromEntries(
      forms.flatMap(([specifier, config], n) =>
        inFolder(`p${n}`, { ...config, 'src/lib/t.ts': '', 'src/a.ts': `import '${specifier}'; import 'react'` }),
      ),
    ),
  );
  expect(forms.map(([, config], n) => [config, graph.uses(`p${n}/src/a.ts`)])).toEqual(
    forms.map(([, config], n) => [config, [`p${n}/src/lib/t.ts`]]),
  );
  expect(graph.unresolved.filter(({ file }) => file.endsWith('a.ts'))).toEqual([]);
});

test('a config is never run, and one that cannot be told gives no edge and no error', () => {
  const graph = graphOf({
    'vite.config.js': `process.exit(3); const a = b + b, b = a + a, f = (x) => f(x);
      export default { alias: [{ find: 'a', replacement: a }, { find: new RegExp('('), replacement: f(1) }, null, 3] }`,
    'jest.config.js': String.raw`exports.c = { moduleNameMapper: { '\\.css$': '<rootDir>/stub.js', '^vue$': 'vue/dist/vue.js' } }`,
    'deno.json': { imports: 4, importMap: {} },
    'a.js': "import 'a'; import 'vue'; import 'kit/a.css'",
    'stub.js': '',
  });
  expect([graph.edges, graph.unresolved, graph.unanalyzed]).toEqual([[], [], []]);
});

test('pins name single files, and an index', () => {
  const graph = graphOf({
    'config/importmap.rb': `pin "menu"\npin "fmt", to: "lib/format.js"\npin "d3", to: "https://example.com/d3.js"
      pin_all_from Engine.root.join("app/javascript/controllers"), under: "controllers"`,
    'app/javascript/application.js': "import 'menu'; import 'fmt'; import 'd3'; import 'controllers'",
    ...empty('app/javascript/menu.js', 'app/javascript/lib/format.js', 'app/javascript/controllers/index.js'),
  });
  expect(graph.uses('app/javascript/application.js')).toEqual(
    ['controllers/index.js', 'lib/format.js', 'menu.js'].map((file) => `app/javascript/${file}`),
  );
});

test('a changed config reaches the imports that it reroutes, and the cache follows it', () => {
  const config = (folder, port = 1) => `export default { port: ${port}, resolve: { alias: { '@': '/${folder}' } } }`;
  const repo = createRepo({ 'vite.config.js': config('a'), ...empty('a/t.js', 'b/t.js'), 'user.js': "import '@/t'" });
  const steps = [
    [{ 'vite.config.js': config('a', 2) }, [], ['a/t.js']],
    [{ 'vite.config.js': config('b') }, ['user.js'], ['b/t.js']],
    [{ 'b/t.ios.js': '' }, ['user.js'], ['b/t.ios.js', 'b/t.js']],
    [{ 'vite.config.js': null }, ['user.js'], []],
    [{ 'nuxt.config.ts': '', 'utils/a.ts': 'export const one = 1', 'user.js': 'two()' }, [], []],
    [{ 'utils/a.ts': 'export const two = 2' }, ['user.js'], ['utils/a.ts']],
  ];
  for (const [files, reached, targets] of steps) {
    expect(affected(repo.write(files))).toEqual(reached);
    const [cached, fresh] = [{}, { KASKD_CACHE_DIR: temporaryFolder() }].map(
      (env) => repo.json(['graph'], { env }).edges,
    );
    expect([cached.map(({ to }) => to), fresh]).toEqual([targets, cached]);
    repo.commit();
  }
});

test('Nuxt imports composables and components, by their folders', () => {
  const used = {
    'components/base/BaseButton.vue': '',
    'components/base/form/Input.client.vue': '',
    'components/RateTag.vue': '',
    'composables/index.ts': "export * from '../lib/deep'",
    'composables/use-cart.ts': 'export default () => 1',
    'layers/ui/components/Card/index.vue': '',
    'models/bill.ts': 'export const useBill = 1',
    'utils/money.ts': 'export const money = 1',
  };
  const graph = graphOf({
    ...used,
    ...empty('layers/ui/nuxt.config.ts', 'components/Header.vue'),
    'nuxt.config.ts': "export default defineNuxtConfig({ imports: { dirs: ['models/**'] } })",
    'lib/deep.ts': 'export const useDeep = 1',
    'utils/hidden.ts': 'export const own = 1, db = 1',
    'server/utils/db.ts': 'export const db = 1',
    'server/api/a.ts': 'db.get()',
    'pages/a.vue': `<script setup>import { RateTag } from '#components'; import { useBill } from '#imports'; import '#app';
      const own = useCart(useDeep())</script>
      <template><header /><base-button /><LazyBaseFormInput /><Card :a="money(own)" /></template>`,
  });
  expect(graph.uses('pages/a.vue')).toEqual(Object.keys(used).toSorted());
  expect([graph.uses('server/api/a.ts'), graph.unresolved]).toEqual([['server/utils/db.ts'], []]);
});

test("unplugin's imports carry only the names that changed", () => {
  const repo = createRepo({
    'vite.config.ts': `import Auto from 'unplugin-auto-import/vite'; import Parts from 'unplugin-vue-components/vite';
      export default { plugins: [Auto({ dirs: ['./src/hooks'] }), Parts()] }`,
    'src/hooks/all.ts': 'export const useA = () => 1; export const useB = () => 1',
    'src/components/deep/Tag.vue': '<template>1</template>',
    'src/a.ts': 'export const a = () => useA()',
    'src/B.vue': '<template><Tag>{{ useB() }}</Tag></template>',
  });
  repo.write({ 'src/hooks/all.ts': 'export const useA = () => 2; export const useB = () => 1' });
  expect(affected(repo)).toEqual(['src/a.ts']);
  expect(affected(repo.commit().write({ 'src/components/deep/Tag.vue': '<template>2</template>' }))).toEqual([
    'src/B.vue',
  ]);
});

test('style sheets, GraphQL, MDX, Flow and Angular name other files, and are no syntax errors', () => {
  const forms = {
    'a.scss': [
      "@use 'sass:math'; @use 's/t' as *; // @use 's/no'\n/* @import 's/no'; */ a { b: '@import \"s/no\"' }",
      's/_t.scss',
    ],
    'b.scss': ["@forward './s/all' show a;\n@import 'bootstrap',\n  '~@/t';", 's/_t.scss', 's/all/_index.scss'],
    'c.sass': ['@import s/t\na\n  b: c', 's/_t.scss'],
    'd.less': ['@import (reference) "s/l";', 's/l.less'],
    'e.css': ['@import url(s/c.css) screen; @import url("https://example.com/a.css");', 's/c.css'],
    'f.module.css': [".a { composes: b from './s/c.css'; }", 's/c.css'],
    'g.vue': ['<style lang="scss">@use "@/t";</style><style src="./s/c.css" />', 's/_t.scss', 's/c.css'],
    'h.gql': ['#import "./t.graphql"\n# import A from "u.graphql"\nquery {', 't.graphql', 'u.graphql'],
    'i.mdx': [
      "---\na: b\n---\nimport {\n  T,\n} from './t'\n\nimport duties are <high\n```js\nimport './no'\n```",
      't.js',
    ],
    'j.js': [
      "// @flow\nimport typeof T from './t'\n// require('./no')\nconst u: ?{| a: 1 |} = (require('./u'): any)",
      't.js',
      'u.js',
    ],
    'k.ts': ["@Component({ templateUrl: 'k.html', styleUrls: ['./s/c.css'] }) export class K {}", 'k.html', 's/c.css'],
  };
  const graph = graphOf({
    ...Object.fromEntries(Object.values(forms).flatMap(([, ...targets]) => targets.map((file) => [file, '']))),
    ...Object.fromEntries(Object.entries(forms).map(([file, [text]]) => [file, text])),
    ...empty('s/no.scss', 'no.js'),
    'jsconfig.json': { compilerOptions: { paths: { '@/*': ['./s/*'] } } },
    'huge.css': 'a{}'.repeat(800_000),
  });
  for (const [file, [, ...targets]] of Object.entries(forms)) expect(graph.uses(file), file).toEqual(targets);
  expect([graph.unresolved, graph.unanalyzed]).toEqual([[], []]);
});

test('a style or a page of prose counts its importers, and goes no further', () => {
  const repo = createRepo({
    '_sizes.scss': '$a: 1;',
    '_theme.scss': "@forward 'sizes';",
    'card.module.scss': "@use 'theme';",
    'Card.jsx': "import s from './card.module.scss'; export const Card = () => s.a",
    'guide.mdx': "import { Card } from './Card'",
    'Card.mdx': "import { Meta } from '@storybook/blocks'\nimport { Card } from './Card'",
    'Help.jsx': "import Guide from './guide.mdx'; export const Help = () => Guide",
    'app.js': "import { Help } from './Help'; Help()",
    'app.test.js': "import './app'",
  });
  expect(repo.write({ '_sizes.scss': '$a: 2;' }).json(['check'])).toMatchObject({
    affected: [{ file: 'Card.jsx' }],
    uncounted: [],
  });
  expect(repo.json(['tests'])).toMatchObject({ tests: [{ path: 'app.test.js' }], unseen: [] });
  expect(affected(repo.commit().write({ 'Card.jsx': 'export const Card = () => 2' }))).toEqual(['guide.mdx']);
  expect(affected(repo.commit().write({ 'guide.mdx': '# Guide' }))).toEqual(['Help.jsx']);
});

test('a browser test depends on the pages that it opens, and their layouts', () => {
  const forms = [
    ["page.goto('/cart?a=1')", ['app/(shop)/cart/page.tsx', 'app/layout.tsx'], ['app/[slug]/page.tsx', 'app/page.tsx']],
    [
      'page.goto(`${base}/bills/${id}`)',
      ['src/pages/_app.tsx', 'src/pages/bills/[id].tsx'],
      ['src/pages/bills/index.tsx'],
    ],
    ["page.goto('/docs')", ['app/[locale]/docs/[[...rest]]/page.mdx'], ['app/[...all]/page.tsx']],
    ["cy.visit({ url: 'http://localhost:3000/a/1' })", ['pages/a.vue', 'pages/a/[id].vue'], ['pages/index.vue']],
    [
      "cy.visit('/')",
      ['src/routes/+layout.svelte', 'src/routes/+page.server.ts', 'src/routes/+page.svelte'],
      ['src/routes/a/+page.svelte'],
    ],
    ["for (const url of ['/blog/a/b']) page.goto(url)", ['src/pages/blog/[...slug].astro'], ['src/pages/index.astro']],
    [
      "page.goto('bills/3')",
      ['app/root.tsx', 'app/routes/_in.bills.$id/route.tsx', 'app/routes/_in.tsx'],
      ['app/routes/_index.tsx'],
    ],
    ["request.post('/api/pay')", ['app/api/pay/route.ts'], ['app/layout.tsx']],
  ];
  const graph = graphOf(
    Object.fromEntries(
      forms.flatMap(([code, opened, others], n) =>
        inFolder(`p${n}`, { ...empty(...opened, ...others), 'e2e/a.spec.ts': code }),
      ),
    ),
  );
  expect(forms.map(([code], n) => [code, graph.uses(`p${n}/e2e/a.spec.ts`)])).toEqual(
    forms.map(([code, opened], n) => [code, opened.map((file) => `p${n}/${file}`)]),
  );
});

test('a catalog decides what the tests below it run, a story is not counted, and a Cypress spec is a test', () => {
  const repo = createRepo({
    'pnpm-workspace.yaml': 'catalog:\n  dayjs: 1.0.0\n',
    'src/a.js': 'export const a = 1',
    'src/a.stories.js': "import { a } from './a'; a()",
    'src/__stories__/b.js': "import { a } from '../a'; a()",
    'cypress/e2e/a.js': "import { a } from '../../src/a'; context('a', () => it('b', a))",
  });
  expect(testsOf(repo.write({ 'pnpm-workspace.yaml': 'catalog:\n  dayjs: 2.0.0\n' }))).toEqual(['cypress/e2e/a.js']);
  repo.commit().write({ 'src/a.js': 'export const a = 2' });
  expect([affected(repo), testsOf(repo)]).toEqual([[], ['cypress/e2e/a.js']]);
});

test('an unresolved import that may be the changed file is named, with the fix, also by a quiet hook', () => {
  const repo = createRepo({
    'package.json': { dependencies: { 'date-fns': '1', '@babel/core': '1' } },
    ...empty(
      'src/utils/fmt.js',
      'src/lib/menu/index.js',
      'src/tax.js',
      'src/path.js',
      'src/types.js',
      'src/other/fmt.js',
    ),
    'src/a.js': "import '@/utils/fmt'; import 'lib/menu'; import '#tax'; import 'path'; import '@babel/types'",
    'src/b.js': "import '@/utils/fmt.js'; import 'date-fns/other/fmt'; import 'lodash/types'",
  }).hook();
  const notesOn = (file) =>
    repo
      .commit()
      .write({ [file]: 'run()' })
      .json(['check']).notes;
  expect(notesOn('src/lib/menu/index.js')).toEqual([expect.stringContaining('{"lib":"src/lib"}')]);
  expect(notesOn('src/tax.js')).toEqual([expect.stringContaining('{"#tax":"src/tax"}')]);
  expect(['src/path.js', 'src/types.js', 'src/other/fmt.js'].flatMap(notesOn)).toEqual([]);

  const commit = (text) => repo.commit().stage({ 'src/utils/fmt.js': text }).run('git', ['commit', '-qm', 'a']);
  expect(commit('run()')).toMatchObject({
    status: 0,
    stderr:
      'kaskd  The count may be too low: "@/utils/fmt" in 2 files does not resolve, and may be src/utils/fmt.js. ' +
      'If so, set "aliases": {"@":"src"} in the config.\n',
  });
  expect(commit('run() // a comment').stderr).toBe('');
  repo.write({ '.kaskdrc.json': { aliases: { '@': 'src' } } });
  expect(commit('stop()').stderr).toBe('');
});

test('a story is no user of its component, and needs no test itself', () => {
  const repo = createRepo({ 'src/Menu.tsx': '', 'src/Menu.stories.tsx': "import './Menu';" });
  expect(repo.json(['tests', 'src/Menu.tsx']).unseen).toEqual(['src/Menu.tsx']);
  expect(repo.json(['tests', 'src/Menu.stories.tsx'])).toMatchObject({ unseen: [], untested: [] });
});
