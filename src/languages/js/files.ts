import { extensionOf } from '../../graph/paths.js';

export const JS_DIALECTS = ['js', 'ts', 'tsx', 'dts', 'component', 'astro'] as const;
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
};

export const isDeclarationFile = (file: string): boolean => /\.d(\.[^./]+)?\.[cm]?ts$/.test(file);

export const isTypeScript = (file: string): boolean => /\.[cm]?tsx?$/.test(file);

export const jsDialectOf = (file: string): JsDialect | undefined =>
  isDeclarationFile(file) ? 'dts' : BY_EXTENSION[extensionOf(file)];

export const isResolutionSettings = (file: string): boolean => /(^|\/)(package|[tj]sconfig[^/]*)\.json$/.test(file);
