// Reads `enum :state, %i[open paid], prefix: true` and `enum state: STATES, _prefix: :is`.
import { ArrayNode, AssocNode, CallNode, HashNode, IntegerNode, KeywordHashNode } from '@ruby/prism/src/nodes.js';
import type { Member } from '../facts.js';
import { argumentsOf, constantPath, entriesOf, literal, pairsOf, unfrozen, type MaybeNode } from './syntax.js';
import type { Walk } from './visitor.js';

/** Each attribute, with its list or hash of values. */
export function enumTablesOf(call: CallNode, { constants }: Walk): [name: string, table: MaybeNode][] {
  const [first, second] = argumentsOf(call);
  const pairs = literal(first) === undefined ? pairsOf(call) : [{ key: first, value: second }];
  return pairs.flatMap(({ key, value }) => {
    const name = literal(key);
    return name === undefined || name.startsWith('_')
      ? []
      : [[name, constants.get(constantPath(value) ?? '') ?? value]];
  });
}

/** A writer takes the stored strings too: `"p"`, for `{ paid: "p" }`. */
function valuesOf(node: MaybeNode, walk: Walk): string[] | undefined {
  const table = unfrozen(walk.constants.get(constantPath(node) ?? '') ?? node);
  if (table instanceof CallNode)
    return /^index_(by|with)$/.test(table.name) &&
      table.block &&
      /^&:(itself|to_s|to_sym)$/.test(walk.textOf(table.block))
      ? valuesOf(table.receiver, walk)
      : undefined;
  const pairs = table instanceof HashNode || table instanceof KeywordHashNode ? table.elements : [];
  const stored = pairs.flatMap((pair) =>
    pair instanceof AssocNode && !(pair.value instanceof IntegerNode) ? pair.value : [],
  );
  const [names, texts] = [entriesOf(table), stored.flatMap((each) => literal(each) ?? [])];
  const isComputed = stored.some((each) => each instanceof CallNode || constantPath(each) !== undefined);
  return names && !isComputed ? [...new Set([...names, ...texts])] : undefined;
}

export const enumsOf = (call: CallNode, walk: Walk): Member['enums'] =>
  enumTablesOf(call, walk).flatMap(([name, table]) => {
    const values = valuesOf(table, walk);
    return values ? [[name, values]] : [];
  });

/** A list numbers its values from 0. A hash gives those that are written as integers. */
function numbersOf(node: MaybeNode, walk: Walk): [string, number][] {
  const table = unfrozen(node);
  if (table instanceof ArrayNode) return entriesOf(table)?.map((value, at) => [value, at]) ?? [];
  const pairs = table instanceof HashNode || table instanceof KeywordHashNode ? table.elements : [];
  return pairs.flatMap((pair) => {
    const value = pair instanceof AssocNode && pair.value instanceof IntegerNode ? literal(pair.key) : undefined;
    return value === undefined ? [] : [[value, Number(walk.textOf((pair as AssocNode).value).replaceAll('_', ''))]];
  });
}

export const enumNumbersOf = (call: CallNode, walk: Walk): Member['enumNumbers'] =>
  enumTablesOf(call, walk).map(([name, table]) => [name, numbersOf(table, walk)]);
