// The options in a bundler's or a test runner's config that decide where imports lead. The config is never run.
import type { Setting } from '../conventions.js';
import { createEvaluator, type Evaluate } from './constants.js';
import { dottedName, keyOf, stringOf, type Node, type NodeOf } from './syntax.js';

const OPTIONS =
  /^(alias|aliases|resolveAlias|extraNodeModules|moduleNameMapper|modules|modulePaths|moduleDirectories|loadPaths|includePaths|root|rootDir|srcDir|imports|components|extends|files)$/;

/** A file's name is not known while it is parsed. A source without these words has no option that matters. */
export const MAY_HOLD_SETTINGS =
  /[aA]lias\b|\baliases\b|\bmodule(NameMapper|Paths|Directories|-resolver)|\bmodules(:\s*\[|\.push|\.unshift|\s*=\s*\[)|(load|include)Paths|extraNodeModules|defineNuxtConfig|unplugin-|\bkit:/;

const PLUGIN = /^(unplugin-auto-import|unplugin-vue-components|@rollup\/plugin-alias)(\/|$)/;

/** The local names of the plug-ins that are imported. */
function pluginsIn(nodes: Node[]): Map<string, string> {
  const imports = nodes.filter((node) => node.type === 'ImportDeclaration');
  return new Map(
    imports.flatMap(({ source, specifiers: [first] }) => {
      const plugin = PLUGIN.exec(source.value)?.[1];
      return plugin && first?.type === 'ImportDefaultSpecifier' ? [[first.local.name, plugin] as const] : [];
    }),
  );
}

/** `config.resolve.alias` gives `alias`, and so does `config.resolve.alias.set(…).set(…)`. */
function optionAt(node: Node): string | undefined {
  let at = node;
  while (at.type === 'CallExpression' && at.callee.type === 'MemberExpression') at = at.callee.object;
  const name = keyOf(at.type === 'MemberExpression' ? at.property : at);
  return name && OPTIONS.test(name) ? name : undefined;
}

/** `config.resolve.alias = { … }` and `config.resolve.alias['@'] = …`. */
function assigned({ left, right }: NodeOf<'AssignmentExpression'>, valueOf: Evaluate): Setting[] {
  if (left.type !== 'MemberExpression') return [];
  const key = keyOf(left.property, left.computed);
  if (key !== undefined && optionAt(left.object) === 'alias') return [['alias', { [key]: valueOf(right) }]];
  return key !== undefined && optionAt(left) ? [[key, valueOf(right)]] : [];
}

function called(call: NodeOf<'CallExpression'>, valueOf: Evaluate, plugins: Map<string, string>): Setting[] {
  const { callee, arguments: given } = call;
  const [first, second] = given;
  // `require('unplugin-auto-import/webpack')(…)`, with or without `.default`.
  const loaded = callee.type === 'MemberExpression' ? callee.object : callee;
  const required = loaded.type === 'CallExpression' ? stringOf(loaded.arguments[0]) : undefined;
  const name = dottedName(callee) ?? '';
  const plugin = plugins.get(name) ?? PLUGIN.exec(required ?? '')?.[1];
  if (plugin) return [[plugin, valueOf(first) ?? {}]];
  if (/(^|\.)(addWebpackAlias|addAliases|alias)$/.test(name)) return [['alias', valueOf(first)]];
  const merged = name === 'Object.assign' && first && optionAt(first);
  if (merged) return [[merged, valueOf(call)]];
  const option = callee.type === 'MemberExpression' && optionAt(callee.object);
  if (!option) return [];
  const method = keyOf(callee.property) ?? '';
  const key = method === 'set' && stringOf(first);
  if (key) return [[option, { [key]: valueOf(second) }]];
  return /^(push|unshift|add|prepend)$/.test(method) ? [[option, given.map(valueOf)]] : [];
}

/** An option is known by its name, wherever it stands: configs are merged, wrapped and returned from functions. */
export function settingsIn(nodes: Node[]): Setting[] {
  const [valueOf, plugins] = [createEvaluator(nodes), pluginsIn(nodes)];
  const found = nodes.flatMap((node): Setting[] => {
    if (node.type === 'AssignmentExpression') return assigned(node, valueOf);
    if (node.type === 'CallExpression') return called(node, valueOf, plugins);
    const option = node.type === 'Property' && keyOf(node.key, node.computed);
    return option && OPTIONS.test(option) ? [[option, valueOf(node.value)]] : [];
  });
  // A round trip through JSON makes the result equal to what the cache will give back.
  return JSON.parse(JSON.stringify(found.filter(([, value]) => value !== undefined))) as Setting[];
}
