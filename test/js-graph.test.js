import { expect, test } from 'vitest';
import { graphOf } from './support/graph.js';
import { createRepo } from './support/repo.js';

const empty = (...files) => Object.fromEntries(files.map((file) => [file, '']));

test('every way to load a module makes an edge of its kind', () => {
  const forms = [
    ["import a, { b } from './t'", 'import', ['b', 'default']],
    ["import * as a from './t.js'", 'import', ['*']],
    ["import './t'", 'import', []],
    ["import type { A } from './t'", 'type', ['A'], true],
    ["import { type A } from './t'", 'type', ['A'], true],
    ["type A = import('./t').B", 'type', ['B'], true],
    ["import a = require('./t')", 'require', ['*']],
    ["const { a } = require('./t')", 'require', ['a']],
    ["require.resolve('./t')", 'require', ['*']],
    ["export * from './t'", 'reexport', ['*']],
    ["export * as a from './t'", 'reexport', ['*']],
    ["export type { A } from './t'", 'reexport', ['A'], true],
    ['const a = () => import(`./t`)', 'dynamic-import', ['*']],
    ["new Worker(new URL('./t.ts', import.meta.url))", 'url', ['*']],
    ["vi.mock('./t')", 'mock', ['*']],
    ["jest.mock('./t')", 'mock', ['*']],
    ["import raw from './t.ts?raw'", 'import', ['default']],
    ['/// <reference path="t.ts" />', 'type', [], true],
  ];
  const graph = graphOf({ 't.ts': '', ...Object.fromEntries(forms.map(([code], n) => [`f${n}.ts`, code])) });
  const found = forms.map(([code], n) => [
    code,
    ...graph.edgesFrom(`f${n}.ts`).map(({ kind, names, typeOnly }) => [kind, names, typeOnly]),
  ]);
  expect(found).toEqual(forms.map(([code, kind, names, typeOnly = false]) => [code, [kind, names, typeOnly]]));
});

test('text in comments and strings makes no edge', () => {
  const code = "// import './t'\n/* require('./t') */ const a = \"import './t'\", b = `require('./t')`";
  expect(graphOf({ 't.ts': '', 'a.ts': code }).edges).toEqual([]);
});

test('each file type is read, and assets are nodes', () => {
  const sources = {
    'a.js': "import './t'; const a = <b />;",
    'b.tsx': "import './t'; const a = <T,>(b: T) => <i />;",
    'c.mts': "import './t.js'; @sealed class A { @field b = <any>1 }",
    'd.cjs': "require('./t'); return;",
    'e.d.ts': "import './t'; export const a: number;",
    'f.vue':
      '<template><p>import "./no"</p></template>\n<!-- <script>import "./no"</script> -->\n<script setup lang="ts" generic="T extends A<B>">\nimport "./t"\nlet a: T\n</script>',
    'g.svelte': '<script context="module">export const a = 1</script>\n<script>import "./t"</script>',
    'h.astro': '---\nimport "./t"\nif (a) return b\n---\n<p />',
  };
  const graph = graphOf({
    ...sources,
    't.ts': "import './s.css?inline'; import d from './d.json';",
    ...empty('s.css', 'd.json', 'unused.css'),
  });
  expect(Object.keys(sources).filter((file) => graph.uses(file)[0] !== 't.ts')).toEqual([]);
  expect(graph.edgesFrom('f.vue')[0].line).toBe(4);
  expect(graph.uses('t.ts')).toEqual(['d.json', 's.css']);
  expect([graph.node('s.css')?.kind, graph.node('unused.css')]).toEqual(['source', undefined]);
  expect([...graph.unanalyzed, ...graph.unresolved]).toEqual([]);
});

test('patterns reach the files that fit them', () => {
  const graph = graphOf({
    ...empty('pages/a.ts', 'pages/skip.ts', 'pages/deep/b.ts', 'pages/c.json'),
    'glob.ts': "import.meta.glob(['./pages/**/*.ts', '!./pages/skip.ts'])",
    'context.js': "require.context('./pages', false, /\\.ts$/)",
    'template.ts': 'import(`./pages/${name}.json`); import(name)',
  });
  expect(graph.uses('glob.ts')).toEqual(['pages/a.ts', 'pages/deep/b.ts']);
  expect(graph.uses('context.js')).toEqual(['pages/a.ts', 'pages/skip.ts']);
  expect(graph.uses('template.ts')).toEqual(['pages/c.json']);
  expect(graph.unresolved).toMatchObject([{ file: 'template.ts', specifier: 'name' }]);
});

test('the tsconfig that governs a file gives its paths', () => {
  const graph = graphOf({
    'package.json': { workspaces: ['packages/*'] },
    'packages/config/package.json': { name: '@acme/config' },
    'packages/config/base.json': { compilerOptions: { paths: { '~/*': ['${configDir}/src/*'] } } },
    'packages/a/tsconfig.json': '{ // comment\n "extends": ["./missing", "@acme/config/base.json"], }',
    'packages/a/src/main.ts': "import '~/x'",
    'packages/b/tsconfig.json': {
      files: [],
      references: [{ path: './tsconfig.node.json' }, { path: './tsconfig.app.json' }],
    },
    'packages/b/tsconfig.node.json': { include: ['tools'], compilerOptions: { paths: { '@/*': ['./tools/*'] } } },
    'packages/b/tsconfig.app.json': {
      include: ['src'],
      compilerOptions: { baseUrl: 'src', paths: { '@/*': ['no/*', '*'] } },
    },
    'packages/b/src/main.ts': "import '@/x'; import 'lib'; import 'react'; import '@/gone'",
    'packages/b/tools/main.ts': "import '@/x'",
    'packages/c/jsconfig.json': { compilerOptions: { baseUrl: '.' } },
    'packages/c/main.js': "import 'x'",
    ...empty(
      'packages/a/src/x.ts',
      'packages/b/src/x.ts',
      'packages/b/src/lib/index.tsx',
      'packages/b/tools/x.ts',
      'packages/c/x.js',
    ),
  });
  expect(graph.uses('packages/a/src/main.ts')).toEqual(['packages/a/src/x.ts']);
  expect(graph.uses('packages/b/src/main.ts')).toEqual(['packages/b/src/lib/index.tsx', 'packages/b/src/x.ts']);
  expect(graph.uses('packages/b/tools/main.ts')).toEqual(['packages/b/tools/x.ts']);
  expect(graph.uses('packages/c/main.js')).toEqual(['packages/c/x.js']);
  expect(graph.unresolved.map(({ specifier }) => specifier)).toEqual(['@/gone']);
});

test("config aliases and a package's # imports", () => {
  const graph = graphOf({
    '.kaskdrc.json': { aliases: { '@ui': 'src/ui' } },
    'package.json': { imports: { '#db/*': { node: './src/db/*.js' } } },
    'src/main.ts': "import '@ui/button'; import '#db/pool'; import '@uikit/button'",
    ...empty('src/ui/button.tsx', 'src/db/pool.ts'),
  });
  expect(graph.uses('src/main.ts')).toEqual(['src/db/pool.ts', 'src/ui/button.tsx']);
});

test.each([
  ['npm and yarn', { 'package.json': { workspaces: { packages: ['libs/*'] } } }],
  ['pnpm', { 'pnpm-workspace.yaml': "packages:\n  - 'libs/*'\n" }],
])('%s workspaces lead to sources, even through unbuilt output', (_, root) => {
  const sources = [
    'libs/a/src/index.ts',
    'libs/a/src/parts/x.ts',
    'libs/b/code/entry.ts',
    'libs/c/src/main.js',
    'libs/d/src/index.ts',
  ];
  const graph = graphOf({
    ...root,
    ...empty(...sources, 'libs/d/dist/index.js', 'fixtures/react/index.js'),
    'libs/a/package.json': {
      name: '@acme/a',
      exports: { '.': { types: './dist/index.d.ts' }, './p/*': { import: './dist/esm/parts/*.mjs' } },
    },
    'libs/b/package.json': { name: 'b', main: 'out/entry.js' },
    'libs/b/tsconfig.json': { compilerOptions: { rootDir: 'code', outDir: 'out' } },
    'libs/c/package.json': { name: 'c', source: 'src/main.js', main: 'dist/c.js' },
    'libs/d/package.json': { name: 'd', main: 'dist/index.js' },
    'fixtures/react/package.json': { name: 'react' },
    'app/main.ts': ['@acme/a', '@acme/a/p/x', 'b', 'c', 'd', 'react'].map((name) => `import '${name}';`).join(''),
  });
  expect(graph.uses('app/main.ts')).toEqual(sources);
});

test('build output is left out, but never silently, and a source folder named build is kept', () => {
  const user = "import '../core'";
  const repo = createRepo({
    'core.ts': '',
    'build/out.js': user,
    'build/plan.ts': user,
    'src/coverage/a.js': "import '../../core'",
  });
  expect(repo.json(['blast', 'core.ts']).affected).toEqual(['build/plan.ts', 'src/coverage/a.js']);
  expect(repo.json(['check', 'build/out.js']).unanalyzed).toMatchObject([{ file: 'build/out.js' }]);
  expect(repo.kaskd(['doctor']).stdout).toContain('build/ (1)');
  expect(repo.write({ '.kaskdrc.json': { ignore: ['!build/**'] } }).json(['blast', 'core.ts']).affected).toContain(
    'build/out.js',
  );
});

test('doctor sums up the imports that do not resolve', () => {
  const repo = createRepo({ 'a.ts': "import '@/x'; import '@/y'; import './gone'" });
  expect(repo.kaskd(['doctor']).stdout).toContain('3 local imports unresolved: @/ (2), ./gone (1)');
});

test("Nuxt's aliases resolve without its generated tsconfig", () => {
  const graph = graphOf({
    'nuxt.config.ts': '',
    'app/a.ts': '',
    'shared/b.ts': '',
    'app/c.ts': "import '~/a'; import '#shared/b';",
  });
  expect(graph.uses('app/c.ts')).toEqual(['app/a.ts', 'shared/b.ts']);
});

test('JSX depends on the runtime that a pragma or the tsconfig names', () => {
  const graph = graphOf({
    'tsconfig.json': { compilerOptions: { jsxImportSource: 'ui', paths: { 'ui/*': ['./ui/*'] } } },
    'ui/jsx-runtime.ts': '',
    'other/jsx-runtime.ts': '',
    'a.tsx': '<a />',
    'b.tsx': '/** @jsxImportSource ./other */ <a />',
  });
  expect([graph.uses('a.tsx'), graph.uses('b.tsx')]).toEqual([['ui/jsx-runtime.ts'], ['other/jsx-runtime.ts']]);
});

const BASE = { compilerOptions: { baseUrl: '.', paths: { '@/*': ['${configDir}/src/*'] } } };

test.each([
  ['extends through a wildcard export', { extends: 'wild/base' }, '@/x', ['app/src/x.ts']],
  ['extends through a conditional export', { extends: 'conditional' }, '@/x', ['app/src/x.ts']],
  [
    'a null that unsets',
    { extends: 'wild/base', compilerOptions: { baseUrl: null, paths: { '~/*': ['./src/*'] } } },
    '~/x',
    ['app/src/x.ts'],
  ],
  ['backslashes', { compilerOptions: { paths: { '~/*': ['.\\src\\*'] } } }, '~/x', ['app/src/x.ts']],
  ['an alias with a colon', { compilerOptions: { paths: { 'app:*': ['./src/*'] } } }, 'app:x', ['app/src/x.ts']],
  [
    'moduleSuffixes',
    { compilerOptions: { moduleSuffixes: ['.ios', ''] } },
    './x',
    ['app/src/x.ios.ts', 'app/src/x.ts'],
  ],
  ['an entry for each platform', {}, 'dual', ['libs/dual/browser.ts', 'libs/dual/node.ts']],
  ['typesVersions', {}, 'versioned/sub', ['libs/versioned/code/sub.ts']],
])('resolution knows %s', (_, tsconfig, specifier, targets) => {
  const graph = graphOf({
    'package.json': { workspaces: ['libs/*'] },
    'libs/wild/package.json': { name: 'wild', exports: { './*': './configs/*.json' } },
    'libs/wild/configs/base.json': BASE,
    'libs/conditional/package.json': { name: 'conditional', exports: { default: './a.json' } },
    'libs/conditional/a.json': BASE,
    'libs/dual/package.json': { name: 'dual', exports: { node: './node.ts', default: './browser.ts' } },
    'libs/versioned/package.json': { name: 'versioned', typesVersions: { '*': { '*': ['code/*'] } } },
    ...Object.fromEntries(['app/src/x.ts', ...targets].map((file) => [file, ''])),
    'app/tsconfig.json': tsconfig,
    'app/src/main.ts': `import '${specifier}';`,
  });
  expect(graph.uses('app/src/main.ts')).toEqual(targets);
});
