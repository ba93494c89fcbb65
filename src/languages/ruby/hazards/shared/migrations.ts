// The migrations that a deployment will run, and what they make of the deployed tables.
import { perObject } from '../../../../graph/collections.js';
import type { Comparison } from '../../../language.js';
import { rubyFactsIn, WILDCARD, type SchemaChange } from '../../facts.js';
import { modelOf } from '../../model/classes.js';
import { applyChange, type Schema } from '../../model/schema-changes.js';
import { isMigration, versionOfMigration } from '../../model/schema.js';

/** In the order in which they run. One that only moves has run already, since Rails goes by its version. */
export const newMigrationsOf = perObject(({ before, after, changes }: Comparison): string[] => {
  const isNew = (file: string) => isMigration(file) && after.node(file)?.role === 'source' && !before.node(file);
  const added = changes.map(({ file }) => file).filter(isNew);
  const gone = changes.flatMap(({ file, from = file }) => (isMigration(from) && !after.node(from) ? from : []));
  const hasRun = (file: string) => gone.some((old) => versionOfMigration(old) === versionOfMigration(file));
  return added.filter((file) => !hasRun(file)).toSorted((a, b) => versionOfMigration(a) - versionOfMigration(b));
});

export const addsMigration = (comparison: Comparison): boolean => newMigrationsOf(comparison).length > 0;

export interface Step extends SchemaChange {
  file: string;
  line: number;
}

/** What those migrations do on their way up, to tables whose name is written out. */
export const stepsOf = perObject((comparison: Comparison): Step[] =>
  newMigrationsOf(comparison).flatMap((file) =>
    (rubyFactsIn(comparison.after, file)?.schemaChanges ?? []).flatMap(({ line, ...change }) =>
      line === undefined || change.table.includes(WILDCARD) ? [] : { ...change, file, line },
    ),
  ),
);

/** The deployed tables once those migrations have run, whatever the new schema file says. */
export const migratedSchemaOf = perObject((comparison: Comparison): Schema => {
  const deployed = modelOf(comparison.before).schema();
  const schema: Schema = new Map(Array.from(deployed, ([name, table]) => [name, { ...table }]));
  for (const step of stepsOf(comparison)) applyChange(schema, step, step.file);
  return schema;
});
