// Telling an upgrade from a patch release.
import type { Sides } from '../graph/both-sides.js';
import type { Graph } from '../graph/types.js';
import type { SettingsFacts } from './settings.js';

/** A product, and how to find its version in a file's text. */
export type Versioned = [name: string, versionIn: (text: string) => unknown];

/** `React goes from 18.3 to 19.0`, for the first product whose major or minor version a file changes. */
export function upgradeIn(file: string, products: Versioned[], { before, after }: Sides): string | undefined {
  const textIn = (graph: Graph) => (graph.facts(file) as SettingsFacts | undefined)?.text ?? '';
  const texts = [textIn(before), textIn(after)];
  for (const [name, versionIn] of products) {
    const [old, now] = texts.map((text) => /^\D{0,12}(\d+(\.\d+)?)/.exec(String(versionIn(text) ?? ''))?.[1]);
    if (old && now && old !== now) return `${name} goes from ${old} to ${now}`;
  }
  return undefined;
}
