// From a table to the models that are stored in it.
import { filesMentioning } from '../facts.js';
import { isInModels } from '../files.js';
import { camelize } from '../names.js';
import type { RubyClass, RubyModel } from './classes.js';
import { nameOf } from './constants.js';
import { constantsOf } from './declarations.js';
import { singularsOf } from './inflect.js';
import { constantMention } from './mentions.js';

/** The classes in `app/models` that are named after the table or its last words, or that set their table's name. */
export function modelsOfTable(table: string, { graph, snapshot, classNamed }: RubyModel): RubyClass[] {
  const words = table.split('_');
  const names = words.flatMap((_, at) => singularsOf(words.slice(at).join('_'), snapshot)).map(camelize);
  const classes = filesMentioning(graph, [...names.map(constantMention), 'table_name='])
    .filter(({ file }) => isInModels(file))
    .flatMap(({ file, facts }) =>
      constantsOf(file, facts).flatMap((value) => (value.kind === 'class' ? nameOf({ file, value }, snapshot) : [])),
    );
  // A table that is gone from the schema is still the model's first choice.
  const isStoredThere = (model: RubyClass) => (model.table()?.name ?? model.tableNames()[0]) === table;
  return [...new Set(classes)].map(classNamed).filter((model) => model.isModel() && isStoredThere(model));
}
