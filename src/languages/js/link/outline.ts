// What the reports say of a module: its description, its test framework and the names that it imports.
import type { Edge } from '../../../graph/types.js';
import type { Outline } from '../../language.js';
import type { JsFacts } from '../facts.js';

const FRAMEWORKS = new Map<string, string>([
  ['vitest', 'vitest'],
  ['@jest/globals', 'jest'],
  ['node:test', 'node'],
  ['@playwright/test', 'playwright'],
  ['playwright/test', 'playwright'],
  ['mocha', 'mocha'],
  ['bun:test', 'bun'],
  // These have runners of their own, which kaskd cannot start.
  ...['ava', 'tap', 'tape', 'uvu', 'qunit', '@japa/runner'].map((name) => [name, 'other'] as const),
]);

/** Their `expect` and `mock` also serve tests that another runner takes. */
const ALSO_A_LIBRARY = /^(node:test|@?playwright\/test)$/;
const DECLARES_TESTS = /^(test|it|describe|suite|mergeTests|default|\*)$/;

/** `import { test } from 'node:test'` gives `node`, and `import { mock } from 'node:test'` nothing. */
function frameworkOf({ imports }: JsFacts): string | undefined {
  const taken = imports.filter(({ specifier, typeOnly }) => FRAMEWORKS.has(specifier) && !typeOnly);
  const source =
    taken.find(({ names }) => names.some((name) => DECLARES_TESTS.test(name))) ??
    taken.find(({ specifier }) => !ALSO_A_LIBRARY.test(specifier));
  return source && FRAMEWORKS.get(source.specifier);
}

export const outline = (file: string, facts: JsFacts | undefined): Outline => ({
  name: file,
  description: facts?.description,
  declaresTests: facts?.declaresTests,
  checksTypes: facts?.checksTypes || /-d\.\w+$|[./]types?\.(test|spec)\./.test(file),
  framework: facts && frameworkOf(facts),
});

export function namesTaken({ imports }: JsFacts, edges: Edge[]): { typeOnly: boolean; names: string[] } {
  const taken = edges.flatMap(({ use }) => (use === undefined ? [] : (imports[use] ?? [])));
  const names = [...new Set(taken.flatMap((each) => each.names))].toSorted();
  return { typeOnly: taken.length > 0 && taken.every((each) => each.typeOnly), names };
}
