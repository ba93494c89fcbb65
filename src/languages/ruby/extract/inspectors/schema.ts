import { CallNode } from '@ruby/prism/src/nodes.js';
import { TOP_LEVEL } from '../../facts.js';
import { argumentsOf, blockOf, isSelf, literal, literals, option } from '../syntax.js';
import type { Inspector } from './inspector.js';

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
    if (name !== undefined && place.owner === TOP_LEVEL) walk.tables.push([name, calls.flatMap(columnsOf)]);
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

export const tableNames: Inspector = {
  methods: ['table_name='],
  inspect(call, { owner }, { definitions }) {
    const definition = definitions[owner];
    if (definition && isSelf(call.receiver)) definition.table = literal(argumentsOf(call)[0]) ?? '';
  },
};
