// The tables and columns of a snapshot, from db/schema.rb or db/structure.sql.
import type { Graph } from '../../../graph/types.js';
import type { SettingsFacts } from '../../settings.js';
import { rubyFactsIn } from '../facts.js';

export const isSchema = (file: string): boolean => /(^|\/)db\/\w*(schema\.rb|structure\.sql)$/.test(file);

const TABLE =
  /^CREATE (?:UNLOGGED )?TABLE (?:IF NOT EXISTS )?(?:\S+\.)?["`]?(\w+)["`]? ?\(([^]*?)\)[^()]*?(?:;|^PARTITION)/gm;
const NO_COLUMN = /^(CONSTRAINT|PRIMARY|UNIQUE|KEY|FOREIGN|CHECK|INDEX|FULLTEXT|SPATIAL|EXCLUDE)$/;

/** The dumps of PostgreSQL, MySQL and SQLite all have one statement for each table, with commas between its columns. */
function tablesInDump(sql: string): [string, string[]][] {
  return Array.from(sql.replace(/'[^']*'/g, '').matchAll(TABLE), ([, table = '', body = '']) => {
    const entries = body.replace(/\([^()]*\)/g, '').split(',');
    const names = entries.flatMap((entry) => /^\s*["`]?(\w+)/.exec(entry)?.[1] ?? []);
    return [table, names.filter((name) => !NO_COLUMN.test(name))];
  });
}

export function tablesIn(graph: Graph, file: string): [table: string, columns: string[]][] {
  if (!graph.node(file)) return [];
  if (file.endsWith('.rb')) return rubyFactsIn(graph, file)?.tables ?? [];
  return tablesInDump((graph.facts(file) as SettingsFacts | undefined)?.text ?? '');
}

export interface Table {
  name: string;
  /** The schema file. */
  file: string;
  columns: string[];
  /** False if the table may have columns that are not listed. */
  isComplete: boolean;
}

/** By the table's name. */
export type Schema = Map<string, Table>;

export const schemaOf = (graph: Graph): Schema =>
  new Map(
    graph
      .files()
      .filter(isSchema)
      .flatMap((file) =>
        tablesIn(graph, file).map(([name, columns]) => [name, { name, file, columns, isComplete: true }] as const),
      ),
  );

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
