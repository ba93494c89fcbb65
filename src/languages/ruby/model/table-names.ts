// The name of a model's table, by Active Record's rules.
import { singularize, tableize, underscore } from 'inflection';
import type { Snapshot } from '../../../graph/snapshot.js';
import { WILDCARD, type Definition } from '../facts.js';
import { lastName, namespaceOf } from '../names.js';
import { isModel } from './class-kinds.js';
import { isOfGem } from './gem-classes.js';

interface Described {
  owner: string;
  file: string;
  definition: Definition;
}

/** Gives the definitions of a class or module, and then those of its ancestors. */
type PartsOf = (name: string) => Described[];

const namespacesOf = (name: string): string[] =>
  namespaceOf(name) ? [namespaceOf(name), ...namespacesOf(namespaceOf(name))] : [];

/** The nearest namespace that has a prefix or a suffix decides it. Without one, the class does. */
function affixOf(side: 'tablePrefix' | 'tableSuffix', model: string, partsOf: PartsOf, snapshot: Snapshot) {
  const statedBy = (name: string) => partsOf(name).find(({ definition }) => side in definition)?.definition[side];
  const ofEngine = (name: string) =>
    side === 'tablePrefix' && snapshot.isDeclared(`isolated:${name}`)
      ? `${underscore(name.replaceAll('::', ''))}_`
      : undefined;
  return [...namespacesOf(model), model]
    .map((name) => statedBy(name) ?? ofEngine(name))
    .find((each) => each !== undefined);
}

function tablesFor({ owner: model, file }: Described, partsOf: PartsOf, snapshot: Snapshot): string[] {
  const namespace = namespaceOf(model);
  const prefix = affixOf('tablePrefix', model, partsOf, snapshot);
  const suffix = affixOf('tableSuffix', model, partsOf, snapshot) ?? '';
  const own = tableize(lastName(model)) + suffix;
  // `Invoice::Line` is stored in `invoice_lines`.
  const outer = namespace && isModel(namespace, snapshot) ? tableNamesOf(namespace, partsOf, snapshot) : [];
  const contained = outer.map((table) => `${prefix ?? ''}${singularize(table)}_${own}`);
  if (prefix !== undefined || !namespace) return [...contained, (prefix ?? '') + own];
  // A gem's engine has a prefix that the repository does not show.
  const prefixed = tableize(model.replaceAll('::', '')) + suffix;
  return [...contained, ...(isOfGem(model, file, snapshot) ? [prefixed, own] : [own, prefixed])];
}

/** The names that a model's table may have, most likely first. A computed name is left out. */
export function tableNamesOf(model: string, partsOf: PartsOf, snapshot: Snapshot): string[] {
  const parts = partsOf(model);
  const stated = parts.find(({ definition }) => definition.table !== undefined)?.definition.table;
  // The subclasses of a model share its table.
  const classes = parts.filter(({ definition }) => definition.kind === 'class' && !definition.isAbstract).toReversed();
  const names = stated === undefined ? classes.flatMap((each) => tablesFor(each, partsOf, snapshot)) : [stated];
  return [...new Set(names)].filter((name) => !name.includes(WILDCARD));
}
