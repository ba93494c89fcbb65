// The tables and columns of a snapshot, from db/schema.rb or db/structure.sql, and from the migrations that they lack.
import { groupBy, memoize } from '../../../graph/collections.js';
import { baseNameOf } from '../../../graph/paths.js';
import type { Graph } from '../../../graph/types.js';
import { rubyFactsIn, WILDCARD } from '../facts.js';
import { textOf } from './gems.js';
import { applyChange, type Schema, type Table } from './schema-changes.js';

export type { Schema, Table };

// The group is the name of the database: `queue_` in `db/queue_schema.rb` and in `db/queue_migrate`.
const SCHEMA = /(?:^|\/)db\/(\w*)(?:schema\.rb|structure\.sql)$/;
const MIGRATION = /(?:^|\/)db\/(?:post_|(\w+_))?migrate\/(?:.*\/)?\d+_[^/]*\.rb$/;

export const isSchema = (file: string): boolean => SCHEMA.test(file);
export const isMigration = (file: string): boolean => MIGRATION.test(file);

/** Where the schema of a migration's database may be kept: `db/queue_schema.rb` for `db/queue_migrate/…`. */
export function schemaFilesFor(migration: string): string[] {
  const match = MIGRATION.exec(migration);
  const folder = migration.slice(0, migration.indexOf('db/', match?.index));
  return ['schema.rb', 'structure.sql'].map((name) => `${folder}db/${match?.[1] ?? ''}${name}`);
}

const TABLE =
  /^CREATE (?:UNLOGGED )?TABLE (?:IF NOT EXISTS )?(?:\S+\.)?["`]?(\w+)["`]? ?\(([^]*?)\)[^()]*?(?:;|^PARTITION)/gm;
/** A comment in a function's body may hold a lone apostrophe. */
const STRING_OR_COMMENT = /'[^']*'|--.*/g;
const NO_COLUMN = /^(CONSTRAINT|PRIMARY|UNIQUE|KEY|FOREIGN|CHECK|INDEX|FULLTEXT|SPATIAL|EXCLUDE)$/;

/** The dumps of PostgreSQL, MySQL and SQLite all have one statement for each table, with commas between its columns. */
function tablesInDump(sql: string): [string, string[]][] {
  return Array.from(sql.replace(STRING_OR_COMMENT, '').matchAll(TABLE), ([, table = '', body = '']) => {
    const entries = body.replace(/\([^()]*\)/g, '').split(',');
    const names = entries.flatMap((entry) => /^\s*["`]?(\w+)/.exec(entry)?.[1] ?? []);
    return [table, names.filter((name) => !NO_COLUMN.test(name))];
  });
}

/** A command has several graphs, which nearly always share their dump. */
const tablesInKnownDump = memoize(tablesInDump, 2);

export function tablesIn(graph: Graph, file: string): [table: string, columns: string[]][] {
  if (!graph.node(file)) return [];
  if (file.endsWith('.rb')) return rubyFactsIn(graph, file)?.tables ?? [];
  return tablesInKnownDump(textOf(graph, file));
}

/** The version of the last migration that a schema file includes. One that does not say is taken to include all. */
export function versionOfSchema(graph: Graph, file: string): number {
  if (file.endsWith('.rb')) return rubyFactsIn(graph, file)?.schemaVersion ?? Infinity;
  const text = textOf(graph, file);
  const versions = text.slice(text.lastIndexOf('schema_migrations')).match(/(?<=\(')\d+(?='\))/g);
  return versions?.reduce((last, each) => Math.max(last, Number(each)), 0) ?? Infinity;
}

export const versionOfMigration = (file: string): number => Number.parseInt(baseNameOf(file), 10);

/** The schema files, with the migrations that are newer than they are. Without a schema file, that is all of them. */
function tablesOfDatabase(files: string[], graph: Graph): Schema {
  const dumps = files.filter(isSchema);
  const schema: Schema = new Map();
  for (const file of dumps)
    for (const [name, columns] of tablesIn(graph, file)) schema.set(name, { name, file, columns, isComplete: true });
  const migrations = files.filter(isMigration);
  const version = migrations.length > 0 ? Math.max(-1, ...dumps.map((file) => versionOfSchema(graph, file))) : 0;
  const pending = migrations.filter((file) => versionOfMigration(file) > version);
  // A plug-in may number its migrations from 1, and they run after the app's.
  const rank = (file: string) => versionOfMigration(file) + (/(^|\/)plugins\//.test(file) ? 1e15 : 0);
  for (const file of pending.toSorted((a, b) => rank(a) - rank(b))) {
    const facts = rubyFactsIn(graph, file);
    const changes = !facts || facts.problem ? [{ table: WILDCARD, adds: [WILDCARD] }] : facts.schemaChanges;
    for (const change of changes ?? []) applyChange(schema, change, file);
  }
  return schema;
}

export function schemaOf(graph: Graph): Schema {
  const isRead = (file: string) => isSchema(file) || (isMigration(file) && graph.nodeOf(file).role === 'source');
  const files = graph.files().filter((file) => file.includes('db/') && isRead(file));
  const databases = groupBy(files, (file) => (SCHEMA.exec(file) ?? MIGRATION.exec(file))?.[1] ?? '');
  // The main database comes last, so that its table wins where two have the same name.
  const sorted = [...databases].toSorted(([a], [b]) => b.length - a.length);
  return new Map(sorted.flatMap(([, own]) => [...tablesOfDatabase(own, graph)]));
}

const PREFIXES = ['saved_change_to_', 'will_save_change_to_', 'restore_', 'find_by_'];
const SUFFIXES = [
  '_changed',
  '_was',
  '_change',
  '_before_last_save',
  '_previously_changed',
  '_previously_was',
  '_in_database',
  '_before_type_cast',
  '_will_change',
];

/** The methods that Active Record makes for a column. */
export const methodsOfColumn = (column: string): string[] =>
  [column, ...PREFIXES.map((prefix) => prefix + column), ...SUFFIXES.map((suffix) => column + suffix)].flatMap((name) =>
    ['', '?', '!', '='].map((ending) => name + ending),
  );

/** The column for which Active Record makes a method of this name: `email` for `email_changed?`. */
export function columnMethod(method: string, { name, file, columns }: Table) {
  const column = columns.find((each) => method.includes(each) && methodsOfColumn(each).includes(method));
  return column === undefined ? undefined : { file, owner: name, label: `.${column}` };
}
