// The parts of a JS app that every request passes through, though no code imports them.
import type { Sides } from '../../../graph/both-sides.js';
import type { Change } from '../../../graph/change.js';
import { baseNameOf, inFolder } from '../../../graph/paths.js';
import { asObject, parseSettings, type SettingsFacts } from '../../settings.js';
import { upgradeIn, type Versioned } from '../../upgrades.js';

const FRAMEWORKS = {
  next: 'Next.js',
  nuxt: 'Nuxt',
  '@sveltejs/kit': 'SvelteKit',
  '@angular/core': 'Angular',
  '@nestjs/core': 'NestJS',
  '@remix-run/react': 'Remix',
  astro: 'Astro',
  'react-native': 'React Native',
  react: 'React',
  vue: 'Vue',
  svelte: 'Svelte',
  'solid-js': 'Solid',
  'ember-source': 'Ember',
  express: 'Express',
  fastify: 'Fastify',
  koa: 'Koa',
};

/**
 * A library has a framework among its development dependencies only to test with, but Svelte and Ember apps keep it
 * there.
 */
const versionOf = (name: string) => (text: string) => {
  const { dependencies, devDependencies } =
    (text.includes(`"${name}"`) && parseSettings({ text } as SettingsFacts)) || {};
  return asObject(dependencies)[name] ?? (/svelte|ember|nuxt/.test(name) ? asObject(devDependencies)[name] : undefined);
};

const PRODUCTS = Object.entries(FRAMEWORKS).map(([name, title]): Versioned => [title, versionOf(name)]);

/** Each path starts at the folder of the framework's config file. */
const PLACES: [config: string, path: RegExp, reason: string][] = [
  ['next', /(src\/)?(middleware|proxy)\.[jt]s$/, 'middleware'],
  ['next', /(src\/)?(app\/layout|pages\/_(app|document))\.[jt]sx?$/, 'the main layout'],
  ['nuxt', /(app\/)?(app|layouts\/default)\.vue$/, 'the main layout'],
  ['nuxt', /(server\/middleware\/[^/]+|(app\/)?middleware\/[^/]+\.global)\.[jt]s$/, 'middleware'],
  ['svelte', /src\/routes\/\+layout\.[\w.]+$/, 'the main layout'],
  ['svelte', /src\/hooks\.(server\.)?[jt]s$/, 'middleware'],
  ['astro', /src\/middleware(\/index)?\.[jt]s$/, 'middleware'],
];

export function jsAppWide({ file }: Change, sides: Sides): string | undefined {
  if (baseNameOf(file) === 'package.json') return upgradeIn(file, PRODUCTS, sides);
  const hasConfig = (folder: string, name: string) =>
    ['js', 'mjs', 'ts', 'mts', 'cjs'].some((extension) =>
      sides.graph.node(inFolder(folder, `${name}.config.${extension}`)),
    );
  return PLACES.find(([config, path]) => {
    const start = path.exec(file)?.index;
    return (
      start !== undefined &&
      (start === 0 || file[start - 1] === '/') &&
      hasConfig(file.slice(0, Math.max(0, start - 1)), config)
    );
  })?.[2];
}
