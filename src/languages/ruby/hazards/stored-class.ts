// A model is renamed although rows hold its name: in the `type` column of STI, or in that of a polymorphic association.
import type { Comparison, HazardCheck } from '../../language.js';
import { rubyFactsIn } from '../facts.js';
import { modelOf, type RubyClass, type RubyModel } from '../model/classes.js';
import { definitionKey } from '../model/mentions.js';
import { modelsOfTable } from '../model/table-models.js';
import { lineOfClass, lostClassesOf } from './shared/classes.js';
import { newMigrationsOf } from './shared/migrations.js';

/** These add a polymorphic association of a gem's. */
const POLYMORPHIC_MACRO = /^(has_(one|many)_attached|has_rich_text|has_paper_trail|audited|acts_as_taggable\w*)$/;

/** Where the class's name is stored. A polymorphic association stores that of the base class. */
function storageOf(model: RubyClass, table: string, before: RubyModel, after: RubyModel): string | undefined {
  const isSubclass = model.ancestors.some(
    (name) => name !== model.name && before.classNamed(name).table()?.name === table,
  );
  if (isSubclass)
    return model.table()?.columns.includes('type') && after.schema().has(table) ? `${table}.type` : undefined;
  // If its table goes too, the model is retired, and not renamed.
  if (modelsOfTable(table, after).length === 0 && !after.schema().has(table)) return undefined;
  const parts = model.parts();
  const [role] = parts
    .flatMap(({ file }) => rubyFactsIn(before.graph, file)?.associations ?? [])
    .flatMap(({ as }) => as ?? []);
  const macro = parts
    .flatMap(({ members }) => members)
    .flatMap(({ namesOnSelf }) => namesOnSelf)
    .find((name) => POLYMORPHIC_MACRO.test(name));
  return role ? `the ${role}_type of other tables` : macro && `the rows of ${macro}`;
}

function isRewritten(name: string, comparison: Comparison): boolean {
  const texts = comparison.textsOf(newMigrationsOf(comparison).map((file) => comparison.after.nodeOf(file)));
  return texts.some((text) => new RegExp(`(?<![\\w:])${name}(?![\\w:])`).test(text));
}

const OWN_LOOKUPS = ['find_sti_class', 'sti_class_for', 'polymorphic_class_for'];

export const storedClass: HazardCheck = {
  id: 'stored-class',
  concerns: (comparison) => lostClassesOf(comparison).length > 0,
  find(comparison) {
    const [before, after] = [modelOf(comparison.before), modelOf(comparison.after)];
    if (OWN_LOOKUPS.some((method) => after.mentioning(definitionKey(method)).length > 0)) return [];
    return lostClassesOf(comparison).flatMap((lost) => {
      const { name, file } = lost;
      const model = before.classNamed(name);
      const table = model.isModel() ? model.table()?.name : undefined;
      const place = table && storageOf(model, table, before, after);
      if (!place || isRewritten(name, comparison)) return [];
      return {
        file,
        line: lineOfClass(lost, comparison),
        subject: name,
        reason: `${name} is gone, but its name is stored in ${place}, so those rows will not load.`,
        remedy: `Keep the constant ${name}, as an alias of the new class, until a migration has rewritten the stored name.`,
      };
    });
  },
};
