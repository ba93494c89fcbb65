// What a module is, and what it takes from another, as the reports tell it.
import type { Edge } from '../../../graph/types.js';
import type { Outline } from '../../language.js';
import type { JsFacts } from '../facts.js';

const FRAMEWORKS = new Map([
  ['vitest', 'vitest'],
  ['@jest/globals', 'jest'],
  ['node:test', 'node'],
  ['@playwright/test', 'playwright'],
]);

export const outline = (file: string, facts: JsFacts | undefined): Outline => ({
  name: file,
  description: facts?.description,
  declaresTests: facts?.declaresTests,
  checksTypes: facts?.checksTypes || /-d\.\w+$|[./]types?\.(test|spec)\./.test(file),
  framework: facts?.imports.map(({ specifier }) => FRAMEWORKS.get(specifier)).find(Boolean),
});

export function namesTaken({ imports }: JsFacts, edges: Edge[]): { typeOnly: boolean; names: string[] } {
  const taken = edges.flatMap(({ use }) => (use === undefined ? [] : imports[use]!));
  const names = [...new Set(taken.flatMap((each) => each.names))].toSorted();
  return { typeOnly: taken.length > 0 && taken.every((each) => each.typeOnly), names };
}
