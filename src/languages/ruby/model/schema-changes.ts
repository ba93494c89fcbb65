// Applies what a migration does to a set of tables.
import { WILDCARD, type SchemaChange } from '../facts.js';

export interface Table {
  name: string;
  /** The schema file, or else the first migration that names the table. */
  file: string;
  columns: string[];
  /** False if it may have other columns: a gem makes the table, or a migration uses SQL or a computed name. */
  isComplete: boolean;
}

/** By the table's name. */
export type Schema = Map<string, Table>;

function alter(table: Table, { adds = [], removes = [] }: SchemaChange): void {
  const named = adds.filter((column) => !column.includes(WILDCARD));
  table.columns = [...new Set([...table.columns.filter((column) => !removes.includes(column)), ...named])];
  if (named.length < adds.length) table.isComplete = false;
}

export function applyChange(schema: Schema, change: SchemaChange, file: string): void {
  const { table: name, isCreated = false, isDropped, renamedTo, adds } = change;
  // A column that is added to a table with a computed name may be in any table.
  if (name === WILDCARD) {
    if (!isCreated) for (const table of schema.values()) alter(table, { table: name, adds });
    return;
  }
  const table = schema.get(name) ?? { name, file, columns: [], isComplete: isCreated };
  schema.delete(name);
  alter(table, change);
  table.name = renamedTo ?? name;
  if (!isDropped && table.name !== WILDCARD) schema.set(table.name, table);
}
