// What a migration does to tables and columns on its way up.
import { BlockNode, CallNode, FalseNode, LocalVariableReadNode, NilNode, SplatNode } from '@ruby/prism/src/nodes.js';
import { TOP_LEVEL, WILDCARD, type SchemaChange } from '../../facts.js';
import {
  argumentsOf,
  callsBelow,
  entriesOf,
  literal,
  literals,
  option,
  pairsOf,
  template,
  type MaybeNode,
} from '../syntax.js';
import type { Inspector } from './inspector.js';

type Step = Omit<SchemaChange, 'table'>;

/** A call's arguments without its options, with WILDCARD for each that is computed. */
function namesIn(call: CallNode): string[] {
  const nodes = argumentsOf(call).slice(0, pairsOf(call).length > 0 ? -1 : undefined);
  return nodes.map((node) => (node instanceof SplatNode ? undefined : literal(node)) ?? WILDCARD);
}

const TIMESTAMPS = ['created_at', 'updated_at'];
const COLUMN_TYPE =
  /^((big|small|tiny|medium|long|unsigned_)?(int(eger)?|serial|text|blob)|string|float|decimal|numeric|boolean|binary|date(time)?|time(stamp(tz)?)?|jsonb?|uuid|hstore|citext|inet|cidr|macaddr|enum|interval|money|ltree|tsvector|xml|point|bit(_varying)?|oid|virtual|\w+range)$/;
const WITHOUT_COLUMNS = /index|constraint|foreign_key|exists\?$|^change(_|$)|^respond_to\?$|^name$|^add_enum_value$/;

/** `method` is as in a `change_table` block, where `t.remove` stands for `remove_column`. */
function columnsOf(method: string, names: string[], call: CallNode): Step | undefined {
  const references = () =>
    names.flatMap((name) => (option(call, 'polymorphic') ? [`${name}_id`, `${name}_type`] : `${name}_id`));
  if (WITHOUT_COLUMNS.test(method)) return undefined;
  if (/^(column|primary_key)$/.test(method)) return { adds: names.slice(0, 1) };
  if (COLUMN_TYPE.test(method)) return { adds: names };
  if (/^(references?|belongs_to)$/.test(method)) return { adds: references() };
  if (/^remove_(references?|belongs_to)$/.test(method)) return { removes: references() };
  if (method === 'timestamps') return { adds: TIMESTAMPS };
  if (method === 'remove_timestamps') return { removes: TIMESTAMPS };
  if (/^remove(_columns)?$/.test(method)) return { removes: names };
  if (method === 'remove_column') return { removes: names.slice(0, 1) };
  if (method.startsWith('remove_')) return undefined;
  if (/^rename(_column)?$/.test(method)) return { removes: names.slice(0, 1), adds: names.slice(1, 2) };
  // A gem's method, such as `t.monetize`.
  return { adds: [WILDCARD] };
}

/** Timestamps are NOT NULL unless they say otherwise. The database fills a serial or a generated column itself. */
function isRequired(method: string, names: string[], call: CallNode): boolean {
  const [isNullable, fallback] = [option(call, 'null'), option(call, 'default')];
  const isFilled =
    (fallback && !(fallback instanceof NilNode)) ||
    [method, ...names.slice(1)].some((type) => /serial$|^virtual$|^primary_key$/.test(type));
  const hasUnreadOptions = pairsOf(call).length > 0 && entriesOf(argumentsOf(call).at(-1)) === undefined;
  return !isFilled && !hasUnreadOptions && (isNullable ? isNullable instanceof FalseNode : method === 'timestamps');
}

/** A step with the call that makes it. */
type StepAt = Step & { call?: CallNode };

function stepOf(method: string, names: string[], call: CallNode): StepAt | undefined {
  const step = columnsOf(method, names, call);
  return (
    step && { ...step, call, isRequired: (step.adds && !step.removes && isRequired(method, names, call)) || undefined }
  );
}

/** The calls on a block's variable, as `t.string :name` is. */
function stepsInBlock({ block }: CallNode): StepAt[] {
  if (!(block instanceof BlockNode)) return block ? [{ adds: [WILDCARD] }] : [];
  const isTable = (node: MaybeNode) => node instanceof LocalVariableReadNode && node.name === block.locals[0];
  return callsBelow(block.body).flatMap((call) => {
    if (argumentsOf(call).some(isTable)) return { adds: [WILDCARD] };
    return (isTable(call.receiver) && stepOf(call.name, namesIn(call), call)) || [];
  });
}

export function primaryKeyOf(createTable: CallNode): string[] {
  const key = option(createTable, 'primary_key');
  if (option(createTable, 'id') instanceof FalseNode) return [];
  return key ? literals(key) : ['id'];
}

const ALTERED_TABLE =
  /\bALTER\s+TABLE\s+(?:IF\s+EXISTS\s+|ONLY\s+)*(\S+)\s[^;]*?\b(?:ADD|RENAME|CHANGE)\s+(?!CONSTRAINT|INDEX|PRIMARY|FOREIGN|UNIQUE)/gi;

function changesBy(call: CallNode): (SchemaChange & StepAt)[] {
  const [table = WILDCARD, ...names] = namesIn(call);
  const on = (steps: StepAt[]) => steps.map((step) => ({ table, ...step }));
  switch (call.name) {
    case 'create_table': {
      const adds = option(call, 'as') ? [WILDCARD] : primaryKeyOf(call);
      return on([{ isCreated: true, adds }, ...stepsInBlock(call)]);
    }
    case 'change_table':
      return on(stepsInBlock(call));
    case 'drop_table':
      return on([{ isDropped: true }]);
    case 'rename_table':
      return on([{ renamedTo: names[0] ?? WILDCARD }]);
    case 'execute':
      return Array.from(template(argumentsOf(call)[0])?.matchAll(ALTERED_TABLE) ?? [], ([, name = '']) => ({
        table: name.includes(WILDCARD) ? WILDCARD : name.replace(/.*\.|["`]/g, ''),
        adds: [WILDCARD],
      }));
    default: {
      const step = stepOf(call.name.replace(/^add_/, ''), names, call);
      // `add_note(text)` is the migration's own method.
      return step && (table !== WILDCARD || !step.adds?.includes(WILDCARD) || /^(add|rename)_column$/.test(call.name))
        ? on([step])
        : [];
    }
  }
}

/** The calls inside `direction.down do` and `revert do`. */
const reversed = new WeakSet<CallNode>();
/** The calls inside strong_migrations' `safety_assured do`. */
const assured = new WeakSet<CallNode>();

export const schemaChanges: Inspector = {
  methods: [
    'create_table',
    'change_table',
    'drop_table',
    'rename_table',
    'rename_column',
    'execute',
    'down',
    'revert',
    'safety_assured',
  ],
  pattern: /^(add|remove)_/,
  inspect(call, { owner, member }, walk) {
    if (owner === TOP_LEVEL || !/Migration/.test(walk.definitions[owner]?.superclass ?? '')) return;
    if (call.name === 'safety_assured') return callsBelow(call.block).forEach((inner) => assured.add(inner));
    if (call.name === 'down' || call.name === 'revert') {
      for (const inner of callsBelow(call.block))
        if (call.name === 'down' || inner.name.startsWith('add_')) reversed.add(inner);
      return;
    }
    const isOnConnection = !call.receiver || (call.receiver instanceof CallNode && call.receiver.name === 'connection');
    if (!isOnConnection || member.name === 'down' || reversed.has(call)) return;
    // Any other method may be called on the way down, so only what it adds counts.
    const isOnWayUp = member.name === 'up' || member.name === 'change';
    for (const { call: at = call, ...change } of changesBy(call))
      if (isOnWayUp)
        walk.noteSchemaChange({ ...change, line: walk.lineOf(at), isAssured: assured.has(at) || undefined });
      else if (change.adds) walk.noteSchemaChange({ table: change.table, adds: change.adds });
  },
};
