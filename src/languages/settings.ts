// Reading settings files such as package.json, which may hold anything.
import type { Facts } from '../graph/types.js';
import type { Snapshot } from '../graph/snapshot.js';
import { jsonc } from '../runtime/on-demand.js';

export interface SettingsFacts extends Facts {
  text?: string;
}

export type Json = Record<string, unknown>;

export const asObject = (value: unknown): Json => (typeof value === 'object' && value !== null ? (value as Json) : {});

/** The strings of a list, or of a single value. */
export const asStrings = (value: unknown): string[] => [value].flat().filter((each) => typeof each === 'string');

/** Comments and trailing commas are allowed, and a broken file gives what can be read. */
export function parseSettings(facts: Facts | undefined): Json | undefined {
  const { text } = (facts ?? {}) as SettingsFacts;
  if (text === undefined) return undefined;
  try {
    return asObject(JSON.parse(text));
  } catch {
    return asObject(jsonc().parse(text, [], { allowTrailingComma: true }));
  }
}

export function readSettings(file: string, snapshot: Snapshot): Json | undefined {
  return snapshot.memo(`settings ${file}`, () => parseSettings(snapshot.settings(file)), undefined);
}
