// What every check is given: the model before and after the change, and what the change removes.
import type { Change } from '../../../graph/change.js';
import type { Check } from '../../check.js';
import type { Comparison } from '../../language.js';
import { removalsOf, type Altered, type Removals } from '../diff/removals.js';
import { CONSTRUCTOR, displayName } from '../facts.js';
import { modelsOf, type Models } from '../model/index.js';
import type { ModuleSource } from '../model/modules.js';
import type { Definition } from '../model/values.js';

export interface Context extends Models {
  changes: Change[];
  comparison: Comparison;
  removals: Removals;
  oldPathOf(file: string): string;
}

export type Source = ModuleSource & { side: keyof Models };

export type JsCheck<Use extends { line: number }> = Check<Context, Source, Use>;

export function createContext(comparison: Comparison): Context {
  const { changes } = comparison;
  const oldPaths = new Map(changes.map(({ file, from }) => [file, from]));
  const oldPathOf = (file: string) => oldPaths.get(file) ?? file;
  return { ...modelsOf(comparison), changes, comparison, removals: removalsOf(comparison), oldPathOf };
}

/** `App#setActiveTool`, `new Store`, or `src/store.ts#get` for a class with no name. */
export function symbolOf({ file, name }: Definition): string {
  const shown = displayName(name).replace(/^default\b/, () => file);
  return name.endsWith(CONSTRUCTOR) ? `new ${shown}` : shown;
}

/** A removed declaration looks renamed if exactly one new declaration beside it has the same text. */
export function renamedTo({ from, file, name }: Altered, { before, after }: Models): string | undefined {
  const [old, now] = [new Map(before.sitesOf(from).bodies), new Map(after.sitesOf(file).bodies)];
  const ownerOf = (part: string) => part.slice(0, part.lastIndexOf('.') + 1);
  const matches = [...now.keys()].filter(
    (other) => now.get(other) === old.get(name) && !old.has(other) && ownerOf(other) === ownerOf(name),
  );
  return matches.length === 1 ? matches[0] : undefined;
}
