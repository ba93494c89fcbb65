// A new migration and the schema file disagree. The tests load the schema file, and production runs the migration.
import type { Comparison, HazardCheck } from '../../language.js';
import { WILDCARD } from '../facts.js';
import { schemaFilesFor, tablesIn, versionOfMigration, versionOfSchema } from '../model/schema.js';
import { addsMigration, migratedSchemaOf, newMigrationsOf, stepsOf, type Step } from './shared/migrations.js';

/** What the schema file gets wrong about the table or the columns of one step. */
function differenceAt(step: Step, dump: Map<string, string[]>, comparison: Comparison): string | undefined {
  const { table, adds = [], removes = [] } = step;
  const [migrated, dumped] = [migratedSchemaOf(comparison).get(table), dump.get(table)];
  if (!migrated) return dumped && (step.isDropped || step.renamedTo) ? `still has the table ${table}` : undefined;
  if (!dumped) return step.isCreated ? `lacks the table ${table}` : undefined;
  const isWrong = (column: string) =>
    !column.includes(WILDCARD) && migrated.columns.includes(column) !== dumped.includes(column);
  // SQL or a computed name may have put a column back, or removed one.
  const mayBeRemoved = stepsOf(comparison).some((each) => each.table === table && each.removes?.includes(WILDCARD));
  const column = [...(mayBeRemoved ? [] : adds), ...(migrated.isComplete ? removes : [])].find(isWrong);
  return column && `${dumped.includes(column) ? 'still has' : 'lacks'} ${table}.${column}`;
}

function driftOf(file: string, schema: string, comparison: Comparison): { line: number; what: string } | undefined {
  const { after } = comparison;
  const dump = new Map(tablesIn(after, schema));
  for (const step of stepsOf(comparison).filter((each) => each.file === file)) {
    const what = differenceAt(step, dump, comparison);
    if (what) return { line: step.line, what };
  }
  return versionOfSchema(after, schema) < versionOfMigration(file)
    ? { line: 1, what: 'has an older version' }
    : undefined;
}

export const schemaDrift: HazardCheck = {
  id: 'schema-drift',
  concerns: addsMigration,
  find: (comparison) =>
    newMigrationsOf(comparison).flatMap((file) => {
      const schemas = schemaFilesFor(file).filter(
        (each) => comparison.after.node(each) && !comparison.after.nodeOf(each).problem,
      );
      const drifts = schemas.map((schema) => driftOf(file, schema, comparison));
      // A project that has both kinds of schema file may keep only one of them up to date.
      const [drift] = drifts;
      if (!drift || drifts.includes(undefined)) return [];
      return {
        file,
        line: drift.line,
        subject: String(versionOfMigration(file)),
        reason: `${schemas[0]} ${drift.what}, so it does not reflect this migration, and the tests run on other tables than production.`,
        remedy: `Run the migration, and commit ${schemas[0]} with it.`,
      };
    }),
};
