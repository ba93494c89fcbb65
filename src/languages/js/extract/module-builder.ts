// Collects a module's facts while its top-level statements are read.
import { memoize } from '../../../graph/collections.js';
import { CONSTRUCTOR, EFFECTS, INSTANCE, lastNameOf, MAX_CONDITIONS, NAMESPACE, rootOf } from '../facts.js';
import type { Binding, Declaration, JsFacts } from '../facts.js';
import { classMadeBy, typeFrom, type WrittenType } from './annotations.js';
import { REGISTRY_SIZE } from './contexts.js';
import { classInjectedBy } from './fields.js';
import type { Heritage } from './heritage.js';
import { loadIn, setUpLoads, type Load } from './loaders.js';
import { createScanner } from './scan.js';
import { addToHash, emptyNotes, emptyScan, type Scan } from './scanned.js';
import type { Signature } from './signatures.js';
import type { MaybeNode, Node } from './syntax.js';

export interface Draft extends Scan, Signature, Heritage, Pick<Declaration, 'undeclared' | 'registered'> {
  hidden?: boolean;
  /** Whether any part of it exists at run time. */
  runs: boolean;
}

/** A comment with an effect. It belongs to the declaration that it stands in, and otherwise to the whole module. */
export interface Pragma {
  text: string;
  start: number;
}

export interface ModuleBuilder {
  facts: JsFacts;
  drafts: ReadonlyMap<string, Draft>;
  /** Whether a node's source text matches. */
  mentions(node: Node, pattern: RegExp): boolean;
  /** Returns the import's position. */
  addImport(load: Load, node: Pick<Node, 'start'>): number;
  /** The declaration of that name, made on first use. Overloads and merged declarations share one. */
  draft(name: string): Draft;
  isDeclared(name: string): boolean;
  /** Every name used at run time so far, globals included. */
  allUses(): string[];
  scan(node: MaybeNode, into: Scan, isType?: boolean): void;
  /** Adds a node to the declaration of that name. */
  declare(name: string, node: MaybeNode, isType?: boolean): void;
  addAliases(name: string, written: WrittenType): void;
  /** Notes the type of a variable or field. Call it before the value is scanned. */
  noteValue(name: string, value: MaybeNode, annotation: MaybeNode): void;
  /** A binding with no local name, for a re-export or a load inside an expression. */
  bindUnnamed(binding: Binding): string;
  /** Completes the drafts, once all statements are read. */
  close(): void;
  finish(): JsFacts;
}

/** Such a hint stands before the declaration that it is about. */
const PURITY_HINT = /^[#@]__/;
const TYPE_ASSERTIONS = ['expectTypeOf', 'assertType', 'expectType'];
const TEST_FUNCTIONS = /^(describe|it|test|suite|Deno\.test)(\.|$)/;
const SINGLE_TEST = /^(it|test|Deno\.test)(\.|$)/;

export function createModuleBuilder(
  source: string,
  lineAt: (offset: number) => number,
  pragmas: Pragma[],
  scannerFor = createScanner,
): ModuleBuilder {
  const placed = new Set<Pragma>();
  const facts: JsFacts = {
    imports: [],
    bindings: [],
    declarations: [],
    exports: [],
    stars: [],
    aliases: [],
    methodCalls: [],
    properties: '',
    words: '',
    calls: '',
  };
  const notes = emptyNotes();
  const drafts = new Map<string, Draft>();
  const loads = new Map<Node, string | undefined>();

  const addImport = (load: Load, node: Pick<Node, 'start'>) =>
    facts.imports.push({ ...load, line: lineAt(node.start) }) - 1;

  function bindUnnamed(binding: Binding): string {
    // Named after what it imports, so that it keeps its name when other imports come and go.
    const local = `<${facts.imports[binding.from]!.specifier} ${binding.name}>`.replaceAll('.', '·');
    facts.bindings.push([local, binding]);
    return local;
  }

  const scan = scannerFor(notes, (node) => {
    if (node.type === 'Property') return void setUpLoads(node).forEach((load) => addImport(load, node));
    if (loads.has(node)) return loads.get(node);
    const load = loadIn(node, source);
    if (load) loads.set(node, bindUnnamed({ from: addImport(load, node), name: load.names[0] ?? NAMESPACE }));
    return loads.get(node);
  });

  function draft(name: string): Draft {
    const made = drafts.get(name) ?? { ...emptyScan(), runs: false };
    drafts.set(name, made);
    return made;
  }

  const allUses = () => [...drafts.values()].flatMap(({ uses }) => [...uses]);

  /** If nothing uses `const server = listen()`, the call is there for its side effect, and counts as top-level code. */
  function foldInUnusedCalls() {
    const used = new Set(facts.exports.map(([, local]) => local));
    const isLoose = (name: string) => !used.has(name) && !used.has(rootOf(name)) && name !== EFFECTS;
    const calling = [...drafts].filter(([name, { eager }]) => eager && isLoose(name));
    if (calling.length === 0) return;
    for (const [name, { uses }] of drafts)
      for (const use of uses) if (rootOf(use) !== rootOf(name)) used.add(rootOf(use));
    for (const [name, { hash }] of calling) {
      if (!isLoose(name)) continue;
      draft(EFFECTS).hash.addNumber(hash.value >>> 0);
      draft(EFFECTS).sources.push(name);
      draft(EFFECTS).uses.add(name);
    }
  }

  function addAliases(name: string, written: WrittenType) {
    for (const [inside, path] of written) facts.aliases.push([name + inside, path]);
  }

  function noteValue(name: string, value: MaybeNode, annotation: MaybeNode) {
    addAliases(name, typeFrom(annotation));
    const made = classMadeBy(value) ?? classInjectedBy(value);
    if (!value || made === undefined) return;
    // An injected object is shared and not owned, like one that a constructor's parameter brings.
    facts.aliases.push(classInjectedBy(value) ? [name, `${made}.${INSTANCE}`] : [name, `${made}.${INSTANCE}`, true]);
    notes.kept.add(value);
  }

  function close() {
    for (const pragma of pragmas) if (!placed.has(pragma)) addToHash(draft(EFFECTS), pragma.text);
    foldInUnusedCalls();
    // A module that loads many others for their effects is a registry of them.
    const loaded = facts.bindings.filter(([, { name }]) => name === EFFECTS);
    if (loaded.length >= REGISTRY_SIZE)
      for (const [local] of loaded) draft(EFFECTS).conditions.set(local, MAX_CONDITIONS);
  }

  function finish(): JsFacts {
    const used = new Set(allUses());
    if (used.has('eval')) facts.opaque = true;
    if (TYPE_ASSERTIONS.some((name) => used.has(name))) facts.checksTypes = true;
    const atTop = [...draft(EFFECTS).uses];
    // A `describe` that holds only benchmarks declares no test.
    const declaring = atTop.some((use) => rootOf(use) === 'bench') ? SINGLE_TEST : TEST_FUNCTIONS;
    if (atTop.some((use) => declaring.test(use))) facts.declaresTests = true;
    const imported = new Set(facts.bindings.map(([local]) => local));
    const isKnown = (path: string) => imported.has(rootOf(path)) || drafts.has(rootOf(path));
    facts.aliases = facts.aliases.filter(([, path]) => isKnown(path));
    const aliased = new Set(facts.aliases.map(([name]) => name));
    const isClass = (name: string) => drafts.has(`${name}.${CONSTRUCTOR}`);
    // `a.b` is kept if it is a declaration, or if `a` is an import or an alias and so may have one. Otherwise it counts
    // as `a`.
    const topLevel = memoize((use: string) => {
      const root = rootOf(use);
      if (drafts.has(use) || imported.has(root) || aliased.has(root)) return use;
      if (isClass(root) && use === `${root}.${INSTANCE}`) return use;
      return drafts.has(root) ? root : [];
    });
    const known = (uses: Set<string>) => [...new Set([...uses].flatMap(topLevel))];
    const aliasRoots = new Set([...aliased].map(rootOf));
    const leadsToClass = memoize((root: string) => imported.has(root) || aliasRoots.has(root) || isClass(root));
    const mayLeadToClass = (path: string) => leadsToClass(rootOf(path));
    facts.declarations = Array.from(drafts, ([name, each]) => {
      const members = [...each.members].filter(mayLeadToClass);
      const uses = known(each.uses);
      const fewest = new Map<string, number>();
      for (const path of [...each.uses, ...members]) {
        const use = each.uses.has(path) ? String(topLevel(path)) : path;
        fewest.set(use, Math.min(each.conditions.get(path) ?? 0, fewest.get(use) ?? Infinity));
      }
      const conditions = [...uses, ...members]
        .map((use) => fewest.get(use) ?? 0)
        .join('')
        .replace(/0+$/, '');
      return {
        name,
        hash: each.runs || name === EFFECTS ? each.hash.value : undefined,
        shape: each.shape.value,
        needs: each.needs,
        bases: each.bases,
        decorators: each.decorators,
        overrides: each.overrides,
        registered: each.registered,
        undeclared: each.undeclared,
        hidden: each.hidden || undefined,
        uses,
        members: members.length > 0 ? members : undefined,
        conditions: conditions || undefined,
        types: known(each.types),
        exposes: known(each.exposes),
      };
    });
    facts.methodCalls = [...notes.methodCalls];
    facts.properties = [...notes.properties].join(' ');
    facts.words = [...notes.words].filter((word) => !notes.properties.has(word)).join(' ');
    const paths = facts.declarations.flatMap(({ uses, members = [] }) => [...uses, ...members]);
    const callees = new Set([...facts.methodCalls, ...paths.flatMap((path) => [rootOf(path), lastNameOf(path)])]);
    facts.calls = [...notes.calls].flatMap(([name, count]) => (callees.has(name) ? `${name}/${count}` : [])).join(' ');
    return facts;
  }

  return {
    facts,
    drafts,
    mentions: (node, pattern) => pattern.test(source.slice(node.start, node.end)),
    addImport,
    addAliases,
    noteValue,
    bindUnnamed,
    draft,
    scan,
    close,
    finish,
    allUses,
    isDeclared: (name) => drafts.has(name),
    declare(name, node, isType = false) {
      if (!isType) draft(name).runs = true;
      scan(node, draft(name), isType);
      for (const pragma of pragmas) {
        if (!node || pragma.start >= node.end) continue;
        if (pragma.start < node.start && (placed.has(pragma) || !PURITY_HINT.test(pragma.text))) continue;
        placed.add(pragma);
        addToHash(draft(name), pragma.text);
      }
    },
  };
}
