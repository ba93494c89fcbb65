// The facts of a module that frameworks and bundlers act on, besides its imports.
import type { StimulusFacts } from '../stimulus.js';
import type { JsFacts } from './facts.js';

/** In a path that a config computes: the config's folder, and the folder in which its tool is started. */
export const HERE = '<here>';
export const CWD = '<cwd>';

/** In a URL or a path: a part that is computed at run time. */
export const COMPUTED = '\0';

/**
 * An option of a tool's config, with as much of its value as is known without running it:
 * `['alias', { '@': '<here>/src' }]`.
 */
export type Setting = [option: string, value: unknown];

/** How a regular expression is written in a setting's value. */
export interface WrittenRegExp {
  source: string;
  flags: string;
}

export interface ConventionFacts extends JsFacts, StimulusFacts {
  settings?: Setting[];
  /** The names and component tags that it uses and neither declares nor imports, between spaces. */
  free?: string;
  /** The URLs that it opens in a browser. */
  visits?: [url: string, line: number][];
}
