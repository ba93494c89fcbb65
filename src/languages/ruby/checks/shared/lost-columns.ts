// The columns that a change takes from a table that stays, in a schema file, by a migration or by `ignored_columns`.
import { pathsOf } from '../../../../graph/change.js';
import { perObject } from '../../../../graph/collections.js';
import type { Graph } from '../../../../graph/types.js';
import { filesMentioning, rubyFactsIn } from '../../facts.js';
import { WITH_ATTRIBUTES } from '../../idioms.js';
import { isMigration, isSchema, methodsOfColumn } from '../../model/schema.js';
import type { Context } from './context.js';

/** Each method of a lost column, with the changed file that takes it away. */
export const lostNamesOf = perObject(({ comparison: { before, after, changes }, models }: Context) => {
  const stepsIn = (graph: Graph, file: string) => rubyFactsIn(graph, file)?.schemaChanges ?? [];
  const mayRemove = (file: string) =>
    isSchema(file) ||
    (isMigration(file) && (stepsIn(before, file).length > 0 || stepsIn(after, file).some(({ removes }) => removes)));
  const files = changes.flatMap(pathsOf).filter(mayRemove);
  const lost = new Map<string, string>();
  const ignoredIn = (graph: Graph, file: string) =>
    rubyFactsIn(graph, file)?.definitions.flatMap(({ ignoredColumns = [] }) => ignoredColumns) ?? [];
  for (const { file } of changes)
    for (const column of ignoredIn(after, file).filter((each) => !ignoredIn(before, file).includes(each)))
      for (const method of methodsOfColumn(column)) lost.set(method, file);
  const [first] = files;
  if (first === undefined || files.some((file) => after.node(file)?.problem)) return lost;

  for (const { name, columns } of models.before.schema().values()) {
    const now = models.after.schema().get(name);
    for (const column of columns.filter((each) => now?.columns.includes(each) === false)) {
      const removesIt = (file: string) => stepsIn(after, file).some(({ removes }) => removes?.includes(column));
      const cause = files.find(isSchema) ?? files.find(removesIt) ?? first;
      for (const method of methodsOfColumn(column)) lost.set(method, cause);
    }
  }
  return lost;
});

/** The index of mentions lacks hash keys, so a file with only `where(email:)` is found by the call. */
export function usersOfLostColumns(context: Context): string[] {
  const [lost, { after }] = [lostNamesOf(context), context.comparison];
  if (lost.size === 0) return [];
  const isLostKey = (passed: string) => passed.endsWith(':') && lost.has(passed.slice(0, -1));
  const byKey = filesMentioning(after, [...WITH_ATTRIBUTES, 'order', 'reorder']).filter(({ facts }) =>
    facts.members.some(({ passes }) => passes?.split('\n').some(isLostKey)),
  );
  return [...after.mentioning('ruby', lost.keys()), ...byKey.map(({ file }) => file)];
}
