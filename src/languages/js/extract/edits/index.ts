// Compares two versions of a module declaration by declaration, to find the edits that only add or rename.
import { memoize, perObject } from '../../../../graph/collections.js';
import { CONSTRUCTOR, EFFECTS, rootOf, type Addition, type DeclarationEdit, type JsEdit } from '../../facts.js';
import type { JsDialect } from '../../files.js';
import type { Draft } from '../module-builder.js';
import type { DraftedModule } from '../module.js';
import { isFunction } from '../signatures.js';
import { eachNode, isNode, type MaybeNode, type Node } from '../syntax.js';
import { agree } from './align.js';
import { readVersions } from './old-version.js';
import { findRenames, renamedBy, type Renames, type Versions } from './renames.js';
import { wordsOfEntry } from './tables.js';
import { vocabularyOf, type Shared, type Walk } from './walk.js';

const functionIn = (node: Node): MaybeNode => (node.type === 'MethodDefinition' ? node.value : node);
const isOverload = (node: Node) => isFunction(functionIn(node)) && !(functionIn(node) as { body?: Node }).body;

/** What callers see of a function: its overloads, or else its own head. */
function signaturesOf(nodes: Node[]): Node[] {
  const heads = nodes.some(isOverload) ? nodes.filter(isOverload) : nodes;
  return heads.map(functionIn).flatMap((node) => {
    if (!isFunction(node)) return node ?? [];
    const { params, returnType, typeParameters } = node;
    return { type: 'TSFunctionType', params, returnType, typeParameters } as Node;
  });
}

/** The nodes that a walk of one side goes over, and their vocabulary. */
const sidesOf = perObject(({ sources }: Draft) =>
  memoize((side: Walk['side']) => {
    const nodes = sources.filter(isNode).filter((node) => side === 'type' || !isOverload(node));
    return [nodes, vocabularyOf(nodes)] as const;
  }),
);

/** Undefined if the edit does more than add and rename. */
function additionsOf(
  name: string,
  [before, after]: Versions,
  side: Walk['side'],
  shared: Shared & Pick<Walk, 'skipsBranches'>,
): Addition[] | undefined {
  const [[old, was], [now, is]] = [sidesOf(before)(side), sidesOf(after)(side)];
  const maps = { pairs: new Map(), options: new Map(), typeofs: new Map() };
  const walk: Walk = { ...shared, ...maps, side, owner: rootOf(name), old: was, now: is, path: [], additions: [] };
  if (side === 'type' && now.some(isOverload)) {
    const signatures = signaturesOf(now);
    const isKept = (one: Node) => signatures.some((other) => agree(one, other, { ...walk, pairs: new Map() }));
    return signaturesOf(old).every(isKept) ? [] : undefined;
  }
  const isSame = old.length === now.length && old.every((node, at) => agree(node, now[at], walk));
  return isSame ? [...new Map(walk.additions.map((each) => [JSON.stringify(each), each])).values()] : undefined;
}

function hasSameTexts([before, after]: Versions, renames: Renames): boolean {
  const textsOf = ({ sources }: Draft) => sources.filter((each) => typeof each === 'string');
  const [old, now] = [textsOf(before).map((text) => renamedBy(renames, text)), textsOf(after)];
  return old.join() === now.join();
}

/** A property that a `const` object has gained. After a spread, it may replace one. */
function newEntry(name: string, { sources: [entry] }: Draft, after: DraftedModule): DeclarationEdit | undefined {
  const rest = after.drafts.get(rootOf(name))?.sources.filter(isNode) ?? [];
  let isOpen = false;
  for (const node of rest) eachNode(node, ({ type }) => (isOpen ||= type === 'SpreadElement'));
  if (!isNode(entry) || entry.type !== 'Property' || isOpen) return undefined;
  return { value: [{ kind: 'table entry', audience: { who: 'readers', words: wordsOfEntry(entry) } }], type: [] };
}

export function describeJsEdit(oldSource: string, newSource: string, dialect: JsDialect): JsEdit {
  const [before, after] = readVersions(oldSource, newSource, dialect);
  const known = new Set([...before.drafts.keys(), ...before.facts.bindings.map(([local]) => local)]);
  const notes = {
    fields: new Map(),
    optionalFields: new Set<string>(),
    isNewField: (name: string) => !before.drafts.has(name),
    newSourceOf: (name: string) => (known.has(name) ? undefined : after.drafts.get(name)?.sources.find(isNode)),
  };
  const renames = findRenames(before, after, (name, drafts, isRenamed) => {
    return additionsOf(name, drafts, drafts[0].runs ? 'value' : 'type', { ...notes, isRenamed })?.length === 0;
  });
  const shared: Shared = { ...notes, isRenamed: (old, now) => renames.get(old) === now };
  const declarations = new Map<string, DeclarationEdit>();
  // Types come first, since they show which options are new. Constructors come next, since they store options in
  // fields.
  const names = [...after.drafts.keys()].toSorted((a, b) => +b.endsWith(CONSTRUCTOR) - +a.endsWith(CONSTRUCTOR));
  for (const [side, digest] of [
    ['type', 'shape'],
    ['value', 'hash'],
  ] as const) {
    for (const name of names) {
      const [old, now] = [before.drafts.get(name), after.drafts.get(name)!];
      const entry = !old && side === 'value' ? newEntry(name, now, after) : undefined;
      if (entry) declarations.set(name, entry);
      if (!old || old[digest].value === now[digest].value || !hasSameTexts([old, now], renames)) continue;
      const additions = additionsOf(name, [old, now], side, shared);
      const isGuarded =
        !additions && side === 'value' && additionsOf(name, [old, now], side, { ...shared, skipsBranches: true });
      if (isGuarded) declarations.set(name, { ...declarations.get(name), isGuarded: true });
      if (!additions || (name === EFFECTS && additions.length > 0)) continue;
      // A table's new entry shows in its value too, so it is not counted twice.
      const own =
        side === 'type' && now.runs ? additions.filter(({ audience }) => audience.who !== 'readers') : additions;
      declarations.set(name, { ...declarations.get(name), [side]: own });
    }
  }
  const moved = [...before.drafts.keys()].filter(
    (name) => !after.drafts.has(name) && renamedBy(renames, name) !== name,
  );
  return { declarations: [...declarations], renamed: moved.flatMap((name) => [name, renamedBy(renames, name)]) };
}
