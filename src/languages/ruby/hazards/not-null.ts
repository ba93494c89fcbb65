// A NOT NULL column with no default joins a table that has rows, and that the deployed code inserts into without it.
import type { HazardCheck } from '../../language.js';
import { WILDCARD } from '../facts.js';
import { modelOf } from '../model/classes.js';
import { stepsOf } from './shared/migrations.js';

export const notNull: HazardCheck = {
  id: 'not-null',
  concerns: (comparison) => stepsOf(comparison).some(({ isRequired }) => isRequired),
  find(comparison) {
    const steps = stepsOf(comparison);
    const isNew = (table: string) => steps.some((step) => step.table === table && step.isCreated);
    return steps.flatMap(({ file, line, table, adds = [], isRequired, isAssured }) => {
      const deployed = isRequired && !isNew(table) ? modelOf(comparison.before).schema().get(table) : undefined;
      const [column] = adds.filter((each) => !each.includes(WILDCARD) && !deployed?.columns.includes(each));
      if (!deployed || column === undefined) return [];
      return {
        file,
        line,
        isAssured,
        subject: `${table}.${column}`,
        reason: `${table}.${column} is NOT NULL and has no default, which neither the stored rows nor the deployed code's inserts meet.`,
        remedy: 'Give it a default. Or add it as nullable, fill it, and make it NOT NULL in a later deployment.',
      };
    });
  },
};
