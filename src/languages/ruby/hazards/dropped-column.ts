// A migration removes or renames a column or a table under the code that is running. Active Record reads a table's
// columns once, so that code fails even if it never names the column.
import type { Comparison, HazardCheck } from '../../language.js';
import { modelOf, type RubyClass, type RubyModel } from '../model/classes.js';
import { filesDefining } from '../model/constants.js';
import { modelsOfTable } from '../model/table-models.js';
import { isOfApp } from './shared/classes.js';
import { addsMigration, migratedSchemaOf, stepsOf, type Step } from './shared/migrations.js';

/** A list that cannot be read may hold any column. Some apps have a macro `ignore_columns` for the same. */
const ignores = (model: RubyClass, column: string) =>
  model
    .parts()
    .some(
      ({ definition: { ignoredColumns }, members }) =>
        ignoredColumns?.length === 0 ||
        ignoredColumns?.includes(column) ||
        members.some(
          ({ symbols, namesOnSelf }) =>
            symbols?.includes(column) && namesOnSelf.some((name) => name.startsWith('ignore_column')),
        ),
    );

const isUsed = ({ name }: RubyClass, { graph, snapshot }: RubyModel) =>
  filesDefining(name, snapshot).some((file) =>
    graph.dependents(file).some(({ from, kind }) => kind !== 'guess' && kind !== 'method' && isOfApp(from, graph)),
  );

function hazardsOf(step: Step, comparison: Comparison) {
  const { file, line, table, isAssured } = step;
  const [deployed, migrated] = [
    modelOf(comparison.before).schema().get(table),
    migratedSchemaOf(comparison).get(table),
  ];
  if (!deployed || !(step.isDropped || step.renamedTo || step.removes)) return [];
  // A migration in `post_migrate` runs once the new code is up.
  const isLate = /(^|\/)post_migrate\//.test(file);
  const running = modelOf(isLate ? comparison.after : comparison.before);
  const code = isLate ? 'the new code' : 'the deployed code';
  const models = modelsOfTable(table, running);

  if (!step.removes) {
    const model = migrated ? undefined : models.find((each) => isUsed(each, running));
    if (!model) return [];
    const [verb, remedy] = step.renamedTo
      ? [
          'renamed',
          'Create the new table and write to both. Move the reads, and drop the old table in a later deployment.',
        ]
      : ['dropped', `Deploy the code without ${model.name} first, and drop the table in a later deployment.`];
    return {
      file,
      line,
      isAssured,
      subject: table,
      reason: `The table ${table} is ${verb}, but ${code} uses it through ${model.name}.`,
      remedy,
    };
  }

  const lost = step.removes.filter(
    (column) => deployed.columns.includes(column) && !migrated?.columns.includes(column),
  );
  return lost.flatMap((column) => {
    const model = models.find((each) => !ignores(each, column));
    if (!model) return [];
    const ignoring = `self.ignored_columns += %w[${column}] in ${model.name}`;
    return {
      file,
      line,
      isAssured,
      subject: `${table}.${column}`,
      reason: `${table}.${column} is ${step.adds ? 'renamed' : 'removed'}, but ${model.name} in ${code} does not ignore it.`,
      remedy: step.adds
        ? `Add the new column and write to both. Move the reads, deploy ${ignoring}, and then remove the old column.`
        : isLate
          ? `Add ${ignoring}.`
          : `Deploy ${ignoring} first, and remove the column in a later deployment.`,
    };
  });
}

export const droppedColumn: HazardCheck = {
  id: 'dropped-column',
  concerns: (comparison) =>
    addsMigration(comparison) &&
    stepsOf(comparison).some(({ removes, isDropped, renamedTo }) => removes ?? isDropped ?? renamedTo),
  find: (comparison) => stepsOf(comparison).flatMap((step) => hazardsOf(step, comparison)),
};
