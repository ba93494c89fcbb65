import { CallNode, IntegerNode, TrueNode } from '@ruby/prism/src/nodes.js';
import { TOP_LEVEL, WILDCARD } from '../../facts.js';
import { argumentsOf, blockOf, constantPath, isSelf, literal, literals, option, type MaybeNode } from '../syntax.js';
import type { Walk } from '../visitor.js';
import type { Inspector } from './inspector.js';
import { primaryKeyOf } from './migrations.js';

function columnsOf(call: CallNode): string[] {
  if (/^index$|_constraint$/.test(call.name)) return [];
  if (call.name === 'timestamps') return ['created_at', 'updated_at'];
  const names = argumentsOf(call).flatMap(literals);
  if (!/^(references|belongs_to)$/.test(call.name)) return call.name === 'column' ? names.slice(0, 1) : names;
  return names.flatMap((name) => (option(call, 'polymorphic') ? [`${name}_id`, `${name}_type`] : `${name}_id`));
}

/** `create_table "users" do |t| … end`, outside any class as in db/schema.rb. */
export const tables: Inspector = {
  methods: ['create_table'],
  inspect(call, place, walk) {
    const name = literal(argumentsOf(call)[0]);
    const calls = blockOf(call).filter((node) => node instanceof CallNode);
    if (name !== undefined && place.owner === TOP_LEVEL)
      walk.tables.push([name, [...new Set([...primaryKeyOf(call), ...calls.flatMap(columnsOf)])]]);
  },
};

/** A migration may name its table and columns with strings. They are recorded as symbols would be. */
export const migrations: Inspector = {
  methods: ['create_table', 'change_table', 'add_column', 'rename_column', 'rename_table'],
  inspect(call, { member }) {
    const inner = blockOf(call).filter((node) => node instanceof CallNode);
    for (const name of [call, ...inner].flatMap(argumentsOf).flatMap(literals)) member.namesOnOthers.add(name);
  },
};

/** `ActiveRecord::Schema[7.1].define(version: 2024_05_01_120000)`. */
export const schemaVersion: Inspector = {
  methods: ['define'],
  inspect(call, { owner }, walk) {
    const version = option(call, 'version');
    if (owner === TOP_LEVEL && version instanceof IntegerNode)
      walk.noteSchemaVersion(Number(walk.textOf(version).replaceAll('_', '')));
  },
};

const TABLE_SETTINGS = new Map<string, 'table' | 'tablePrefix' | 'tableSuffix'>([
  ['table_name', 'table'],
  ['table_name_prefix', 'tablePrefix'],
  ['table_name_suffix', 'tableSuffix'],
]);

/** A class may assign a setting, or define a class method that returns it. */
export function noteTableSetting(setting: string, value: MaybeNode, owner: number, { definitions }: Walk): void {
  const [key, definition] = [TABLE_SETTINGS.get(setting), definitions[owner]];
  if (key && definition) definition[key] = literal(value) ?? WILDCARD;
}

export const tableNames: Inspector = {
  methods: ['table_name=', 'table_name_prefix=', 'table_name_suffix=', 'abstract_class=', 'isolate_namespace'],
  inspect(call, { owner }, walk) {
    const [[value], definition] = [argumentsOf(call), walk.definitions[owner]];
    if (!definition || !isSelf(call.receiver)) return;
    if (call.name === 'isolate_namespace') walk.declare(`isolated:${constantPath(value)?.replace(/^::/, '')}`);
    else if (call.name !== 'abstract_class=') noteTableSetting(call.name.slice(0, -1), value, owner, walk);
    else if (value instanceof TrueNode) definition.isAbstract = true;
  },
};
