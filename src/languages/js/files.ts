import { extensionOf } from '../../graph/paths.js';

export const JS_DIALECTS = ['js', 'ts', 'tsx', 'dts', 'component', 'astro', 'mdx', 'style', 'graphql'] as const;
export type JsDialect = (typeof JS_DIALECTS)[number];

const BY_EXTENSION: Record<string, JsDialect> = {
  '.ts': 'ts',
  '.tsx': 'tsx',
  '.mts': 'ts',
  '.cts': 'ts',
  '.js': 'js',
  '.jsx': 'js',
  '.mjs': 'js',
  '.cjs': 'js',
  '.vue': 'component',
  '.svelte': 'component',
  '.astro': 'astro',
  '.mdx': 'mdx',
  '.css': 'style',
  '.scss': 'style',
  '.sass': 'style',
  '.less': 'style',
  '.styl': 'style',
  '.pcss': 'style',
  '.graphql': 'graphql',
  '.gql': 'graphql',
};

export const isDeclarationFile = (file: string): boolean => /\.d(\.[^./]+)?\.[cm]?ts$/.test(file);

export const isTypeScript = (file: string): boolean => /\.[cm]?tsx?$/.test(file);

export const jsDialectOf = (file: string): JsDialect | undefined =>
  isDeclarationFile(file) ? 'dts' : BY_EXTENSION[extensionOf(file)];

export const isIncludable = (file: string): boolean => /^(style|graphql)$/.test(BY_EXTENSION[extensionOf(file)] ?? '');

/** The two YAML files hold the catalogs of versions, and one of them the list of workspaces. */
export const isResolutionSettings = (file: string): boolean =>
  /(^|\/)((package|[tj]sconfig[^/]*|import[-_]?map)\.json|deno\.jsonc?|pnpm-workspace\.yaml|\.yarnrc\.yml)$/.test(file);

const TOOLS =
  'vite|vitest|webpack|rspack|rsbuild|rollup|rolldown|esbuild|jest|babel|metro|craco|vue|next|nuxt|svelte|astro|quasar|electron|cypress|karma|wxt';
const TOOL_CONFIG = new RegExp(
  `(^|/)((${TOOLS})([.-][\\w.-]+)?\\.conf(ig)?([.-][\\w.-]+)?|(webpack|vite|vitest)[.-][\\w.-]+|(webpack|rspack)/[\\w.-]+|config-overrides|gatsby-node|\\.babelrc|\\.storybook/main)\\.[cm]?[jt]s$`,
);

/** The config of a bundler, a test runner or a framework, written as code. */
export const isToolConfig = (file: string): boolean => TOOL_CONFIG.test(file);

export const isManifest = (file: string): boolean =>
  /(^|\/)package\.json$/.test(file) && !file.includes('node_modules/');

/** An Angular component's template is no page, and nor is a report that a tool has written. */
export const isPage = (file: string): boolean =>
  file.endsWith('.html') && !/\.component\.html$|(^|\/)(node_modules|coverage|dist)\//.test(file);
